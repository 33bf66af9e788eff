// Solves RFLCS exactly where each letter's matches lie close together, as in tandem repeats.
//
// There, many small gaps add up along the way, and branching would multiply them. But few letters
// are open at any point, that is, have matches both before and after it. So a frontier DP
// can afford to remember, for each partial solution, which of the open letters it has used.
#pragma once

#include "rflcs/instance.hpp"

namespace core::rflcs {

// Offers a longest solution among the ascending matches `live`, and returns true. Returns false
// if the letters are not local, or it would take more than about `visits` steps or `memory` bytes.
bool solve_by_frontier_dp(const Sequence& row_letters, const std::vector<Match>& live,
                          std::int64_t visits, std::size_t memory, SharedState& shared);

} // namespace core::rflcs
