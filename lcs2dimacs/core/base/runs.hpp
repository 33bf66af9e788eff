// Solutions as runs of consecutive matches. Similar sequences have few, however long they are.
#pragma once

#include "base/sequence.hpp"

namespace core {

// A run of two sequences.
struct Run {
    int length, row, column;
};
using Runs = std::vector<Run>;

// The runs of any number of sequences are laid end to end: each run's length, and then its first
// position in each sequence.
using PackedRuns = std::vector<int>;

inline int length_of(const Runs& runs) {
    int length = 0;
    for (const Run run : runs) length += run.length;
    return length;
}

inline void append(Runs& runs, Run next) {
    if (!runs.empty() && runs.back().row + runs.back().length == next.row &&
        runs.back().column + runs.back().length == next.column)
        runs.back().length += next.length;
    else
        runs.push_back(next);
}

inline std::vector<Match> matches_of(const Runs& runs) {
    std::vector<Match> matches;
    matches.reserve(length_of(runs));
    for (const auto [length, row, column] : runs)
        for (int step = 0; step < length; ++step) matches.push_back({row + step, column + step});
    return matches;
}

PackedRuns packed(const Runs& runs);
PackedRuns packed(std::span<const int> positions, int sequences); // of the whole matches
int length_of(std::span<const int> runs, int sequences);

// Every solution does so, even one that goes around a ring in the other sequences.
bool ascend_in_first(std::span<const int> runs, int sequences);

// The matches from `first` up to `end`, of those that there are.
Positions expanded(std::span<const int> runs, int sequences, int first = 0, int end = INT32_MAX);

} // namespace core
