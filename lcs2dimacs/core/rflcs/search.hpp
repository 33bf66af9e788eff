// The whole RFLCS search: heuristic, Lagrangian bound, filters and proofs.
#pragma once

#include <optional>

#include "progress.hpp"
#include "rflcs/instance.hpp"

namespace core::rflcs {

// Returns matches that hold an optimal solution if any beats the best one, ascending;
// nothing if no such list was made.
std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Progress& progress);

} // namespace core::rflcs
