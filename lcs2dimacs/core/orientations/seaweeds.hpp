// The LCS of one sequence with every window of another, by seaweed combing (Tiskin 2008).
#pragma once

#include "base/shared_state.hpp"

namespace core::orientations {

constexpr int most_windows = UINT16_MAX;

// For each of the first `windows` starts in `columns`, a bound on the LCS of `rows` and the window
// that begins there. The last window ends where `columns` does, and all have its length.
// A bound is below `target` if the LCS is. Otherwise it is the LCS, given that the letters are
// below 65,536. The bounds mean nothing if stopped.
std::vector<int> window_bounds(const Sequence& rows, const Sequence& columns, int windows,
                               int target, const SharedState& shared);

} // namespace core::orientations
