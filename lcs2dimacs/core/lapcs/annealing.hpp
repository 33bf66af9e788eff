// Window annealing: clear a window, re-align it by a noisy weighted LCS, evict what then conflicts.
#pragma once

#include "base/shared_state.hpp"
#include "common/random.hpp"
#include "lapcs/alignment.hpp"

namespace core::lapcs {

inline constexpr std::int64_t visits_of_move = 200;

// Cools over `moves` moves from any chain, and offers the best solution met.
void anneal(const Instance& instance, const std::vector<Match>& start, std::int64_t moves,
            Random& random, SharedState& shared);

} // namespace core::lapcs
