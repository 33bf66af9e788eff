#include "pairwise/windows.hpp"

#include <cmath>
#include <utility>

#include "base/parts.hpp"
#include "pairwise/diagonals.hpp"

namespace core {
namespace {

constexpr double window_side = 1024; // of a square one; others have the same area
constexpr double slow_words = 4e8;   // about a second
constexpr std::size_t letters_of_slow_windows = 3'000'000; // a fifth of a second

// Each window has the shape of what is left. Its far corner bends the alignment towards itself,
// so only the first half is kept. If stopped, the result is only a beginning.
Runs common_by_windows(const Sequence& rows, const Sequence& columns, const SharedState& shared) {
    WindowLetters letters(std::max(alphabet_size(rows), alphabet_size(columns)));
    Runs solution;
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
            append(solution, {1, start.row + match.row, start.column + match.column});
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

} // namespace

Sequence progressive_lcs(const std::vector<Sequence>& sequences, const SharedState& shared) {
    const double most_words = std::max(slow_words / double(sequences.size()), slow_words / 50);
    Sequence common = sequences[0];
    for (const Sequence& sequence : std::span(sequences).subspan(1)) {
        const std::size_t fitting = count_fitting(common, sequence);
        if (fitting == common.size()) continue;
        std::vector<Match> matches;
        if (words_of_table(common, sequence) > most_words)
            matches = matches_of(common_by_windows(common, sequence, shared));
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

Runs longest_or_good(const Sequence& rows, const Sequence& columns, std::size_t memory,
                     const SharedState& shared, const std::function<void(const Runs&)>& offer) {
    Runs good;
    bool has_good = false;
    const auto find_good = [&] {
        if (!std::exchange(has_good, true))
            offer(good = common_by_windows(rows, columns, SharedState(2, 0)));
    };
    // Where the longest is soon found, the good one can wait for a stop. On very long sequences it
    // would then come too late.
    const bool is_very_long = rows.size() + columns.size() > letters_of_slow_windows;
    const auto on_wave = [&](double words) {
        if (is_very_long && words > slow_words) find_good();
    };
    if (auto found = longest_by_diagonals(rows, columns, shared, {.memory = memory}, on_wave))
        return std::move(*found);
    if (words_of_table(rows, columns) > slow_words) find_good();
    Runs longest = longest_runs(rows, columns, shared, {length_of(good), HUGE_VAL, memory});
    if (!shared.stopped()) return longest.empty() ? good : longest;
    find_good();
    return {};
}

} // namespace core
