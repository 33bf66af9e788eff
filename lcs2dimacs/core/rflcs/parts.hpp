// Splits an instance into independent parts, where its live matches allow that.
//
// In related genomes the live matches fall into blocks, each wholly before the next. Blocks that
// share no letter, directly or through others, do not affect one another. Solved together, their
// small gaps would add up and multiply the search.
#pragma once

#include "proofs/sheet.hpp"
#include "rflcs/instance.hpp"

namespace core::rflcs {

// Searches every part of the ascending matches `live` with all the effort of `settings`, and
// reports their sum. Returns false at once if one part would be nearly the whole.
bool solve_in_parts(const Sequence& row_letters, std::vector<Match> live, const Settings& settings,
                    Scoreboard& board, const proofs::Sheet& sheet);

} // namespace core::rflcs
