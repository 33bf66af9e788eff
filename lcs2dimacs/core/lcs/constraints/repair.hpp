// Makes a common subsequence keep the patterns' rules, which gives a good first solution at once.
#pragma once

#include "base/constraints.hpp"

namespace core::lcs {

// The result is a common subsequence too. It may still break a rule.
Sequence repaired_for_patterns(Sequence letters, const Constraints& constraints,
                               const std::vector<Sequence>& strings);

} // namespace core::lcs
