// Looks for long arc-preserving solutions, by annealing from heaviest chains.
#pragma once

#include "branch_and_bound/scheduler.hpp"
#include "lapcs/belief_propagation.hpp"
#include "lapcs/nested_dp/neighbourhood_search.hpp"
#include "lapcs/nested_dp/nested_bound.hpp"
#include "lapcs/tournament.hpp"

namespace core::lapcs {

class Heuristic {
public:
    Heuristic(const Problem& problem, const Settings&, std::uint64_t seed)
        : problem_(problem), tournament_(problem.instance(), seed) {}

    // Every step of the multipliers gives another heaviest chain. The open regions of a proof have
    // multipliers of their own, and so give better ones in their corridors.
    void run(const branch_and_bound::Sources<Problem>& sources, std::int64_t work,
             SharedState& shared) {
        if (!problem_.has_helices())
            saved_for_beliefs_ += std::int64_t(belief_share * double(work));
        // On small instances the first rounds pay for no run, and mostly need none.
        if ((work_left_ += work) < work_of_move * tournament_.least_moves()) return;
        sources.worker.with_solver(sources.root,
                                   [&](auto& solver) { enter_chains(sources, solver, shared); });
    }

private:
    static constexpr double borrowed_share = 0.5; // of the starts
    static constexpr double belief_share = 0.4;   // of the work
    static constexpr int most_start_steps = 7;
    static constexpr double start_step_factor = 0.1;
    static constexpr int core_depth = 4; // in lengths, below the bound

    // Good solutions lie near the bound, so starts are drawn from there.
    static branch_and_bound::Region core_of(const branch_and_bound::Region& root, auto& solver,
                                            SharedState& shared) {
        const int near_bound = int(root.dual.bound) - core_depth;
        if (near_bound <= shared.target()) return root;
        solver.load({&root, 1});
        solver.descend({0, 0, 0}, shared);
        return solver.part_reaching(near_bound);
    }

    void enter_chains(const branch_and_bound::Sources<Problem>& sources, auto& solver,
                      SharedState& shared) {
        Random& random = tournament_.random();
        branch_and_bound::Region core = core_of(sources.root, solver, shared);
        while (work_left_ > 0 && !shared.done()) {
            const bool borrowed = !sources.open.empty() && random.fraction() < borrowed_share;
            const branch_and_bound::Region& region =
                borrowed ? *sources.open[random.below(int(sources.open.size()))] : core;
            solver.load({&region, 1});
            const int steps = 2 + random.below(most_start_steps - 1);
            solver.descend({steps, start_step_factor, shared.target()}, shared);
            if (!borrowed) core.dual = solver.dual(0);
            std::vector<Match> chain = solver.chain(0);
            if (region.states) {
                if (!neighbourhood_search_) neighbourhood_search_.emplace(problem_);
                chain = neighbourhood_search_->improve(region, chain, random, shared);
                work_left_ -= neighbourhood_search_->take_work();
            }
            if (const auto cost = work_of_beliefs(problem_.instance());
                saved_for_beliefs_ >= cost) {
                chain = believed_chain(problem_.instance(), chain, random, shared);
                saved_for_beliefs_ -= cost, work_left_ -= cost;
            }
            work_left_ -= solver.take_work();
            work_left_ -= work_of_move * tournament_.enter(std::move(chain), shared);
        }
    }

    const Problem& problem_;
    std::optional<nested_dp::NeighbourhoodSearch> neighbourhood_search_;
    Tournament tournament_;
    std::int64_t work_left_ = 0, saved_for_beliefs_ = 0;
};

} // namespace core::lapcs
