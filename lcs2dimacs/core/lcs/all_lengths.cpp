#include "lcs/all_lengths.hpp"

#include <array>
#include <bit>

#include "common/wide.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

constexpr int longest_string = 50'000; // one pass then takes well under a second
constexpr std::size_t most_mask_bytes = 8 << 20;
constexpr int register_bytes = 64;

// A word for each lane. The narrow ones serve strings of up to 32 letters.
struct alignas(register_bytes) NarrowWords {
    using Word = std::uint32_t;
    using Vector = Word __attribute__((vector_size(register_bytes)));
    Vector lanes;
};
struct alignas(register_bytes) FullWords {
    using Word = std::uint64_t;
    using Vector = Word __attribute__((vector_size(register_bytes)));
    Vector lanes;
};

// The recurrence of bit_rows.hpp, with the columns of one string in each lane of a vector.
template <class Words> class Group {
public:
    using Word = typename Words::Word;
    using Vector = typename Words::Vector;
    static constexpr int lanes = register_bytes / sizeof(Word), word_bits = 8 * sizeof(Word);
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
        Lengths lengths{};
        for (int word = 0; word < words; ++word) {
            const auto bits = std::bit_cast<std::array<Word, lanes>>(row[word]);
            for (int lane = 0; lane < lanes; ++lane)
                lengths[lane] += std::popcount(Word(~bits[lane]));
        }
        return lengths;
    }

    std::span<const Sequence> strings_;
    std::vector<int> first_mask_; // by letter
    std::vector<Words> masks_, row_;
    int words_ = 0;
};

// Threads take one group after another, and measure it against all strings from it on.
template <class Words>
void measure_in_groups(std::span<const Sequence> strings, int alphabet, int threads,
                       DistanceTable& table, const Scoreboard& board) {
    constexpr int lanes = Group<Words>::lanes;
    const int count = int(strings.size());
    std::atomic<int> next = 0;
    in_parallel(std::min(threads, count / lanes + 1), [&](int) {
        Group<Words> group(alphabet);
        for (int first; (first = next.fetch_add(lanes)) < count && !board.stopped();) {
            const int size = std::min(lanes, count - first);
            group.load(strings.subspan(first, size));
            std::array<double, lanes> own_lengths{}, distances;
            for (int lane = 0; lane < size; ++lane)
                own_lengths[lane] = strings[first + lane].size();
            cpu::widest([&] {
                for (int other = first; other < count && !board.stopped(); ++other) {
                    const auto lengths = group.measure(strings[other]);
                    const double length = double(strings[other].size());
                    for (int lane = 0; lane < lanes; ++lane)
                        distances[lane] = distance_of(lengths[lane], own_lengths[lane] + length);
                    for (int lane = 0; lane < size; ++lane)
                        table.set(first + lane, other, distances[lane]);
                }
            });
            table.done += std::int64_t{size} * (count - first) - size * (size + 1) / 2;
        }
    });
}

} // namespace

bool measure_all_lengths(const std::vector<Sequence>& strings, int threads, DistanceTable& table,
                         const Scoreboard& board) {
    std::size_t longest = 0, alphabet = 0;
    for (const Sequence& string : strings) {
        longest = std::max(longest, string.size());
        alphabet = std::max<std::size_t>(alphabet, alphabet_size(string));
    }
    // A group has a bit for each of its letters, lanes and columns.
    constexpr int lanes = Group<FullWords>::lanes;
    const std::size_t mask_bytes = std::min(alphabet, lanes * longest) * lanes * longest / 8;
    if (longest > longest_string || mask_bytes > most_mask_bytes) return false;
    if (longest <= Group<NarrowWords>::word_bits)
        measure_in_groups<NarrowWords>(strings, int(alphabet), threads, table, board);
    else
        measure_in_groups<FullWords>(strings, int(alphabet), threads, table, board);
    return true;
}

} // namespace core::lcs
