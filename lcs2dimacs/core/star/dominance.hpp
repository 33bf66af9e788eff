// Finds the points that an earlier one is nowhere above.
//
// The points are taken in blocks. For each coordinate and value, a set of bits tells which points
// of the block are not above it, so that one intersection compares a point with the whole block.
#pragma once

#include <bit>
#include <numeric>

#include "base/parallel.hpp"
#include "common/wide.hpp"
#include "star/tuning.hpp"

namespace core::star {

// `Confirms(earlier, later)` may still deny a dominance.
template <class Confirms> class Dominance {
public:
    // The points are laid end to end.
    Dominance(std::span<const int> points, int size, Confirms confirms, const SharedState& shared)
        : points_(points), size_(size), confirms_(confirms), shared_(shared) {}

    // The numbers of those that are left, ascending. A stop may leave too many.
    void find_undominated(std::vector<int>& left, int threads) const {
        left.resize(points_.size() / size_);
        std::iota(left.begin(), left.end(), 0);
        if (std::ssize(left) <= tuning::most_compared_directly) return compare_directly(left);
        // The next points are settled among themselves. Then each thread has a part of the rest.
        for (std::size_t first = 0; first < left.size() && !shared_.stopped();) {
            const std::size_t end = std::min(first + tuning::points_settled_at_once, left.size());
            std::vector<int> settled(left.begin() + first, left.begin() + end);
            for (std::size_t next = 0; next < settled.size();) {
                const int last = settled[std::min(next + block, settled.size()) - 1];
                strike(block_of(settled, next), std::span(settled).subspan(next));
                std::erase(settled, struck);
                next = std::ranges::upper_bound(settled, last) - settled.begin();
            }
            const std::span<int> rest = std::span(left).subspan(end);
            const std::size_t parts = rest.size() < tuning::points_settled_at_once ? 1 : threads;
            if (!rest.empty())
                in_parallel(int(parts), [&](int part) {
                    const std::size_t from = rest.size() * part / parts;
                    for (std::size_t next = 0; next < settled.size(); next += block)
                        strike(block_of(settled, next),
                               rest.subspan(from, rest.size() * (part + 1) / parts - from));
                });
            settled.resize(end - first, struck);
            std::ranges::copy(settled, left.begin() + first);
            first += std::ranges::find(settled, struck) - settled.begin();
            std::erase(left, struck);
        }
    }

private:
    static constexpr int struck = -1, words = 4;
    static constexpr std::size_t block = 64 * words;
    using Bits = std::uint64_t __attribute__((vector_size(words * 8)));
    struct alignas(sizeof(Bits)) Set {
        Bits bits;
    };
    struct Axis {
        int below_lowest, highest, first_set;
    };

    const int* point(int number) const { return points_.data() + std::size_t(number) * size_; }

    static std::span<const int> block_of(std::span<const int> numbers, std::size_t first) {
        return numbers.subspan(first, std::min(block, numbers.size() - first));
    }

    void compare_directly(std::vector<int>& left) const {
        auto end = left.begin();
        for (const int later : left)
            if (std::none_of(left.begin(), end, [&](int earlier) {
                    return std::equal(point(earlier), point(earlier + 1), point(later),
                                      std::less_equal()) &&
                           confirms_(earlier, later);
                }))
                *end++ = later;
        left.erase(end, left.end());
    }

    // Appends the sets of one coordinate, from the empty one up to the full one.
    Axis tabulate(const std::vector<int>& members, int axis, std::vector<Set>& sets) const {
        const auto value = [&](int member) { return point(member)[axis]; };
        const auto [lowest, highest] = std::ranges::minmax(members, {}, value);
        const Axis new_axis{value(lowest) - 1, value(highest), int(sets.size())};
        sets.resize(sets.size() + new_axis.highest - new_axis.below_lowest + 1);
        for (std::size_t bit = 0; bit < members.size(); ++bit)
            sets[new_axis.first_set + value(members[bit]) - new_axis.below_lowest].bits[bit / 64] |=
                std::uint64_t{1} << bit % 64;
        for (std::size_t set = new_axis.first_set + 1; set < sets.size(); ++set)
            sets[set].bits |= sets[set - 1].bits;
        return new_axis;
    }

    // Marks those of `numbers` that a point of the block dominates. The two may overlap.
    void strike(std::span<const int> of_block, std::span<int> numbers) const {
        const std::vector<int> members(of_block.begin(), of_block.end());
        std::vector<Set> sets;
        std::vector<Axis> axes;
        for (int axis = 0; axis < size_; ++axis) axes.push_back(tabulate(members, axis, sets));
        const auto is_dominated = [&](int later) {
            Bits below = ~Bits{};
            for (const int* value = point(later); const auto [least, most, first_set] : axes)
                below &= sets[first_set + std::clamp(*value++, least, most) - least].bits;
            for (int word = 0; word < words; ++word)
                for (std::uint64_t bits = below[word]; bits != 0; bits &= bits - 1) {
                    const int earlier = members[64 * word + std::countr_zero(bits)];
                    if (earlier >= later) return false;
                    if (confirms_(earlier, later)) return true;
                }
            return false;
        };
        cpu::wide([&] {
            for (int& number : numbers)
                if (number != struck && is_dominated(number)) number = struck;
        });
    }

    const std::span<const int> points_;
    const int size_;
    const Confirms confirms_;
    const SharedState& shared_;
};

} // namespace core::star
