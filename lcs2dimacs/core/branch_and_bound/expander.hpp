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
    explicit Expander(const Problem& problem)
        : solver_(problem), brancher_(problem, solver_),
          tie_margin_(problem.is_prone_to_ties() ? Chains::step_rule.tie_margin : 0) {}
    Expander(const Expander&) = delete;

    SubgradientSolver<Problem, Shape, Chains>& solver() { return solver_; }

    // Returns regions that hold every solution of the given ones that reaches `target` and beats
    // the best one. They keep the order of their parents, and the larger of two comes last.
    std::vector<Region> expand(std::span<const Region> regions, int target, SharedState& shared,
                               StepRecorder& recorder) {
        solver_.load(regions);
        LaneMask open = solver_.descend(
            {Chains::step_rule.steps, Chains::step_rule.step_factor, target}, shared);
        recorder.filter(regions, solver_);
        if (!open) {
            for (const Region& region : regions) recorder.done(region.number);
            return {};
        }
        target = std::max(target, shared.target());
        const std::vector<LaneMask> kept = solver_.filter(target);
        brancher_.weigh_usage(kept, ~LaneMask{0});

        std::vector<DualSolution> duals(regions.size());
        LaneMask to_split = 0, tied = 0;
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            const LaneMask bit = LaneMask{1} << lane;
            if (brancher_.size(lane) < target) open &= ~bit;
            if (!(open & bit)) continue;
            duals[lane] = solver_.dual(lane);
            // A region that shrank much is worth bounding again before it is split.
            if (brancher_.size(lane) < tuning::bound_again_below * regions[lane].size) continue;
            to_split |= bit;
            const float fall = regions[lane].dual.bound - duals[lane].bound;
            if (std::abs(fall) < tie_margin_) tied |= bit;
        }
        // A split that left the bound where it was has only settled a tie. Even one such region
        // is worth the extra descent: further splits on ties would double it again and again.
        if (tied) {
            solver_.descend_against_best(shared);
            brancher_.weigh_usage(kept, tied);
        }

        Sides sides{kept, kept};
        if (to_split) open &= ~brancher_.split(to_split, kept, sides, shared);
        std::vector<Region> firsts = solver_.batch().regions(sides[0]);
        std::vector<Region> seconds = solver_.batch().regions(sides[1]), children;
        const auto add = [&](Region& child, int lane) {
            if (child.size < target) return recorder.done(child.number);
            child.dual = duals[lane];
            children.push_back(std::move(child));
        };
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            const std::int64_t number = regions[lane].number;
            if (!(open >> lane & 1)) {
                recorder.done(number);
                continue;
            }
            firsts[lane].number = number;
            seconds[lane].number = to_split >> lane & 1
                                       ? recorder.branching(number, brancher_.branching(lane))
                                       : number;
            if (firsts[lane].size >= seconds[lane].size) std::swap(firsts[lane], seconds[lane]);
            // Both sides of a region that was not split are the whole of it.
            if (to_split >> lane & 1) add(firsts[lane], lane);
            add(seconds[lane], lane);
        }
        return children;
    }

private:
    SubgradientSolver<Problem, Shape, Chains> solver_;
    Brancher<Problem, Shape, Chains> brancher_;
    double tie_margin_;
};

} // namespace core::branch_and_bound
