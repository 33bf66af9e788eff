// The whole search for the classical problem.
#pragma once

#include "lcs/constraints.hpp"
#include "scoreboard.hpp"

namespace core::lcs {

void search(const std::vector<Sequence>& sequences, const Constraints& constraints,
            const Settings& settings, Scoreboard& board);

} // namespace core::lcs
