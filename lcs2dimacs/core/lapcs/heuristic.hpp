// The primal heuristic of LAPCS. It has one method for molecules, whose arcs form helices and
// mostly pair up, and one for arcs that join unrelated places.
#pragma once

#include "branch_and_bound/scheduler.hpp"
#include "lapcs/annealing.hpp"
#include "lapcs/belief_propagation.hpp"
#include "lapcs/nested_dp/nested_bound.hpp"

namespace core::lapcs {

class Heuristic {
    using Region = branch_and_bound::Region;
    using Worker = branch_and_bound::Worker<Problem>;

public:
    Heuristic(const Problem& problem, const Settings&, std::uint64_t seed)
        : problem_(problem), moves_(moves_per_row * std::ssize(problem.instance().rows)),
          random_(seed) {}

    void run(const Region& root, Worker& worker, std::int64_t visits, SharedState& shared) {
        // On small instances the first rounds pay for no run, and mostly need none.
        if ((visits_left_ += visits) < visits_of_move * moves_) return;
        if (problem_.has_helices())
            return worker.with_solver(root,
                                      [&](auto& solver) { anneal_chains(root, solver, shared); });
        while (visits_left_ > 0 && !shared.done())
            visits_left_ -= search_within(plausible_part(root, shared), worker, shared);
    }

private:
    static constexpr int moves_per_row = 3;
    static constexpr int least_start_steps = 2, most_start_steps = 7;
    static constexpr double start_step_factor = 0.1;
    static constexpr int steps_of_part = 40, most_passes_of_part = 1000;
    static constexpr double step_factor_of_part = 0.3;

    // A short run of annealing nearly exhausts one corridor of the table, so many starts do as well
    // as a few long runs. A few more subgradient steps give another heaviest chain to start from.
    void anneal_chains(Region region, auto& solver, SharedState& shared) {
        while (visits_left_ > 0 && !shared.done()) {
            solver.load({&region, 1});
            const int steps =
                least_start_steps + random_.below(most_start_steps - least_start_steps + 1);
            solver.descend({steps, start_step_factor, shared.target()}, shared);
            region.dual = solver.dual(0);
            anneal(problem_.instance(), solver.chain(0), moves_, random_, shared);
            visits_left_ -= solver.take_visits() + visits_of_move * moves_;
        }
    }

    // The best solution's matches are included, so that its parts can be joined with new ones.
    Region plausible_part(Region region, SharedState& shared) {
        std::vector<Match> kept = matches_of(shared.best());
        const Beliefs beliefs = propagate_beliefs(problem_.instance(), kept, random_, shared);
        visits_left_ -= beliefs.visits;
        problem_.offer_repaired(beliefs.chain, shared);
        kept.insert(kept.end(), beliefs.plausible.begin(), beliefs.plausible.end());
        std::ranges::sort(kept);
        region.drop(problem_.matches(), [&, next = kept.begin()](Match match) mutable {
            while (next != kept.end() && *next < match) ++next;
            return next == kept.end() || *next != match;
        });
        region.states = nullptr;
        return region;
    }

    // The exact search mostly needs only a few nodes for so few matches. What it rules out says
    // nothing of the whole, so it logs no step. Returns its work.
    static std::int64_t search_within(Region part, Worker& worker, SharedState& shared) {
        auto& solver = worker.solver();
        solver.load({&part, 1});
        if (!solver.descend({steps_of_part, step_factor_of_part, shared.target()}, shared))
            return solver.take_visits();
        part = solver.part_reaching(shared.target());
        const std::int64_t allowed = most_passes_of_part * std::int64_t{part.size},
                           first_visits = solver.take_visits();
        const branch_and_bound::OpenRegions::Steps steps{
            [&](const auto& stack, int) { return worker.batch_size(stack); },
            [&](auto& batch, int) { return worker.expand(batch, shared.target(), nullptr); }};
        branch_and_bound::OpenRegions open({std::move(part)}, 1, SIZE_MAX);
        return first_visits + allowed - open.run(allowed, 1, shared, steps);
    }

    const Problem& problem_;
    const std::int64_t moves_; // of a run of annealing
    Random random_;
    std::int64_t visits_left_ = 0;
};

} // namespace core::lapcs
