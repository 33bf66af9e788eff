// Finds the matches that long solutions are likely to have by belief propagation, which suits arcs
// that join unrelated places. It leaves out that two arcs may be paired, so it does not suit real
// molecules.
#pragma once

#include "base/shared_state.hpp"
#include "common/random.hpp"
#include "lapcs/instance.hpp"

namespace core::lapcs {

struct Beliefs {
    std::vector<Match> chain;     // that stands out in the end; it may break a few arcs
    std::vector<Match> plausible; // its matches, and those that still had a chance halfway
    std::int64_t visits = 0;      // the work, in those of the branch and bound
};

// Looks in a band around the given chain.
Beliefs propagate_beliefs(const Instance& instance, const std::vector<Match>& around,
                          Random& random, const SharedState& shared);

} // namespace core::lapcs
