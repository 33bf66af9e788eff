// Two sequences of which the second may be read from any start, on either strand, or both.
//
// The first stays as it is, since a subsequence that two rings share can be cut at its origin.
// Solutions have the columns of the second sequence as it was given, so these may descend or wrap.
#pragma once

#include "variant.hpp"

namespace core::orientations {

// These do what those of the variant do, over all the orientations that `input.allowed` allows.
// The variant must have no rule that depends on the columns.
int first_bound(const Variant& variant, const Input& input);
void search(const Variant& variant, const Input& input, const Settings& settings,
            SharedState& shared);

} // namespace core::orientations
