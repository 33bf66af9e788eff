// The tuning numbers of the star and its layered search. They never change the truth of a bound.
#pragma once

#include <cstddef>

namespace core::star::tuning {

// Tables.
inline constexpr double work_of_cell = 0.25;
inline constexpr double cells_of_path = 60; // that following it through one row is worth
inline constexpr double least_threaded_cells = 1e6;
inline constexpr double most_cells_in_one_block = 3e5;
inline constexpr double columns_of_gap = 2; // that stay in a band, for each letter and each pair
inline constexpr int most_unit = 1 << 16;
inline constexpr int most_members = 256; // of a star

// The columns on each side of a path in a trial band. They grow with the share of rows skipped.
inline constexpr int least_margin = 8, margin_of_skipping = 250, most_margin = 48;

// Subgradient steps. Each round has twice as many as the last.
inline constexpr int first_steps = 12, most_rounds = 6;
inline constexpr float first_step = 6;
inline constexpr float step_of_next_round = 0.45f, last_step_of_round = 0.05f; // beside the first
inline constexpr float least_share = 1e-4f; // so that one that has died away can grow again
inline constexpr float step_of_multipliers = 0.1f;

// Steps or searches. Gains are in letters of the bound.
inline constexpr double least_gain = 0.5, gain_before_search = 20;
inline constexpr double least_share_of_searches = 0.1;
inline constexpr double reach_of_search = 25; // what wide ones and other centres may gain

// Layers.
inline constexpr int first_width = 64;
inline constexpr int width_of_slow_growth = 16'000; // widths grow fourfold up to here, then twofold
inline constexpr int most_width_of_vain_beam = 1024; // that seeks solutions after one found none
inline constexpr double most_width = 1 << 22;
inline constexpr int room_per_state = 8;     // for children, where arcs give it a choice of matches
inline constexpr int children_per_state = 3; // that are tried for dominance
inline constexpr double cost_of_exclusion = 1; // in a beam's ranks, for one in each sequence
// This work is counted for each sequence, and for some more that stand for the rest of a state.
inline constexpr double work_of_child = 6, sequences_of_state = 6;
inline constexpr double work_of_exclusion = 4;

// Memory, as shares of the search's. There may be two stars at a time.
inline constexpr double memory_of_star = 0.25, memory_of_layers = 0.25;
// The star and its layers each begin with these bytes at most. Layers earn more by work.
inline constexpr double first_bytes = 150e6, work_of_byte = 100;
inline constexpr double tables_of_pair = 1.3; // its trial table is the smaller
inline constexpr int copies_of_state = 16, matches_of_own_trace = 32;

} // namespace core::star::tuning
