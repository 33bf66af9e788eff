// The whole search for RFLCS or LAPCS of three sequences or more.
#pragma once

#include "star/family.hpp"
#include "variant.hpp"

namespace core::family {

// Does what Variant::search describes, and makes no list of matches. `variant` solves its pairs.
std::nullopt_t search(const Variant& variant, const Input& input, star::Restriction restriction,
                      const Settings& settings, SharedState& shared);

} // namespace core::family
