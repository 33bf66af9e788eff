// Beam search over the states after 1, 2, 3... common letters. A width that never bites makes it
// the exact method of dominant points.
#pragma once

#include "lcs/guide.hpp"

namespace core::lcs {

struct BeamPlan {
    int width;
    // The guide looks ahead by `reach` times what a solution of length `aim` still needs.
    int aim;
    double reach;
    // States that cannot lead past this length are dropped.
    int length_to_beat;
};

struct BeamResult {
    Sequence subsequence;
    // No solution is longer than this, the subsequence and `length_to_beat`.
    int bound;
};

BeamResult beam_search(const Strings& strings, const Guide& guide, const BeamPlan& plan,
                       const Scoreboard& board);

// The widest beam that fits `memory`, for solutions of about this length.
int widest_beam(const Strings& strings, int length, std::size_t memory);

} // namespace core::lcs
