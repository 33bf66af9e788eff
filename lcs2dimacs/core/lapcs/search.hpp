// The whole LAPCS search: annealing, Lagrangian bound, filter and proofs.
#pragma once

#include <optional>

#include "base/shared_state.hpp"
#include "lapcs/instance.hpp"

namespace core::lapcs {

// Does what Variant::search describes.
std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         SharedState& shared);

} // namespace core::lapcs
