// What the counts of letters say of a common subsequence.
#pragma once

#include "base/sequence.hpp"

namespace core {

// For each letter up to the first sequence's last, the least number of times that one holds it.
std::vector<int> least_counts(const std::vector<Sequence>& sequences);

int bound_by_counts(const std::vector<Sequence>& sequences); // the paper's UB1

} // namespace core
