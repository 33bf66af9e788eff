// Expands a node under the nested DP. Such nodes come one at a time, and cost enough for
// pseudocost branching to pay.
#pragma once

#include "branch_and_bound/brancher.hpp"
#include "branch_and_bound/pseudocosts.hpp"
#include "branch_and_bound/step_recorder.hpp"

namespace core::branch_and_bound {

// Holds the scratch space and the experience of one thread.
template <class Problem> class NestedExpander {
    using Chains = typename Problem::NestedBound::Chains;

public:
    explicit NestedExpander(const Problem& problem)
        : problem_(problem), solver_(problem), brancher_(problem, solver_) {
        solver_.set_unit(problem.parse_tree()->unit());
    }
    NestedExpander(const NestedExpander&) = delete;

    SubgradientSolver<Problem, Single, Chains>& solver() { return solver_; }

    // This has the contract of Expander::expand.
    std::vector<Region> expand(std::span<const Region> one, int target, SharedState& shared,
                               StepRecorder& recorder) {
        const Region& region = one[0];
        solver_.load(one);
        const bool is_open = solver_.descend(
            {Chains::step_rule.steps, Chains::step_rule.step_factor, target}, shared);
        recorder.filter(one, solver_);
        if (const auto& cause = region.dual.cause)
            pseudocosts_.learn(*cause, region.dual.bound - solver_.bound(0), !is_open);

        target = std::max(target, shared.target());
        std::vector<Region> children;
        if (is_open) children = divide(region, target, shared, recorder);
        if (children.empty()) recorder.done(region.number);
        for (const Region& child : children)
            if (child.size < target) recorder.done(child.number);
        std::erase_if(children, [&](const Region& child) { return child.size < target; });
        return children;
    }

private:
    // Returns nothing if what the filter leaves is too little, or is a solution.
    std::vector<Region> divide(const Region& region, int target, SharedState& shared,
                               StepRecorder& recorder) {
        const std::vector<LaneMask> kept = solver_.filter(target);
        Region whole = solver_.part_of(kept);
        whole.number = region.number;
        if (whole.size < target) return {};
        brancher_.weigh_usage(kept);
        if (Sides unused{kept, kept}; brancher_.split(1, kept, unused, shared)) return {};

        const proofs::Branching branching = best_branching(kept, whole.dual.bound - target);
        std::vector<Region> children;
        for (const Branch side : {Branch{branching, false}, Branch{branching, true}})
            children.emplace_back(branch_of(problem_, whole, side)).dual.cause = side;
        children[1].number = recorder.branching(region.number, branching);
        if (children[0].size >= children[1].size) std::swap(children[0], children[1]);
        return children;
    }

    // A branching applies if each side loses a match that the recent chains used. So both sides
    // shrink.
    proofs::Branching best_branching(const std::vector<LaneMask>& kept, double gap) {
        std::vector<Match> used;
        for (int place = 0; place < std::ssize(kept); ++place)
            if (kept[place] && int(solver_.uses(place)[0]) >= tuning::least_uses)
                used.push_back(solver_.batch().matches[place]);
        const auto loses = [&](Branch side) {
            return std::ranges::any_of(
                used, [&](Match used_match) { return lacks(problem_, side, used_match); });
        };
        return pseudocosts_.choose(brancher_.branching(0), gap, [&](proofs::Branching branching) {
            return loses({branching, false}) && loses({branching, true});
        });
    }

    const Problem& problem_;
    SubgradientSolver<Problem, Single, Chains> solver_;
    Brancher<Problem, Single, Chains> brancher_;
    Pseudocosts pseudocosts_;
};

} // namespace core::branch_and_bound
