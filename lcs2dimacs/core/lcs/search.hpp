// The whole search for the classical problem.
#pragma once

#include "base/constraints.hpp"
#include "base/shared_state.hpp"

namespace core::lcs {

// Returns its work on many strings or under constraints, in the units of tuning.hpp.
double search(const std::vector<Sequence>& sequences, const Constraints& constraints,
              const Settings& settings, SharedState& shared);

} // namespace core::lcs
