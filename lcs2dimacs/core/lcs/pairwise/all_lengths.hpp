// The classical LCS length of every pair of many strings, with no way back to a solution.
#pragma once

#include "distance_table.hpp"
#include "shared_state.hpp"

namespace core::lcs {

// Returns false, having done nothing, if the strings are too long or their letters too many.
bool measure_all_lengths(const std::vector<Sequence>& strings, int threads, DistanceTable& table,
                         const SharedState& shared);

} // namespace core::lcs
