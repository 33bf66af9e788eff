// Sequences of which all but the first may be read from any start, on either strand, or both.
//
// The first need not turn, since a subsequence that rings share can be cut anywhere in it.
// Solutions have the positions of the sequences as given, so in the others they may descend or
// wrap.
#pragma once

#include "variant.hpp"

namespace core::orientations {

// These two extend the variant's functions to all the orientations that `input.allowed` allows. The
// variant must have no rule that depends on the columns.
int first_bound(const Variant& variant, const Input& input);
void search(const Variant& variant, const Input& input, const Settings& settings,
            SharedState& shared);

} // namespace core::orientations
