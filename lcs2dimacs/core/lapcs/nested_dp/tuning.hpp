// The tuning numbers of the nested DP. They change its speed, never the truth of a bound.
#pragma once

#include "branch_and_bound/tuning.hpp"

namespace core::lapcs::nested_dp::tuning {

// The parse tree.
inline constexpr int longest = 8192;              // of a sequence; the checker takes no more
inline constexpr double least_nested_share = 0.7; // of the guide's arcs
inline constexpr double length_exponent = 1.5;    // a guide is best with many arcs and few rows
inline constexpr int least_unit = 16;             // coarser multipliers bound worse than chains do
inline constexpr int most_unit = 1024;

// Memory.
inline constexpr std::int64_t most_states = 1'000'000'000; // their offsets are ints
inline constexpr int bytes_per_state = 3;                  // with the padding of its line
inline constexpr int most_cells_of_block = 24'000'000;
inline constexpr double share_beside_block = 0.07; // of a table: its kept intervals and its lines
inline constexpr int most_spare_room = 50;         // a table that much too large is given back

// A pass over fewer states is too short to be worth losing to a stop.
inline constexpr int least_stoppable_states = 20'000'000;

// What takes as long as a visit to a match.
inline constexpr int vectors_per_visit = 8;
inline constexpr int matches_per_visit = 2;
inline constexpr int states_per_visit = 4; // in the first filter

// The first filter may take this many times the work that the search has done before.
inline constexpr int visit_ratio_of_first_filter = 3;

inline constexpr branch_and_bound::tuning::StepRule step_rule{
    .steps = 24, .step_factor = 0.2, .deflection = 0.75};

} // namespace core::lapcs::nested_dp::tuning
