// How the corridor search passes from heaviest chains to nested ones, which bound RNA far better.
#pragma once

#include "lapcs/nest/chains.hpp"

namespace core::lapcs::nest {

struct Nesting {
    using Chains = nest::Chains;

    // The step that would give a region its states, if a search that has done `work` can afford it.
    static std::optional<proofs::Nest> propose(const Problem& problem,
                                               const corridors::Region& region, std::int64_t work);

    // Null if the step is not of the problem's plan, or its tables outgrow the memory.
    static std::shared_ptr<const corridors::States>
    states_of(const Problem& problem, const proofs::Nest& nest, std::size_t memory);

    // What one thread needs to work on these states.
    static std::size_t bytes_of_thread(const corridors::States& states);

    // Takes a nested filter again, with its integers as they are.
    static corridors::Region filtered(const Problem& problem, corridors::Region region,
                                      const proofs::Tariff& tariff, int target);
};

} // namespace core::lapcs::nest
