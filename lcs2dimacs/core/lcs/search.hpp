// The whole search for the classical problem.
#pragma once

#include "scoreboard.hpp"

namespace core::lcs {

void search(const std::vector<Sequence>& sequences, const Settings& settings, Scoreboard& board);

} // namespace core::lcs
