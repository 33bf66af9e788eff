// The classical LCS of two sequences, and the matches that lie on long common subsequences.
#pragma once

#include <cmath>
#include <optional>

#include "base/shared_state.hpp"

namespace core {

struct PairHints {
    int known = 0; // the length of a common subsequence; only a longer one is of use
    // No band that takes more of the table is tried. The result may then not be the longest.
    double most_words = HUGE_VAL;
    std::size_t memory = std::size_t{1} << 30; // beside a few copies of the sequences
};

// Finds one longest common subsequence, by the bit-parallel band or a chain of few matches. The
// result may be empty if it would be no longer than the known one, and is empty after a stop.
Runs longest_runs(const Sequence& rows, const Sequence& columns, const SharedState& shared,
                  PairHints hints = {});

inline std::vector<Match> longest_common(const Sequence& rows, const Sequence& columns,
                                         const SharedState& shared, PairHints hints = {}) {
    return matches_of(longest_runs(rows, columns, shared, hints));
}

// Finds only the length. It gives nothing after a stop, or if it would take more than `most_words`.
std::optional<int> longest_length(const Sequence& rows, const Sequence& columns,
                                  const SharedState& shared, double most_words = HUGE_VAL);

// About what these cost if the two share `length` letters or more, in words of the table: some
// 2 ns each.
double words_of_table(const Sequence& rows, const Sequence& columns, int length = 0);

struct BoundedMatch : Match {
    int before, after; // the LCS of the prefixes before the match, and of the suffixes after it
};

// The matches with before + 1 + after >= length, ascending. Throws TooLarge past `most`.
// The list is incomplete if stopped.
std::vector<BoundedMatch> matches_reaching(const Sequence& rows, const Sequence& columns,
                                           int length, std::size_t most, const SharedState& shared);

} // namespace core
