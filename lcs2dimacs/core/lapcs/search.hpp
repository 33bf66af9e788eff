// The whole LAPCS search: annealing, Lagrangian bound, filter and proofs.
#pragma once

#include <optional>

#include "lapcs/instance.hpp"
#include "progress.hpp"

namespace core::lapcs {

// Returns matches that hold every solution longer than the best one, ascending;
// nothing if no such list was made.
std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Progress& progress);

} // namespace core::lapcs
