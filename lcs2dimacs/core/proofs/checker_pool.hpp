// Has the checker take the steps of a certificate on several threads, within a limit of memory.
//
// None of this need be trusted, as checker::JobQueue says.
#pragma once

#include "checker.hpp"

namespace core::proofs {

struct OutOfMemory : std::exception {};

// This is Checker::verify on several threads, of which only the caller's reads. `memory` is for the
// open regions, beside a few copies of all matches.
void verify(const checker::Instance& instance, std::int64_t claim,
            const std::function<std::string()>& next_piece, int threads, std::int64_t memory);

} // namespace core::proofs
