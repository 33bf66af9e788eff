// The whole RFLCS search: heuristic, Lagrangian bound, filters and proofs.
#pragma once

#include <optional>

#include "proofs/proof_log.hpp"
#include "rflcs/instance.hpp"

namespace core::rflcs {

// Does what Variant::search describes.
std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         SharedState& shared, const proofs::ProofLog& proof_log);

} // namespace core::rflcs
