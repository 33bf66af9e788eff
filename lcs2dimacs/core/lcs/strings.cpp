#include "lcs/strings.hpp"

#include <climits>

namespace core::lcs {
namespace {

constexpr int most_letters_in_table = 256;
// With more strings, pairs bound too weakly to be worth their look-ups.
constexpr int most_strings_with_pairs = 6;

std::vector<std::uint16_t> lcs_of_suffixes(const Sequence& first, const Sequence& second) {
    const std::size_t width = second.size() + 1;
    std::vector<std::uint16_t> table((first.size() + 1) * width);
    for (std::size_t row = first.size(); row-- > 0;) {
        std::uint16_t *own = &table[row * width], *below = own + width;
        for (std::size_t column = second.size(); column-- > 0;)
            own[column] =
                std::max<std::uint16_t>(std::max(own[column + 1], below[column]),
                                        below[column + 1] + (first[row] == second[column]));
    }
    return table;
}

} // namespace

Strings::Strings(std::vector<Sequence> sequences, std::size_t memory, const Scoreboard& board)
    : sequences_(std::move(sequences)) {
    std::size_t total = 0, longest = 0;
    for (const Sequence& sequence : sequences_) {
        letters_ = std::max(letters_, alphabet_size(sequence));
        total += sequence.size() + 1;
        longest = std::max(longest, sequence.size() + 1);
    }
    if (letters_ > most_letters_in_table || total * letters_ * sizeof(int) > memory / 2)
        positions_ = std::vector<Groups>(sequences_.begin(), sequences_.end());
    else
        for (const Sequence& sequence : sequences_) {
            std::vector<int>& table = after_.emplace_back((sequence.size() + 1) * letters_);
            for (std::size_t passed = sequence.size(); passed-- > 0;) {
                std::copy_n(&table[(passed + 1) * letters_], letters_, &table[passed * letters_]);
                table[passed * letters_ + sequence[passed]] = int(passed + 1);
            }
        }

    const std::size_t pair_bytes = longest * longest * count() * (count() - 1);
    if (!has_table() || count() > most_strings_with_pairs ||
        pair_bytes > std::min<std::size_t>(memory / 2, 1 << 27))
        return;
    for (int first = 0; first < count(); ++first)
        for (int second = 0; second < first && !board.stopped(); ++second)
            pairs_.push_back(
                {first, second, lcs_of_suffixes(sequences_[first], sequences_[second])});
}

int Strings::bound(const int* state) const {
    int least = INT_MAX;
    for (int string = 0; string < count(); ++string)
        least = std::min(least, length(string) - state[string]);
    for (const auto& [first, second, rests] : pairs_)
        least = std::min<int>(least, rests[state[first] * (length(second) + 1) + state[second]]);
    return least;
}

Positions Strings::embed(const Sequence& subsequence) const {
    std::vector<int> state(count());
    Positions positions;
    for (const int letter : subsequence)
        for (int string = 0; string < count(); ++string)
            positions.push_back((state[string] = after(string, state[string], letter)) - 1);
    return positions;
}

} // namespace core::lcs
