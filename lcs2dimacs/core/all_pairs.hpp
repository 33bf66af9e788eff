// Solves every pair of a distance matrix, each thread taking one pair after another.
#pragma once

#include "variant.hpp"

namespace core {

// Each pair gets at most `seconds`, and its thread's share of the memory. Only the stop of `shared`
// is used. Throws std::logic_error if a solution fails its check.
void measure_all_pairs(const Variant& variant, const Input& input, const Settings& settings,
                       double seconds, DistanceTable& table, SharedState& shared);

} // namespace core
