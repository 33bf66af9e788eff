// The tuning numbers of the branch and bound. They change its speed, never the truth of a bound.
#pragma once

#include "base/settings.hpp"

namespace core::branch_and_bound::tuning {

inline constexpr WorkByEffort work_by_effort{.heuristic = 4e8, .reduce = 3e9};

// Rounds are shared out in whole visits to a match, and checkpoints save those counts.
inline constexpr double work_of_visit = 20;

// Memory.
inline constexpr int bytes_per_match = 250; // for the problem, and again for each thread
inline constexpr int wide_bytes_each = 700; // for a match or a multiplier in all the lanes
inline constexpr int least_room = 1000;     // in matches, however little the memory
inline constexpr int most_room = 3'000'000;

// Links. Past these averages, a tree serves better than staircases.
inline constexpr int columns_read_per_match = 2000;
inline constexpr int cells_per_match = 4;

// Lanes. A unit is the weight that stands for a length of 1.
inline constexpr int single_unit = 1 << 14;
inline constexpr int least_wide_unit = 100; // coarser multipliers cost more nodes than lanes save
inline constexpr float headroom = 2;        // in lengths, between a bound and the largest score
inline constexpr int most_wide_matches = 40'000;
inline constexpr int passes_of_loading = 6; // what gathering and linking a batch costs
// The share of its steps that a batch takes grows from this with the lanes in use. While some are
// idle, more nodes cost nothing, so branching soon is the cheaper way to lower the bounds.
inline constexpr double least_share_of_steps = 0.25;
// A multiplier's lanes are twice as wide as a match's.
inline constexpr int visits_of_wide_multiplier = 3;

// Steps. Each aims `gap_offset` below the target, with a step factor that tapers from the start.
inline constexpr double gap_offset = 1.2;
inline constexpr double taper_start = 1.1;
inline constexpr int first_counted_step = 2; // earlier chains still speak of the parent

// Branching.
inline constexpr int mass_of_use = 15;      // of a step on the heaviest chain; being live counts 1
inline constexpr int corners_per_match = 4; // that are tried in lanes
inline constexpr int single_corners_per_match = 40;

// Branchings that are chosen by how far their sides' bounds have fallen, in lengths.
inline constexpr int falls_remembered = 4;
inline constexpr double least_fall = 0.05; // less is the noise of the steps
inline constexpr double unknown_fall = 0.2;
inline constexpr double greatest_fall = 2;
inline constexpr double spare_fall = 0.3; // past the target, a fall counts this far
inline constexpr int branchings_looked_at = 100;
// A branching counts as taking a match from the chains only if they used it this often.
inline constexpr int least_uses = 3;

// Best-first searches.
inline constexpr int first_best_first_nodes = 2000;
inline constexpr int most_best_first_nodes = 1'000'000'000;
inline constexpr double best_first_growth = 1.5;
inline constexpr int most_best_first_regions = 2000; // regions waiting
inline constexpr double least_repair_weight = 0.3;   // of the repaired length, beside the bound
inline constexpr double most_repair_weight = 1;
// Best-first searches for longer solutions get less of the work.
inline constexpr double shallow_length = 200;

// The root. It is bounded in the first rounds, and after that when a better solution comes.
inline constexpr int root_rounds = 12;
inline constexpr int least_root_steps = 12;
inline constexpr int most_root_steps = 100;
inline constexpr double root_step_factor = 0.2;
inline constexpr double nested_root_step_factor = 0.15;
inline constexpr double root_step_factor_decay = 0.7; // added to its divisor each round

// Proofs. Their growth is the factor in nodes that one unit less of target costs.
inline constexpr int growth_span = 3;       // units over which it is measured
inline constexpr double least_growth = 1.4; // the first proofs are too small to show it
inline constexpr double slow_growth = 1.8;  // below this, every other target is skipped

// Rounds.
inline constexpr double round_growth = 1.5;
// A proof across a small gap gets this much more in each round with no better solution.
inline constexpr double share_growth = 2;
inline constexpr int most_dividing = 8; // more threads enlarge a round, or they would mostly wait
inline constexpr std::int64_t least_threaded_visits = 500'000;
inline constexpr std::int64_t largest_round_visits = 30'000'000;

// The nested DP mostly yields better solutions at once, so at first proofs get little of the work.
inline constexpr int early_nested_rounds = 3;
inline constexpr double early_nested_share = 0.3;

struct StepRule {
    int steps;          // for a region
    double step_factor; // the share of the gap that a step aims to close
    double deflection;  // the old direction's share of the new one
};

struct ByProblem {
    StepRule step_rule;

    int direct_gap; // gaps up to this take one proof
    int stride;     // between the targets of the proofs that lead there
    // The last proof comes at once if it seems at most this many times as large as the latest.
    double longest_jump;

    std::int64_t first_round_visits; // or this much for each match, if that is more:
    int first_visits_per_match;

    // Shares of a round's work.
    int root_divisor;
    double heuristic_share, best_first_share;
    double small_gap_share, large_gap_share; // of a proof, as the gap is within `small_gap` or not
    double most_proof_share;
    int small_gap;
};

inline constexpr ByProblem rflcs{
    .step_rule = {.steps = 26, .step_factor = 0.2, .deflection = 0.72},
    .direct_gap = 7,
    .stride = 4,
    .longest_jump = 0,
    .first_round_visits = 10'000,
    .first_visits_per_match = 200,
    .root_divisor = 8,
    .heuristic_share = 0.03,
    .best_first_share = 1,
    .small_gap_share = 0.5,
    .large_gap_share = 1,
    .most_proof_share = 25,
    .small_gap = 30,
};

inline constexpr ByProblem lapcs{
    .step_rule = {.steps = 24, .step_factor = 0.22, .deflection = 0.75},
    .direct_gap = 2,
    .stride = 2,
    .longest_jump = 30,
    .first_round_visits = 30'000,
    .first_visits_per_match = 20,
    .root_divisor = 10,
    .heuristic_share = 0.7,
    .best_first_share = 0.3,
    .small_gap_share = 4,
    .large_gap_share = 1,
    .most_proof_share = 8,
    .small_gap = 12,
};

} // namespace core::branch_and_bound::tuning
