// The LCS of two similar sequences by furthest-reaching diagonals (Myers 1986). If d letters of the
// two are left unmatched, it takes about n + d^2 / 2 steps.
#pragma once

#include <functional>
#include <optional>

#include "pairwise/pair.hpp"

namespace core {

// Gives nothing once it has cost what the bit-parallel band would for as many differences, at a
// limit of the hints, or if stopped.
// `on_wave` is told the work so far, in words of the bit-parallel table.
std::optional<Runs> longest_by_diagonals(const Sequence& rows, const Sequence& columns,
                                         const SharedState& shared, PairHints hints,
                                         const std::function<void(double)>& on_wave = {});

} // namespace core
