// A good common subsequence in linear time, for sequences whose table takes long to fill.
#pragma once

#include <functional>

#include "shared_state.hpp"

namespace core {

// On random strings it is within a percent of the longest. If stopped, it is only a beginning.
std::vector<Match> common_by_windows(const Sequence& rows, const Sequence& columns,
                                     const SharedState& shared);

// The progressive solution of any number: the LCS of the first two is compared with the third, and
// so on. On related strings it keeps to their conserved letters.
Sequence progressive_lcs(const std::vector<Sequence>& sequences, const SharedState& shared);

// `longest_common`, but a stop is not in vain: `offer` then has had a good common subsequence.
std::vector<Match> longest_or_good(const Sequence& rows, const Sequence& columns,
                                   const SharedState& shared,
                                   const std::function<void(const std::vector<Match>&)>& offer);

} // namespace core
