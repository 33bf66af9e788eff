// The whole LAPCS search: annealing, Lagrangian bound, filter and proofs.
#pragma once

#include <optional>

#include "lapcs/instance.hpp"
#include "scoreboard.hpp"

namespace core::lapcs {

// Does what Variant::search describes.
std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Scoreboard& board);

} // namespace core::lapcs
