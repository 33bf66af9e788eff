// A good common subsequence in linear time, for sequences whose table takes long to fill.
#pragma once

#include <functional>

#include "scoreboard.hpp"

namespace core {

// Whether the exact LCS takes about a second or more.
bool is_slow_pair(const Sequence& rows, const Sequence& columns);

// On random strings it is within a percent of the longest. If stopped, it is only a beginning.
std::vector<Match> common_by_windows(const Sequence& rows, const Sequence& columns,
                                     const Scoreboard& board);

// The same for any number of sequences, taking in one after another.
Positions common_by_windows(const std::vector<Sequence>& sequences, const Scoreboard& board);

// `longest_common`, but a stop is not in vain: `offer` then has had a good common subsequence.
std::vector<Match> longest_or_good(const Sequence& rows, const Sequence& columns,
                                   const Scoreboard& board,
                                   const std::function<void(const std::vector<Match>&)>& offer);

} // namespace core
