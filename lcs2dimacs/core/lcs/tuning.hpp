// The tuning numbers of the search for many strings. They never change the truth of a bound.
#pragma once

#include "base/settings.hpp"

namespace core::lcs::tuning {

inline constexpr WorkByEffort work_by_effort{.heuristic = 1e8, .reduce = 4e8};

// Rounds.
inline constexpr double least_threaded_work = 5e6;
inline constexpr double work_without_beams = 1e9; // of a round, once no wider beam fits

// Tables.
inline constexpr int most_letters_in_table = 256;
inline constexpr int most_letters_scanned = 256; // for a state's children, where there is no table
inline constexpr std::size_t most_probabilities = 80'000'000;
inline constexpr std::size_t most_pattern_probabilities = 4'000'000,
                             most_gap_probabilities = 30'000'000;

// Beams.
inline constexpr int copies_beside_beams = 10; // of the strings, in the whole search
inline constexpr int top_states = 16; // the best states, against which all are tried for dominance
inline constexpr int work_of_state = 60; // beside its look-ups
inline constexpr int work_of_depth = 300;
inline constexpr int work_of_pattern = 8;
inline constexpr int work_of_open_positions = 150; // of one string

// The portfolio of beams over the whole strings.
inline constexpr int first_width = 4;
inline constexpr int width_of_slow_growth = 4000; // widths grow fourfold up to here, then twofold
inline constexpr int lengths_let_through = 4;     // below the best, so that beams can be compared
inline constexpr double share_of_solution = 0.7;  // in the frequencies of letters

// The same under limits on gaps, where configurations are drawn at random.
inline constexpr int configurations_for_gaps = 16;
inline constexpr int width_ratio_of_best = 8; // to the other beams
inline constexpr int width_of_slow_growth_for_gaps = 200;
inline constexpr double share_of_gap_probabilities = 0.6, least_gap_lookahead = 0.4;
inline constexpr double least_gap_power = 2, most_gap_power = 25;
inline constexpr double least_power_beside_probabilities = 0.1,
                        most_power_beside_probabilities = 10;
inline constexpr double share_resuming = 0.6, most_resumed = 0.8;

// The work of windows for each unit of the beams', by how far those fall short of the best length.
inline constexpr double close_shortfall = 0.01, share_when_close = 0.08;
inline constexpr double far_shortfall = 0.04, share_when_far = 10;

// Windows, in letters of the solution.
inline constexpr int least_window = 16;
inline constexpr int most_window = 2000;
inline constexpr int least_window_width = 12; // of a beam in one
inline constexpr int most_window_width = 2000;
inline constexpr int passes_for_width = 300; // a width waits for the work of so many whole beams

inline constexpr double share_of_progressive = 0.4; // of the windows; these start afresh

// Passes guided by a solution. A string's weight in a score doubles `sharpness` times for each
// letter less that fits.
inline constexpr double least_sharpness = 0.5, most_sharpness = 6;
inline constexpr double noise = 1; // in letters, for each string
inline constexpr double least_pattern_weight = 0.1, most_pattern_weight = 3;
inline constexpr int stale_passes = 2; // in a row end a window

// Windows under limits on gaps.
inline constexpr int most_gap_window = 128;  // in letters of the solution
inline constexpr int most_gap_piece = 4096;  // in letters of a string
inline constexpr int reach_past_end = 128;   // likewise
inline constexpr double share_of_ends = 0.2; // of the windows
inline constexpr int work_of_gap_window = 1'000'000, work_of_gap_window_start = 50'000;
inline constexpr int reaches_of_repair[] = {8, 32, 128}; // matches on each side of a broken limit
inline constexpr double least_work_of_repair = 2e7, work_of_repair_per_letter = 5000;

// Bounds.
inline constexpr double share_of_bounds = 0.04;
inline constexpr double first_bound_work = 3e7, first_share_of_bounds = 0.3; // at most
inline constexpr double bound_credit = 5e8; // a dearer step waits until it has been saved up for
inline constexpr int partners_kept = 4;     // of a string, to make triples with

// Tables of triples.
inline constexpr int places_per_contour = 128; // of their width, for each contour that is left out
inline constexpr int strings_asked = 4;        // about a state: those with the least left
inline constexpr double work_of_contour_place = 2, work_of_table_row = 25, work_of_table_cell = 1;
inline constexpr double share_of_band_in_table = 0.22; // that the contours leave, on random strings
inline constexpr double copies_of_kept_slice = 3;      // with the widest block between two
inline constexpr double least_threaded_slices = 1e4;   // in tables times their target squared
inline constexpr double least_threaded_table_bytes = 1e6;

// Layers of dominant points.
// A target with this share of the triples' bound needs their tables at once.
inline constexpr double close_to_triples = 0.95;
inline constexpr double tables_per_layer_work = 4;                // at most
inline constexpr double work_of_child = 2, numbers_of_child = 10; // for its own and so many more
inline constexpr std::size_t least_threaded_children = 2000;
inline constexpr double bytes_of_state = 70, bytes_of_number = 8; // in the layer and in each thread
// These two are shares: of the target, and of the widest layer.
inline constexpr double depth_of_widest_layer = 0.55, mean_width = 0.4;
// These two are shares of the memory of one search.
inline constexpr double memory_of_occurrences = 0.1, most_memory_of_tables = 0.7;

// The proof has, for each unit of other work, its patience divided by the work that it still needs.
// The patience grows with the other work, so that a long run tries a long proof.
inline constexpr double first_patience = 1e11, patience = 4, most_share_of_proof = 10;
inline constexpr double memory_of_proof = 0.4, memory_of_descent = 0.15;

// The descent. The distance of its target from its first bound grows by a factor.
inline constexpr double share_of_descent = 0.15;
inline constexpr double share_under_gaps = 0.2;     // of that, since it ignores their limits
inline constexpr double descent_beside_proof = 0.2; // of the proof's work counts as other work
inline constexpr double first_distance = 4;
inline constexpr int width_for_members = 100; // of the beam that guesses their optimum
inline constexpr double growth_while_cheap = 2, growth_by_members = 1.2;

// The star. It goes first if a solution has this share of the shortest string, with some windows.
inline constexpr double least_share_of_relatives = 0.72, share_beside_star = 0.1;
// Otherwise it has a share of each round, once a solution has this share of the bound.
inline constexpr double share_of_star = 0.3, least_share_of_bound = 0.8;

// The table of matches waits until the beams have had this share of its work.
inline constexpr double share_before_table = 0.4;

// A longest chain of all the matches.
inline constexpr double bound_work_before_chain = 3e5;
inline constexpr double most_chain_work = 6e10;

} // namespace core::lcs::tuning
