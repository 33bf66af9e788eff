// The primal heuristic of LAPCS: short runs of annealing, each from another heaviest chain. A short
// run nearly exhausts one corridor of the table, so many starts do as well as a few long runs.
#pragma once

#include "branch_and_bound/scheduler.hpp"
#include "lapcs/annealing.hpp"
#include "lapcs/belief_propagation.hpp"
#include "lapcs/nested_dp/nested_bound.hpp"

namespace core::lapcs {

class Heuristic {
public:
    Heuristic(const Problem& problem, const Settings&, std::uint64_t seed)
        : problem_(problem), moves_(moves_per_row * std::ssize(problem.instance().rows)),
          random_(seed) {}

    void run(const branch_and_bound::Region& root, branch_and_bound::Worker<Problem>& worker,
             std::int64_t visits, SharedState& shared) {
        if (!problem_.has_helices())
            saved_for_beliefs_ += std::int64_t(belief_share * double(visits));
        // On small instances the first rounds pay for no run, and mostly need none.
        if ((visits_left_ += visits) < visits_of_move * moves_) return;
        worker.with_solver(root, [&](auto& solver) { anneal_chains(root, solver, shared); });
    }

private:
    static constexpr int moves_per_row = 3;
    static constexpr double belief_share = 0.4; // of the work
    static constexpr int least_start_steps = 2, most_start_steps = 7;
    static constexpr double start_step_factor = 0.1;

    // A few more subgradient steps give another heaviest chain.
    void anneal_chains(branch_and_bound::Region region, auto& solver, SharedState& shared) {
        while (visits_left_ > 0 && !shared.done()) {
            solver.load({&region, 1});
            const int steps =
                least_start_steps + random_.below(most_start_steps - least_start_steps + 1);
            solver.descend({steps, start_step_factor, shared.target()}, shared);
            region.dual = solver.dual(0);
            std::vector<Match> chain = solver.chain(0);
            if (const auto cost = visits_of_beliefs(problem_.instance());
                saved_for_beliefs_ >= cost) {
                chain = believed_chain(problem_.instance(), chain, random_, shared);
                saved_for_beliefs_ -= cost, visits_left_ -= cost;
            }
            anneal(problem_.instance(), chain, moves_, random_, shared);
            visits_left_ -= solver.take_visits() + visits_of_move * moves_;
        }
    }

    const Problem& problem_;
    const std::int64_t moves_; // of a run
    Random random_;
    std::int64_t visits_left_ = 0, saved_for_beliefs_ = 0;
};

} // namespace core::lapcs
