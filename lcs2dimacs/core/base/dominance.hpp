// Drops nearly every point that another dominates, by being above it in no coordinate.
//
// The points are split, as by a k-d tree, into blocks of neighbours. For each coordinate and value,
// a set of bits tells which points of a block are not above it, so that one intersection compares
// a point with the whole block. A block's points are compared with the few blocks that are
// likeliest to dominate them, and only if they lie above the least corner there.
#pragma once

#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "base/parallel.hpp"
#include "common/wide.hpp"

namespace core {

class Dominance {
public:
    // Returns the indexes of the points that are left, of which a stop may lose some. The points
    // are laid end to end. `confirms(lower, higher)` may still deny that one dominates another.
    template <class Value>
    const std::vector<int>& undominated(std::span<const Value> points, int dimensions,
                                        const auto& confirms, int threads,
                                        const SharedState& shared) {
        dimensions_ = dimensions;
        order_.resize(points.size() / dimensions);
        std::iota(order_.begin(), order_.end(), 0);
        if (order_.size() <= most_compared_directly) return compare_directly(points, confirms);
        cpu::wide([&] { number_values(points); });
        begins_.assign(1, 0), left_.resize(order_.size());
        split(0, int(order_.size()));
        const int blocks = int(begins_.size()) - 1;
        tables_.resize(std::max(tables_.size(), table_size() * blocks));
        corners_.resize(blocks * dimensions_), centres_.assign(blocks * dimensions_, 0);
        for_each_index(blocks, threads, [&](int block) { cpu::wide([&] { tabulate(block); }); });
        std::ranges::fill(left_, dropped);
        std::atomic<std::int64_t> comparisons = 0;
        for_each_index(blocks, threads, [&](int block) {
            if (!shared.stopped())
                comparisons += cpu::wide([&] { return list_undominated(block, confirms); });
        });
        work_ +=
            (work_of_point * double(order_.size()) + work_of_comparison * double(comparisons)) *
                double(dimensions_ + dimensions_of_overhead) +
            work_of_set * double(table_size() * blocks);
        std::erase(left_, dropped);
        return left_;
    }

    double take_work() { return std::exchange(work_, 0); }

private:
    static constexpr int words = 8, block_size = 64 * words, dropped = -1;
    static constexpr int blocks_asked = 12; // about the points of one block, beside that block
    static constexpr int samples = 32;      // of the points, to choose where to split them
    static constexpr std::size_t most_compared_directly = 24;
    static constexpr double work_of_point = 5, work_of_comparison = 0.6, work_of_set = 2;
    static constexpr int dimensions_of_overhead = 6;

    // GCC passes a vector that is wider than the registers through memory, so a set is two.
    struct alignas(words * 8) Set {
        using Half = std::uint64_t __attribute__((vector_size(words * 4)));
        Half low, high;

        void operator&=(const Set& other) { low &= other.low, high &= other.high; }
        void operator|=(const Set& other) { low |= other.low, high |= other.high; }
        void operator-=(const Set& other) { low &= ~other.low, high &= ~other.high; }
        void flip(unsigned member) {
            using Word [[gnu::may_alias]] = std::uint64_t;
            reinterpret_cast<Word*>(this)[member / 64] ^= std::uint64_t{1} << member % 64;
        }
        bool is_empty() const {
            const Half both = low | high;
            const auto quarter = __builtin_shufflevector(both, both, 0, 1) |
                                 __builtin_shufflevector(both, both, 2, 3);
            return (quarter[0] | quarter[1]) == 0;
        }
        // A word with no member costs no branch, which would be hard to predict.
        bool any(const auto& holds) const {
            const auto bits = std::bit_cast<std::array<std::uint64_t, words>>(*this);
            unsigned used = 0;
#pragma GCC unroll 8
            for (int word = 0; word < words; ++word) used |= unsigned(bits[word] != 0) << word;
            for (; used != 0; used &= used - 1)
                for (std::uint64_t rest = bits[std::countr_zero(used)]; rest != 0; rest &= rest - 1)
                    if (holds(64 * std::countr_zero(used) + std::countr_zero(rest))) return true;
            return false;
        }
    };
    // Each value that a coordinate takes has a number of its own, which is that of its set.
    using Number = std::uint32_t;

    std::span<const Number> point(int index) const {
        return {&numbers_[index * dimensions_], dimensions_};
    }
    std::span<Number> corner(int block) { return {&corners_[block * dimensions_], dimensions_}; }
    std::span<const int> members(int block) const {
        return {order_.data() + begins_[block], order_.data() + begins_[block + 1]};
    }
    std::size_t table_size() const { return first_numbers_.back(); }
    Set* table(int block) { return &tables_[block * table_size()]; }

    template <class Value>
    const std::vector<int>& compare_directly(std::span<const Value> points, const auto& confirms) {
        const auto values = [&](int index) {
            return points.subspan(index * dimensions_, dimensions_);
        };
        for (int& higher : order_)
            if (std::ranges::any_of(order_, [&](int lower) {
                    return lower != dropped && lower != higher &&
                           std::ranges::equal(values(lower), values(higher), std::less_equal()) &&
                           confirms(lower, higher);
                }))
                higher = dropped;
        work_ += work_of_point * double(order_.size() * order_.size());
        std::erase(order_, dropped);
        return order_;
    }

    // Each axis begins with a value below all points, whose set is empty.
    template <class Value> void number_values(std::span<const Value> points) {
        const auto for_each_value = [&, dimensions = dimensions_](const auto& use) {
            for (std::size_t first = 0; first < points.size(); first += dimensions)
                for (std::size_t axis = 0; axis < dimensions; ++axis)
                    use(points[first + axis], axis, first + axis);
        };
        std::vector<Value> lowest(points.begin(), points.begin() + dimensions_), highest = lowest;
        for_each_value([&](Value value, std::size_t axis, std::size_t) {
            lowest[axis] = std::min(lowest[axis], value),
            highest[axis] = std::max(highest[axis], value);
        });
        std::vector<std::ptrdiff_t> shifts;
        std::vector<Number> number_of;
        for (std::size_t axis = 0; axis < dimensions_; ++axis) {
            number_of.push_back(1);
            shifts.push_back(std::ssize(number_of) - lowest[axis]);
            number_of.resize(highest[axis] + shifts[axis] + 1);
        }
        for_each_value([&](Value value, std::size_t axis, std::size_t) {
            number_of[value + shifts[axis]] = 1;
        });
        std::exclusive_scan(number_of.begin(), number_of.end(), number_of.begin(), Number{0});
        first_numbers_.clear();
        for (std::size_t axis = 0; axis < dimensions_; ++axis)
            first_numbers_.push_back(number_of[lowest[axis] - 1 + shifts[axis]]);
        first_numbers_.push_back(number_of.back() + 1);
        numbers_.resize(points.size());
        for_each_value([&](Value value, std::size_t axis, std::size_t index) {
            numbers_[index] = number_of[value + shifts[axis]];
        });
    }

    // The lower values go first, so a point can be dominated only from its own block or an earlier.
    void split(int begin, int end) {
        if (end - begin <= block_size) return begins_.push_back(end);
        const std::span<int> indexes = std::span(order_).subspan(begin, end - begin);
        std::vector<std::int64_t> sums(dimensions_), variances(dimensions_);
        for (std::size_t sample = 0; sample < samples; ++sample)
            for (std::size_t axis = 0;
                 const std::int64_t number : point(indexes[sample * indexes.size() / samples]))
                sums[axis] += number, variances[axis++] += samples * number * number;
        for (std::size_t axis = 0; axis < dimensions_; ++axis)
            variances[axis] -= sums[axis] * sums[axis];
        const std::size_t widest = std::ranges::max_element(variances) - variances.begin();
        const auto mean = Number(sums[widest] / samples);
        int* const higher = &left_[begin];
        std::size_t lower = 0;
        for (std::size_t next = 0; const int index : indexes) {
            higher[next++ - lower] = indexes[lower] = index;
            lower += point(index)[widest] <= mean;
        }
        std::copy_n(higher, indexes.size() - lower, indexes.begin() + lower);
        if (lower == indexes.size()) { // nearly all are equal
            std::ranges::stable_sort(indexes, std::ranges::lexicographical_compare,
                                     [&](int index) { return point(index); });
            lower /= 2;
        }
        split(begin, begin + int(lower)), split(begin + int(lower), end);
    }

    // The block's corner gets the last values that all its points are above.
    void tabulate(int block) {
        Set* const sets = table(block);
        std::fill_n(sets, table_size(), Set{});
        const std::span<float> centre(&centres_[block * dimensions_], dimensions_);
        for (unsigned member = 0; const int index : members(block)) {
            for (auto sum = centre.begin(); const Number number : point(index))
                sets[number].flip(member), *sum++ += float(int(number));
            ++member;
        }
        for (float& sum : centre) sum /= float(members(block).size());
        for (std::size_t axis = 0; axis < dimensions_; ++axis) {
            Number number = first_numbers_[axis];
            while (sets[number + 1].is_empty()) ++number;
            corner(block)[axis] = number;
            while (++number < first_numbers_[axis + 1]) sets[number] |= sets[number - 1];
        }
    }

    // The earlier blocks whose centres exceed this one's least hold most of the points that
    // dominate its own. The others are not asked, since a point that is left costs only time.
    std::vector<std::pair<float, int>> likeliest_below(int block) const {
        std::vector<std::pair<float, int>> ranked(block);
        const float* const centre = &centres_[block * dimensions_];
        for (int other = 0; other < block; ++other) {
            float excess = 0;
            for (std::size_t axis = 0; axis < dimensions_; ++axis)
                excess += std::max(centres_[other * dimensions_ + axis] - centre[axis], 0.0f);
            ranked[other] = {excess, other};
        }
        const int asked = std::min(block, blocks_asked);
        std::ranges::partial_sort(ranked, ranked.begin() + asked);
        ranked.resize(asked);
        return ranked;
    }

    // A point is dropped for one in an earlier block, or for one of its own that still stands. So
    // the reasons form no cycle, and lead to a point that is left. Returns the comparisons made.
    std::int64_t list_undominated(int block, const auto& confirms) {
        const std::span<const int> indexes = members(block);
        std::int64_t comparisons = block;
        const auto is_dominated = [&](int member, int other, const Set& candidates) {
            ++comparisons;
            Set lower = candidates;
            const Set* const sets = table(other);
#pragma GCC unroll 4
            for (const Number number : point(indexes[member])) lower &= sets[number];
            return !lower.is_empty() && lower.any([&](int found) {
                return confirms(members(other)[found], indexes[member]);
            });
        };
        Set standing{};
        for (int member = 0; member < std::ssize(indexes); ++member) standing.flip(member);
        for (int member = 0; member < std::ssize(indexes); ++member) {
            standing.flip(member);
            if (!is_dominated(member, block, standing)) standing.flip(member);
        }
        for (const auto& ranked : likeliest_below(block)) {
            const int other = ranked.second;
            Set above = standing;
            for (const Number number : corner(other)) above -= table(block)[number];
            if (above.is_empty()) continue;
            above.any([&](int member) {
                if (is_dominated(member, other, {~Set::Half{}, ~Set::Half{}}))
                    standing.flip(member);
                return false;
            });
        }
        standing.any([&](int member) {
            left_[begins_[block] + member] = indexes[member];
            return false;
        });
        return comparisons;
    }

    std::size_t dimensions_ = 0;
    std::vector<Number> numbers_, corners_; // by point or block, and axis
    std::vector<float> centres_;            // by block and axis
    std::vector<Number> first_numbers_;     // by axis, and one more
    std::vector<int> order_, begins_; // the points' indexes, and where each block begins there
    std::vector<int> left_;
    std::vector<Set> tables_; // by block and number
    double work_ = 0;
};

} // namespace core
