// Looks for long repetition-free solutions.
#pragma once

#include "rflcs/sweeps.hpp"

namespace core::rflcs {

// Takes, again and again, the nearest match of a new letter. Linear, so it serves at any size.
std::vector<Match> greedy_solution(const Sequence& rows, const Sequence& columns);

// Anneals on the most promising matches only, which is faster than on all and finds more. How
// many it takes to hold the optimum is unknown, so sets of doubling sizes share the work.
void anneal_on_cores(const Sequence& row_letters, LiveMatches& live, std::int64_t work,
                     const Settings& settings, Random& random, Progress& progress);

} // namespace core::rflcs
