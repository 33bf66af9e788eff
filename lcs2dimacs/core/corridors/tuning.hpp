// The tuning numbers of the corridor search. They change its speed, never the truth of a bound.
#pragma once

#include <cstdint>

namespace core::corridors::tuning {

// Links. Past these averages, a tree serves better than staircases.
inline constexpr int columns_read_per_match = 2000;
inline constexpr int records_per_match = 4;

// Lanes.
inline constexpr int single_unit = 1 << 14;
inline constexpr int least_wide_unit = 100;
inline constexpr int wide_bytes_each = 700;
inline constexpr int most_wide_matches = 40000;
inline constexpr float headroom = 2;

inline constexpr int passes_of_loading = 6;
inline constexpr int work_of_wide_price = 3;

// Steps.
inline constexpr double taper_start = 1.1;
inline constexpr int first_counted_step = 2;
inline constexpr double gap_offset = 0.6;

// Branching.
inline constexpr int mass_of_use = 5;
inline constexpr int corners_per_match = 4;
inline constexpr int single_corners_per_match = 40;
inline constexpr double reprice_below = 0.55;
inline constexpr double shallow_length = 200;
inline constexpr double hunt_growth = 1.5;
inline constexpr int first_hunt_nodes = 2000;
inline constexpr int most_hunted = 2000;
inline constexpr double least_trust = 0.3;
inline constexpr double most_trust = 1;
inline constexpr double share_growth = 1.8;
inline constexpr double most_proof_share = 25;
inline constexpr int favour_divisor = 10;

// Rounds.
inline constexpr int most_root_steps = 100;
inline constexpr int least_root_steps = 12;
inline constexpr int root_rounds = 12;
inline constexpr double root_boldness = 0.2;
inline constexpr double root_boldness_decay = 0.7;
inline constexpr int bytes_per_match = 200;
inline constexpr int least_room = 1000;
inline constexpr int most_room = 3'000'000;
inline constexpr int work_of_move = 200;
inline constexpr int core_depth = 4;
inline constexpr int most_start_steps = 7;
inline constexpr double start_boldness = 0.1;
inline constexpr double borrowed_share = 0.5;
inline constexpr int core_per_letter = 5;
inline constexpr int letters_per_work = 8;
inline constexpr int core_work_per_match = 500;
inline constexpr double round_growth = 1.5;
inline constexpr int first_work_per_match = 200;
inline constexpr std::int64_t least_threaded_work = 500'000;
inline constexpr std::int64_t largest_round_work = 30'000'000;
inline constexpr std::int64_t work_of_heuristic = 20'000'000;
inline constexpr std::int64_t work_of_reduction = 150'000'000;

struct ByProblem {
    int steps;
    double boldness;
    double memory;
    double tie_margin;
    int least_lanes;
    int direct_gap;
    int stride;
    int hopeful_gap;
    double hopeful_share;
    double doubtful_share;
    std::int64_t first_round_work;
    int root_divisor;
    double hunt_share;
    double heuristic_share;
};

inline constexpr ByProblem rflcs{
    .steps = 30,
    .boldness = 0.2,
    .memory = 0.75,
    .tie_margin = 0,
    .least_lanes = 2,
    .direct_gap = 5,
    .stride = 3,
    .hopeful_gap = 30,
    .hopeful_share = 0.2,
    .doubtful_share = 1,
    .first_round_work = 10000,
    .root_divisor = 8,
    .hunt_share = 1,
    .heuristic_share = 0.03,
};

inline constexpr ByProblem lapcs{
    .steps = 24,
    .boldness = 0.15,
    .memory = 0.8,
    .tie_margin = 0.1,
    .least_lanes = 4,
    .direct_gap = 2,
    .stride = 2,
    .hopeful_gap = 6,
    .hopeful_share = 6,
    .doubtful_share = 1,
    .first_round_work = 500'000,
    .root_divisor = 2,
    .hunt_share = 0.3,
    .heuristic_share = 1,
};

} // namespace core::corridors::tuning
