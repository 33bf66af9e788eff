// Beam search over the states after 1, 2, 3... common letters. A width that never bites makes it
// exact.
#pragma once

#include "lcs/guides/guide.hpp"

namespace core::lcs {

struct BeamPlan {
    int width;
    // States that cannot lead past this length are dropped.
    int length_to_beat = 0;
    // A beam with no length to beat may keep open the way of this common subsequence. Its result is
    // then no shorter.
    std::span<const int> kept = {};
    bool begins_with_kept = false; // no other way is followed until that one has ended
};

struct BeamResult {
    Sequence subsequence; // empty too if none was found that contains the patterns
    // No solution is longer than this, the subsequence and `length_to_beat`.
    int bound;
    double work;
};

BeamResult beam_search(const Strings& strings, Guide& guide, const BeamPlan& plan,
                       const SharedState& shared);

// The work of a beam for each of its states, at each depth.
double work_of_state(int strings, int letters);
double work_of_state(const Strings& strings);

// The widest beam that fits `memory`, for solutions of about this length.
int widest_beam(const Strings& strings, int length, std::size_t memory);

} // namespace core::lcs
