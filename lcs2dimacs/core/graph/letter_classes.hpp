// Colours of a repetition-free graph. The matches of one letter conflict, and so do those on one
// level of the longest chain. A few letters as classes of their own can save many levels.
#pragma once

#include "base/sequence.hpp"

namespace core {

// Chooses letters so that their number, plus the longest chain of the other matches, is small.
// Returns a 0 or a 1 for each match. The choice depends on nothing but the arguments.
std::vector<int> in_letter_classes(const std::vector<Match>& matches, const Sequence& rows);

} // namespace core
