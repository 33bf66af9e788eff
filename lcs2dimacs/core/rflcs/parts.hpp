// Splits an instance into independent parts, where its live matches allow that.
//
// In related genomes the live matches fall into blocks, each wholly before the next. Blocks that
// share no letter, directly or through others, do not affect one another. Solved together, their
// small gaps would add up and multiply the search.
#pragma once

#include "rflcs/instance.hpp"

namespace core::rflcs {

// The rows and columns of some blocks. A letter has a symbol of its own in each block, so that
// no match leads from one to another, across the blocks of other parts.
struct Part {
    Instance instance;
    std::vector<int> row_origin, column_origin;
};

// Solutions of the parts join to one of the whole, and some best solution of live matches is such
// a union. Smallest first; empty if one part would be nearly the whole.
std::vector<Part> independent_parts(const Sequence& row_letters, std::vector<Match> live);

// Searches every part with all the effort of `settings`, and reports their sum.
void solve_parts(const std::vector<Part>& parts, const Settings& settings, Scoreboard& board);

} // namespace core::rflcs
