// What the branch and bound needs of a problem. It serves any whose solutions are the chains of
// matches with no forbidden pair. One problem is shared by all the threads.
#pragma once

#include <concepts>

#include "branch_and_bound/worker.hpp"

namespace core::branch_and_bound {

template <class Problem>
concept ChainProblem =
    requires(const Problem& problem, const std::vector<Match>& matches, Match match, int variable,
             const Region& region, const proofs::IntegerMultipliers& integers, std::int64_t visits,
             const Settings& settings, SharedState& shared, const proofs::ProofLog& proof_log,
             typename Problem::Heuristic& heuristic, Worker<Problem>& worker) {
        { Problem::tuning } -> std::convertible_to<tuning::ByProblem>;
        // The matches ascend, and hold every solution worth finding.
        { problem.matches() } -> std::same_as<const std::vector<Match>&>;
        // The problem's rule may bar two matches, of which the first precedes the second.
        { problem.forbids(match, match) } -> std::same_as<bool>;

        // A relaxation turns multipliers into weights, and chains into subgradients.
        typename Problem::template Relaxation<Single>;
        { problem.variable_count() } -> std::same_as<int>;
        { problem.first_multipliers() } -> std::same_as<std::vector<Multiplier>>;
        // A certificate calls a multiplier by its name, and a resumed search weighs them again.
        { problem.name_of(variable) } -> std::same_as<std::int64_t>;
        { problem.weigh(region, integers) } -> std::same_as<LagrangianWeights>;
        // This is a finer bound, as in lapcs/nested_dp/nested_bound.hpp, or else void.
        typename Problem::NestedBound;

        // Any chain can be made a solution. Each thread also has a primal heuristic.
        problem.offer_repaired(matches, shared);
        heuristic.run(region, worker, visits, shared);
        // A problem that knows a better way for these matches does all the rest, and says true.
        { problem.shortcut(matches, visits, settings, shared, proof_log) } -> std::same_as<bool>;
    };

} // namespace core::branch_and_bound
