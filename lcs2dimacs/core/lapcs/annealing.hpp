// Window annealing: clear a window, re-align it by a noisy weighted LCS, evict what then conflicts.
#pragma once

#include "common/random.hpp"
#include "lapcs/alignment.hpp"
#include "shared_state.hpp"

namespace core::lapcs {

inline constexpr std::int64_t work_of_move = 200; // in the units of branch_and_bound/tuning.hpp

// Cools over `moves` moves, offers the best solution met, and returns it.
std::vector<Match> anneal(const Instance& instance, const std::vector<Match>& start,
                          std::int64_t moves, Random& random, SharedState& shared);

} // namespace core::lapcs
