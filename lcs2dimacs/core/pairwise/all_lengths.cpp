#include "pairwise/all_lengths.hpp"

#include <array>
#include <bit>
#include <numeric>

#include "base/parallel.hpp"
#include "common/wide.hpp"
#include "pairwise/diagonals.hpp"

namespace core {
namespace {

constexpr int longest_string = 50'000; // one pass then takes well under a second
constexpr std::size_t most_mask_bytes = 8 << 20;
constexpr int most_lanes = 8;      // of 64 bits
constexpr int longest_narrow = 32; // strings, whose words are half as wide
constexpr int tile_rows = 16;
// Where a pass takes more words than this, its pairs are first tried alone, for a share of its
// cost.
constexpr double least_words_tried = 50'000, share_of_try = 0.15;

// The length of a similar pair, by the methods whose time follows the differences.
[[gnu::noinline]] std::optional<int> length_if_similar(const Sequence& rows,
                                                       const Sequence& columns, double words,
                                                       const SharedState& shared) {
    if (const auto runs = longest_by_diagonals(rows, columns, shared, {.most_words = words / 2}))
        return length_of(*runs);
    if (words_of_table(rows, columns, int(rows.size())) > words / 4) return std::nullopt;
    return longest_length(rows, columns, shared, words);
}

// A word for each lane of a register. Compilers handle a vector poorly that is wider than that.
template <class WordType, int Bytes> struct alignas(Bytes) Register {
    using Word = WordType;
    using Vector [[gnu::vector_size(Bytes)]] = Word;
    Vector lanes;
};

// The recurrence of bit_rows.hpp, with the columns of one string in each lane of a vector.
template <class Words> class Group {
public:
    using Word = typename Words::Word;
    using Vector = typename Words::Vector;
    static constexpr int lanes = sizeof(Words) / sizeof(Word), word_bits = 8 * sizeof(Word);
    using Lengths = std::array<int, lanes>;

    // A group treats the strings that are longer than `longest` as empty.
    Group(int alphabet, std::size_t longest, const SharedState& shared)
        : longest_(longest), shared_(shared), first_mask_(alphabet) {}

    const Sequence& taken(const Sequence& string) const {
        return string.size() <= longest_ ? string : empty_;
    }

    // Letters that no string has share the first masks, which are empty.
    void load(std::span<const Sequence> strings) {
        for (const Sequence& string : strings_)
            for (const int letter : taken(string)) first_mask_[letter] = 0;
        strings_ = strings;
        words_ = 1;
        for (const Sequence& string : strings)
            words_ = std::max(words_, int(taken(string).size() + word_bits - 1) / word_bits);
        masks_.assign(words_, Words{});
        row_.resize(words_);
        for (int lane = 0; lane < std::ssize(strings); ++lane)
            for (int column = 0; column < std::ssize(taken(strings[lane])); ++column) {
                int& first = first_mask_[strings[lane][column]];
                if (!first) masks_.resize((first = int(masks_.size())) + words_);
                masks_[first + column / word_bits].lanes[lane] |= Word{1} << column % word_bits;
            }
    }

    Lengths measure(const Sequence& other) {
        if (const double words = double(words_) * double(other.size()); words > least_words_tried)
            if (const auto lengths = measure_if_similar(other, share_of_try * words))
                return *lengths;
        switch (words_) {
        case 1: return measure_with<1>(other);
        case 2: return measure_with<2>(other);
        case 3: return measure_with<3>(other);
        default: return measure_with<0>(other);
        }
    }

private:
    std::optional<Lengths> measure_if_similar(const Sequence& other, double words) const {
        Lengths lengths{};
        for (int lane = 0; lane < std::ssize(strings_); ++lane) {
            const auto length = length_if_similar(other, taken(strings_[lane]), words, shared_);
            if (!length) return std::nullopt;
            lengths[lane] = *length;
        }
        return lengths;
    }

    // By sums over ever wider fields, since few processors can count the bits of a vector.
    static void add_unset_bits(const Words& words, Words& counts) {
        constexpr Word ones = ~Word{0};
        Vector sums = ~words.lanes;
        sums -= sums >> 1 & ones / 3;
        sums = (sums & ones / 5) + (sums >> 2 & ones / 5);
        sums = (sums + (sums >> 4)) & ones / 17;
        for (int width = 8; width < word_bits; width *= 2) sums += sums >> width;
        counts.lanes += sums & 0xff;
    }

    // A row whose size is known to the compiler stays in registers.
    template <int Count> Lengths measure_with(const Sequence& other) {
        Words held[Count + 1];
        Words* row = Count ? held : row_.data();
        const int words = Count ? Count : words_;
        for (int word = 0; word < words; ++word) row[word].lanes = ~Vector{};
        const Words* masks = masks_.data();
        const int* first_mask = first_mask_.data();
        for (const int letter : other) {
            const Words* mask = masks + first_mask[letter];
            Vector carry{};
            for (int word = 0; word < words; ++word) {
                const Vector old = row[word].lanes, matched = old & mask[word].lanes;
                const Vector sum = old + matched + carry;
                carry = (matched | (old & ~sum)) >> (word_bits - 1);
                row[word].lanes = sum | (old ^ matched);
            }
        }
        Words unset{};
        for (int word = 0; word < words; ++word) add_unset_bits(row[word], unset);
        const auto counts = std::bit_cast<std::array<Word, lanes>>(unset);
        Lengths lengths;
        for (int lane = 0; lane < lanes; ++lane) lengths[lane] = int(counts[lane]);
        return lengths;
    }

    const std::size_t longest_;
    const SharedState& shared_;
    const Sequence empty_;
    std::span<const Sequence> strings_;
    std::vector<int> first_mask_; // by letter
    std::vector<Words> masks_, row_;
    int words_ = 0;
};

// Measures the group that begins at `first` against some strings from `begin` on. Their distances
// are gathered, so that both halves of the matrix are written along its rows.
template <class Words>
void measure_tile(Group<Words>& group, std::span<const Sequence> strings, int first, int begin,
                  DistanceTable& table, const SharedState& shared) {
    constexpr int lanes = Group<Words>::lanes;
    const int count = int(strings.size());
    const int size = std::min(lanes, count - first), rows = std::min(tile_rows, count - begin);
    double lane_sizes[lanes] = {}, tile[tile_rows][lanes];
    for (int lane = 0; lane < size; ++lane) lane_sizes[lane] = int(strings[first + lane].size());
    for (int row = 0; row < rows; ++row) {
        if (shared.stopped()) return;
        const double* mirrored = table.row(begin + row) + first;
        for (const int lane : {0, size / 2, size - 1}) __builtin_prefetch(mirrored + lane, 1);
        const auto lengths = group.measure(group.taken(strings[begin + row]));
        const double length = int(strings[begin + row].size());
#pragma GCC unroll 1 // or it is unrolled before it can be vectorised
        for (int lane = 0; lane < lanes; ++lane)
            tile[row][lane] = distance_of(lengths[lane], lane_sizes[lane] + length);
    }
    for (int row = 0; row < rows; ++row)
        std::copy_n(tile[row], size, table.row(begin + row) + first);
    for (int lane = 0; lane < size; ++lane)
        for (int row = 0; row < rows; ++row) table.row(first + lane)[begin + row] = tile[row][lane];
}

// Threads take one group after another, and measure it against all strings from it on. That gets
// the pairs with a long string wrong, so a second round measures each group against those. A table
// that is not square needs only that round, for the groups of its rows and all its columns.
template <class Words>
void measure_in_groups(std::span<const Sequence> strings, int alphabet, std::size_t longest,
                       std::span<const int> long_ones, int threads, DistanceTable& table,
                       const SharedState& shared) {
    constexpr int lanes = Group<Words>::lanes;
    const bool is_square = table.first_column == 0;
    const int count = int(is_square ? strings.size() : table.first_column);
    const auto for_each_group = [&](const auto& measure) {
        std::atomic<int> next = 0;
        in_parallel(std::min(threads, count / lanes + 1), [&](int) {
            Group<Words> group(alphabet, longest, shared);
            for (int first; (first = next.fetch_add(lanes)) < count && !shared.stopped();) {
                const int size = std::min(lanes, count - first);
                group.load(strings.subspan(first, size));
                measure(group, first, size);
            }
        });
    };
    const auto measure_against = [&](std::span<const int> others) {
        for_each_group([&](Group<Words>& group, int first, int size) {
            for (const int other : others) {
                if (shared.stopped()) return;
                const auto lengths = cpu::wide([&] { return group.measure(strings[other]); });
                for (int string = first; string < first + size; ++string)
                    if (const std::size_t string_size = strings[string].size();
                        string_size <= longest)
                        table.set(string, other,
                                  distance_of(lengths[string - first],
                                              string_size + strings[other].size()));
            }
            if (!is_square) table.done += size * std::ssize(others);
        });
    };
    if (!is_square) {
        std::vector<int> columns(table.columns);
        std::iota(columns.begin(), columns.end(), count);
        table.done -= std::ssize(long_ones) * std::ssize(columns);
        return measure_against(columns);
    }
    for_each_group([&](Group<Words>& group, int first, int size) {
        cpu::widest([&] {
            for (int other = first; other < count && !shared.stopped(); other += tile_rows)
                measure_tile(group, strings, first, other, table, shared);
        });
        table.done += std::int64_t{size} * (count - first) - size * (size + 1) / 2;
    });
    if (long_ones.empty()) return;
    table.done -= std::ssize(long_ones) * (std::ssize(long_ones) - 1) / 2;
    measure_against(long_ones);
    for (const int string : long_ones) table.set(string, string, 0);
}

template <int Bytes> auto measure_for(std::size_t longest) {
    return longest <= longest_narrow ? measure_in_groups<Register<std::uint32_t, Bytes>>
                                     : measure_in_groups<Register<std::uint64_t, Bytes>>;
}

} // namespace

std::vector<int> measure_all_lengths(const std::vector<Sequence>& strings, int threads,
                                     DistanceTable& table, const SharedState& shared) {
    const std::size_t alphabet = alphabet_size(strings);
    std::size_t longest = 0;
    std::vector<int> long_ones;
    const std::size_t rows = table.first_column > 0 ? table.first_column : strings.size();
    for (int index = 0; index < int(rows); ++index) {
        // A group has a bit for each of its letters, lanes and columns.
        const std::size_t size = strings[index].size(), columns = most_lanes * size;
        if (size > longest_string || std::min(alphabet, columns) * columns / 8 > most_mask_bytes)
            long_ones.push_back(index);
        else
            longest = std::max(longest, size);
    }
    const auto measure =
        cpu::has_widest_instructions ? measure_for<64>(longest) : measure_for<32>(longest);
    if (long_ones.size() < rows)
        measure(strings, int(alphabet), longest, long_ones, threads, table, shared);
    for (std::size_t column = rows; column < strings.size(); ++column)
        long_ones.push_back(int(column));
    return long_ones;
}

} // namespace core
