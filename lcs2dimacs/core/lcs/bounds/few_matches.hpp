// With a large alphabet the matches are often few. The longest chain of them is then found by
// comparing each with all before it, which needs no table.
#pragma once

#include "base/shared_state.hpp"

namespace core::lcs {

void solve_if_matches_are_few(const std::vector<Sequence>& sequences, SharedState& shared);

} // namespace core::lcs
