// Decomposition: solves an instance part by part, where its live matches allow that. Solved
// together, the parts' small gaps would add up and multiply the search.
#pragma once

#include "proofs/proof_log.hpp"
#include "rflcs/instance.hpp"

namespace core::rflcs {

// Searches every independent part of the ascending matches `live` with all the effort of
// `settings`, and reports their sum. Returns false at once if one part would be nearly the whole.
bool solve_in_parts(const Sequence& row_letters, const std::vector<Match>& live,
                    const Settings& settings, SharedState& shared,
                    const proofs::ProofLog& proof_log);

// This handles large blocks that a few far copies of genes link, by lazy constraints. The blocks
// are solved as if they shared nothing, and those whose solutions then take the same letter are
// joined and solved again. Returns false when one part would be nearly the whole, which may be
// after some work.
bool solve_in_relaxed_parts(const Sequence& row_letters, const std::vector<Match>& live,
                            const Settings& settings, SharedState& shared,
                            const proofs::ProofLog& proof_log);

} // namespace core::rflcs
