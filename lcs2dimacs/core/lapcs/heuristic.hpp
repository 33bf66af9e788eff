// Looks for long arc-preserving solutions, by annealing from heaviest chains.
#pragma once

#include "corridors/rounds.hpp"
#include "lapcs/relaxation.hpp"
#include "lapcs/tournament.hpp"

namespace core::lapcs {

class Heuristic {
public:
    Heuristic(const Problem& problem, const Settings&, std::uint64_t seed)
        : tournament_(problem.instance(), seed) {}

    // Every step of the prices gives another heaviest chain. The open regions of a proof have
    // prices of their own, and so give better ones in their corridors.
    void run(const corridors::Sources<Problem>& sources, std::int64_t work, Scoreboard& board) {
        // On small instances the first rounds pay for no run, and mostly need none.
        if ((work_left_ += work) < work_of_move * tournament_.least_moves()) return;
        auto& pricer = sources.pricer;
        Random& random = tournament_.random();
        corridors::Region core = core_of(sources, board);
        while (work_left_ > 0 && !board.done()) {
            const bool borrowed = !sources.open.empty() && random.fraction() < borrowed_share;
            pricer.load(
                {borrowed ? sources.open[random.below(int(sources.open.size()))] : &core, 1});
            const int steps = 2 + random.below(most_start_steps - 1);
            pricer.descend({steps, start_boldness, board.target()}, board);
            if (!borrowed) core.pricing = pricer.pricing(0);
            work_left_ -=
                pricer.take_work() + work_of_move * tournament_.enter(pricer.chain(0), board);
        }
    }

private:
    static constexpr double borrowed_share = 0.5; // of the starts
    static constexpr int most_start_steps = 7;
    static constexpr double start_boldness = 0.1;
    static constexpr int core_depth = 4; // in lengths, below the bound

    // Good solutions lie near the bound, so starts are drawn from there.
    static corridors::Region core_of(const corridors::Sources<Problem>& sources,
                                     Scoreboard& board) {
        const int near_bound = int(sources.root.pricing.bound) - core_depth;
        if (near_bound <= board.target()) return sources.root;
        sources.pricer.load({&sources.root, 1});
        sources.pricer.descend({0, 0, 0}, board);
        sources.pricer.weigh_through();
        return sources.pricer.part_reaching(near_bound);
    }

    Tournament tournament_;
    std::int64_t work_left_ = 0;
};

} // namespace core::lapcs
