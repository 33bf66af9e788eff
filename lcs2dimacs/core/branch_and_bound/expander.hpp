// Expands a batch of nodes: lowers their Lagrangian bounds, filters their matches, and branches.
//
// A region is changed in three ways only, each easy to replay: filtered by integer multipliers, cut
// at a corner, or split by taking or leaving one match.
#pragma once

#include "branch_and_bound/brancher.hpp"
#include "branch_and_bound/step_recorder.hpp"

namespace core::branch_and_bound {

// Holds the scratch space of one thread.
template <class Problem, class Shape> class Expander {
    using Chains = LinkedChains<Problem, Shape>;

public:
    explicit Expander(const Problem& problem) : solver_(problem), brancher_(problem, solver_) {}
    Expander(const Expander&) = delete;

    SubgradientSolver<Problem, Shape, Chains>& solver() { return solver_; }

    // Returns regions that hold every solution of the given ones that reaches `target` and beats
    // the best one. They keep the order of their parents, and the larger of two comes last.
    std::vector<Region> expand(std::span<const Region> regions, int target, SharedState& shared,
                               StepRecorder& recorder) {
        solver_.load(regions);
        const double idle = 1 - double(regions.size()) / Shape::lanes;
        const int steps =
            int(Chains::step_rule.steps * (1 - (1 - tuning::least_share_of_steps) * idle));
        LaneMask open = solver_.descend({steps, Chains::step_rule.step_factor, target}, shared);
        recorder.filter(regions, solver_);
        if (!open) {
            for (const Region& region : regions) recorder.done(region.number);
            return {};
        }
        target = std::max(target, shared.target());
        const std::vector<LaneMask> kept = solver_.filter(target);
        brancher_.weigh_usage(kept);
        for (int lane = 0; lane < int(regions.size()); ++lane)
            if (brancher_.size(lane) < target) open &= ~(LaneMask{1} << lane);
        Sides sides{kept, kept};
        if (open) open &= ~brancher_.split(open, kept, sides, shared);
        std::vector<Region> firsts = solver_.batch().regions(sides[0]);
        std::vector<Region> seconds = solver_.batch().regions(sides[1]), children;
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            const std::int64_t number = regions[lane].number;
            if (!(open >> lane & 1)) {
                recorder.done(number);
                continue;
            }
            firsts[lane].number = number;
            seconds[lane].number = recorder.branching(number, brancher_.branching(lane));
            if (firsts[lane].size >= seconds[lane].size) std::swap(firsts[lane], seconds[lane]);
            const DualSolution dual = solver_.dual(lane);
            for (Region* child : {&firsts[lane], &seconds[lane]})
                if (child->size < target)
                    recorder.done(child->number);
                else
                    children.emplace_back(std::move(*child)).dual = dual;
        }
        return children;
    }

private:
    SubgradientSolver<Problem, Shape, Chains> solver_;
    Brancher<Problem, Shape, Chains> brancher_;
};

} // namespace core::branch_and_bound
