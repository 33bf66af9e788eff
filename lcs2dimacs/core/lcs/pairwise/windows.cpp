#include "lcs/pairwise/windows.hpp"

#include <cmath>

#include "lcs/distinct_parts.hpp"
#include "lcs/pairwise/pair.hpp"

namespace core {
namespace {

constexpr double window_side = 1024; // of a square one; others have the same area
constexpr double slow_words = 4e8;   // about a second

// The letters of a window, numbered afresh, so that its cost does not follow the alphabet.
class WindowLetters {
public:
    explicit WindowLetters(int alphabet) : number_(alphabet, -1) {}

    Sequence of(std::span<const int> letters) {
        Sequence numbered;
        for (const int letter : letters) {
            if (number_[letter] < 0) number_[letter] = int(seen_.size()), seen_.push_back(letter);
            numbered.push_back(number_[letter]);
        }
        return numbered;
    }

    void forget() {
        for (const int letter : seen_) number_[letter] = -1;
        seen_.clear();
    }

private:
    std::vector<int> number_, seen_;
};

} // namespace

// Each window has the shape of what is left. Its far corner bends the alignment towards itself,
// so only the first half is kept.
std::vector<Match> common_by_windows(const Sequence& rows, const Sequence& columns,
                                     const SharedState& shared) {
    WindowLetters letters(std::max(alphabet_size(rows), alphabet_size(columns)));
    std::vector<Match> solution;
    for (Match start{0, 0}; !shared.stopped(); letters.forget()) {
        const auto rows_left = std::span(rows).subspan(start.row);
        const auto columns_left = std::span(columns).subspan(start.column);
        if (rows_left.empty() || columns_left.empty()) break;
        const double shape = std::sqrt(double(rows_left.size()) / double(columns_left.size()));
        const int height = int(std::min<double>(rows_left.size(), 2 + window_side * shape));
        const int width = int(std::min<double>(columns_left.size(), 2 + window_side / shape));
        const Sequence window_rows = letters.of(rows_left.first(height));
        std::vector<Match> found =
            longest_common(window_rows, letters.of(columns_left.first(width)), shared);
        const bool is_last = height == std::ssize(rows_left) && width == std::ssize(columns_left);
        if (!is_last) found.resize((found.size() + 1) / 2);
        for (const Match match : found)
            solution.push_back({start.row + match.row, start.column + match.column});
        if (is_last) break;
        // A window with next to nothing in common must not hold the pace back.
        const Match past =
            found.empty() ? Match{0, 0} : Match{found.back().row + 1, found.back().column + 1};
        const bool is_far = 4 * past.row > height || 4 * past.column > width;
        start.row += is_far ? past.row : std::max(past.row, (height + 1) / 2);
        start.column += is_far ? past.column : std::max(past.column, (width + 1) / 2);
    }
    return solution;
}

Sequence progressive_lcs(const std::vector<Sequence>& sequences, const SharedState& shared) {
    const double most_words = std::max(slow_words / double(sequences.size()), slow_words / 50);
    Sequence common = sequences[0];
    for (const Sequence& sequence : std::span(sequences).subspan(1)) {
        const std::size_t fitting = lcs::count_fitting(common, sequence);
        if (fitting == common.size()) continue;
        std::vector<Match> matches;
        if (words_of_table(common, sequence) > most_words)
            matches = common_by_windows(common, sequence, shared);
        if (!shared.stopped())
            if (auto banded = longest_common(common, sequence, shared, {.most_words = most_words});
                banded.size() > matches.size())
                matches = std::move(banded);
        // After a stop, only a beginning of it may be left.
        if (matches.size() > fitting)
            common = letters_of(matches, common);
        else
            common.resize(fitting);
    }
    return common;
}

std::vector<Match> longest_or_good(const Sequence& rows, const Sequence& columns,
                                   const SharedState& shared,
                                   const std::function<void(const std::vector<Match>&)>& offer) {
    std::vector<Match> good;
    const bool is_long = words_of_table(rows, columns) > slow_words;
    if (is_long) good = common_by_windows(rows, columns, shared);
    // Where the longest is soon found, the good one can wait for a stop.
    const bool is_slow = words_of_table(rows, columns, int(good.size())) > slow_words;
    if (is_slow) offer(good);
    std::vector<Match> longest = longest_common(rows, columns, shared, {.known = good});
    if (!is_slow && shared.stopped())
        offer(is_long ? good : common_by_windows(rows, columns, SharedState(2, 0)));
    return longest;
}

} // namespace core
