// Finds a long chain with few clashes by belief propagation, which suits arcs that join unrelated
// places. It leaves out that two arcs may be paired, so it does not suit real molecules.
#pragma once

#include "common/random.hpp"
#include "lapcs/instance.hpp"
#include "scoreboard.hpp"

namespace core::lapcs {

// In the units of corridors/tuning.hpp.
std::int64_t work_of_beliefs(const Instance& instance);

// It stays near the chain `around`, and need not keep the arc rule.
std::vector<Match> believed_chain(const Instance& instance, const std::vector<Match>& around,
                                  Random& random, const Scoreboard& board);

} // namespace core::lapcs
