// Finds a long chain with few conflicts by belief propagation, which suits arcs that join unrelated
// places. It leaves out that two arcs may be paired, so it does not suit real molecules.
#pragma once

#include "base/shared_state.hpp"
#include "common/random.hpp"
#include "lapcs/instance.hpp"

namespace core::lapcs {

// A run takes about as long as this many visits to a match.
std::int64_t visits_of_beliefs(const Instance& instance);

// The chain stays near the chain `around`, and need not keep the arc rule.
std::vector<Match> believed_chain(const Instance& instance, const std::vector<Match>& around,
                                  Random& random, const SharedState& shared);

} // namespace core::lapcs
