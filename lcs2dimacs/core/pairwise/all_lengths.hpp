// The classical LCS length of every pair of many strings, with no way back to a solution.
#pragma once

#include "base/distance_table.hpp"
#include "base/shared_state.hpp"

namespace core {

// Returns the strings that are too long, or have too many letters. Their pairs with one another
// are left undone. Unless the table is square, those are such rows, and all its columns.
std::vector<int> measure_all_lengths(const std::vector<Sequence>& strings, int threads,
                                     DistanceTable& table, const SharedState& shared);

} // namespace core
