#include "lcs/pairwise/all_lengths.hpp"

#include <array>
#include <bit>

#include "common/wide.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

constexpr int longest_string = 50'000; // one pass then takes well under a second
constexpr std::size_t most_mask_bytes = 8 << 20;
constexpr int most_lanes = 8;      // of 64 bits
constexpr int longest_narrow = 32; // strings, whose words are half as wide
constexpr int tile_rows = 16;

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

    explicit Group(int alphabet) : first_mask_(alphabet) {}

    // Letters that no string has share the first masks, which are empty.
    void load(std::span<const Sequence> strings) {
        for (const Sequence& string : strings_)
            for (const int letter : string) first_mask_[letter] = 0;
        strings_ = strings;
        words_ = 1;
        for (const Sequence& string : strings)
            words_ = std::max(words_, int(string.size() + word_bits - 1) / word_bits);
        masks_.assign(words_, Words{});
        row_.resize(words_);
        for (int lane = 0; lane < std::ssize(strings); ++lane)
            for (int column = 0; column < std::ssize(strings[lane]); ++column) {
                int& first = first_mask_[strings[lane][column]];
                if (!first) masks_.resize((first = int(masks_.size())) + words_);
                masks_[first + column / word_bits].lanes[lane] |= Word{1} << column % word_bits;
            }
    }

    Lengths measure(const Sequence& other) {
        switch (words_) {
        case 1: return measure_with<1>(other);
        case 2: return measure_with<2>(other);
        case 3: return measure_with<3>(other);
        default: return measure_with<0>(other);
        }
    }

private:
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
    double own_lengths[lanes] = {}, tile[tile_rows][lanes];
    for (int lane = 0; lane < size; ++lane) own_lengths[lane] = int(strings[first + lane].size());
    for (int row = 0; row < rows; ++row) {
        if (shared.stopped()) return;
        const double* mirrored = table.row(begin + row) + first;
        for (const int lane : {0, size / 2, size - 1}) __builtin_prefetch(mirrored + lane, 1);
        const auto lengths = group.measure(strings[begin + row]);
        const double length = int(strings[begin + row].size());
#pragma GCC unroll 1 // or it is unrolled before it can be vectorised
        for (int lane = 0; lane < lanes; ++lane)
            tile[row][lane] = distance_of(lengths[lane], own_lengths[lane] + length);
    }
    for (int row = 0; row < rows; ++row)
        std::copy_n(tile[row], size, table.row(begin + row) + first);
    for (int lane = 0; lane < size; ++lane)
        for (int row = 0; row < rows; ++row) table.row(first + lane)[begin + row] = tile[row][lane];
}

// Threads take one group after another, and measure it against all strings from it on.
template <class Words>
void measure_in_groups(std::span<const Sequence> strings, int alphabet, int threads,
                       DistanceTable& table, const SharedState& shared) {
    constexpr int lanes = Group<Words>::lanes;
    const int count = int(strings.size());
    std::atomic<int> next = 0;
    in_parallel(std::min(threads, count / lanes + 1), [&](int) {
        Group<Words> group(alphabet);
        for (int first; (first = next.fetch_add(lanes)) < count && !shared.stopped();) {
            const int size = std::min(lanes, count - first);
            group.load(strings.subspan(first, size));
            cpu::widest([&] {
                for (int other = first; other < count && !shared.stopped(); other += tile_rows)
                    measure_tile(group, strings, first, other, table, shared);
            });
            table.done += std::int64_t{size} * (count - first) - size * (size + 1) / 2;
        }
    });
}

template <int Bytes> auto measure_for(std::size_t longest) {
    return longest <= longest_narrow ? measure_in_groups<Register<std::uint32_t, Bytes>>
                                     : measure_in_groups<Register<std::uint64_t, Bytes>>;
}

} // namespace

bool measure_all_lengths(const std::vector<Sequence>& strings, int threads, DistanceTable& table,
                         const SharedState& shared) {
    std::size_t longest = 0, alphabet = 0;
    for (const Sequence& string : strings) {
        longest = std::max(longest, string.size());
        alphabet = std::max<std::size_t>(alphabet, alphabet_size(string));
    }
    // A group has a bit for each of its letters, lanes and columns.
    const std::size_t columns = most_lanes * longest;
    const std::size_t mask_bytes = std::min(alphabet, columns) * columns / 8;
    if (longest > longest_string || mask_bytes > most_mask_bytes) return false;
    const auto measure =
        cpu::has_widest_instructions ? measure_for<64>(longest) : measure_for<32>(longest);
    measure(strings, int(alphabet), threads, table, shared);
    return true;
}

} // namespace core::lcs
