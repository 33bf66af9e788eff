// How the branch and bound passes from heaviest chains to nested ones, which bound RNA far better.
#pragma once

#include "lapcs/nested_dp/chains.hpp"

namespace core::lapcs::nested_dp {

struct NestedBound {
    using Chains = nested_dp::Chains;

    // The step that would give a region its states, if a search that has done `visits` can afford
    // it.
    static std::optional<proofs::NestedArcs>
    propose(const Problem& problem, const branch_and_bound::Region& region, std::int64_t visits);

    // Null if the step is not of the problem's plan, or its tables outgrow the memory.
    static std::shared_ptr<const branch_and_bound::States>
    states_of(const Problem& problem, const proofs::NestedArcs& nested_arcs, std::size_t memory);

    // What one thread needs to work on these states.
    static std::size_t bytes_of_thread(const branch_and_bound::States& states);

    // Takes a nested filter again, with its integers as they are.
    static branch_and_bound::Region filtered(const Problem& problem,
                                             branch_and_bound::Region region,
                                             const proofs::IntegerMultipliers& integers,
                                             int target);
};

} // namespace core::lapcs::nested_dp
