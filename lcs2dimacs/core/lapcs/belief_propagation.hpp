// Finds a long chain with few conflicts by belief propagation, which suits arcs that join unrelated
// places. It leaves out that two arcs may be paired, so it does not suit real molecules.
#pragma once

#include "base/shared_state.hpp"
#include "common/random.hpp"
#include "lapcs/instance.hpp"

namespace core::lapcs {

// In the units of branch_and_bound/tuning.hpp.
std::int64_t visits_of_beliefs(const Instance& instance);

// It stays near the chain `around`, and need not keep the arc rule.
std::vector<Match> believed_chain(const Instance& instance, const std::vector<Match>& around,
                                  Random& random, const SharedState& shared);

} // namespace core::lapcs
