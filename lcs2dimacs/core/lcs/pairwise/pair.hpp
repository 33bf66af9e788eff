// The classical LCS of two sequences, and the matches that lie on long common subsequences.
#pragma once

#include <cmath>

#include "shared_state.hpp"

namespace core {

struct BandHints {
    std::span<const Match> known = {}; // a common subsequence
    // No band that takes more of the table is tried. The result may then not be the longest.
    double most_words = HUGE_VAL;
};

// One longest common subsequence; nothing if stopped.
std::vector<Match> longest_common(const Sequence& rows, const Sequence& columns,
                                  const SharedState& shared, BandHints hints = {});

// Its length alone, in about half the time; too little if stopped.
int longest_length(const Sequence& rows, const Sequence& columns, const SharedState& shared);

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
