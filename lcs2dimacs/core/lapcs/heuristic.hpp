// Looks for long arc-preserving solutions, by annealing from heaviest chains.
#pragma once

#include "corridors/rounds.hpp"
#include "lapcs/beliefs.hpp"
#include "lapcs/nest/nesting.hpp"
#include "lapcs/nest/polisher.hpp"
#include "lapcs/tournament.hpp"

namespace core::lapcs {

class Heuristic {
public:
    Heuristic(const Problem& problem, const Settings&, std::uint64_t seed)
        : problem_(problem), tournament_(problem.instance(), seed) {}

    // Every step of the prices gives another heaviest chain. The open regions of a proof have
    // prices of their own, and so give better ones in their corridors.
    void run(const corridors::Sources<Problem>& sources, std::int64_t work, Scoreboard& board) {
        if (!problem_.has_helices())
            saved_for_beliefs_ += std::int64_t(belief_share * double(work));
        // On small instances the first rounds pay for no run, and mostly need none.
        if ((work_left_ += work) < work_of_move * tournament_.least_moves()) return;
        sources.worker.with_pricer(sources.root,
                                   [&](auto& pricer) { enter_chains(sources, pricer, board); });
    }

private:
    static constexpr double borrowed_share = 0.5; // of the starts
    static constexpr double belief_share = 0.4;   // of the work
    static constexpr int most_start_steps = 7;
    static constexpr double start_boldness = 0.1;
    static constexpr int core_depth = 4; // in lengths, below the bound

    // Good solutions lie near the bound, so starts are drawn from there.
    static corridors::Region core_of(const corridors::Region& root, auto& pricer,
                                     Scoreboard& board) {
        const int near_bound = int(root.pricing.bound) - core_depth;
        if (near_bound <= board.target()) return root;
        pricer.load({&root, 1});
        pricer.descend({0, 0, 0}, board);
        return pricer.part_reaching(near_bound);
    }

    void enter_chains(const corridors::Sources<Problem>& sources, auto& pricer, Scoreboard& board) {
        Random& random = tournament_.random();
        corridors::Region core = core_of(sources.root, pricer, board);
        while (work_left_ > 0 && !board.done()) {
            const bool borrowed = !sources.open.empty() && random.fraction() < borrowed_share;
            const corridors::Region& region =
                borrowed ? *sources.open[random.below(int(sources.open.size()))] : core;
            pricer.load({&region, 1});
            const int steps = 2 + random.below(most_start_steps - 1);
            pricer.descend({steps, start_boldness, board.target()}, board);
            if (!borrowed) core.pricing = pricer.pricing(0);
            std::vector<Match> chain = pricer.chain(0);
            if (region.states) {
                if (!polisher_) polisher_.emplace(problem_);
                chain = polisher_->polish(region, chain, random, board);
                work_left_ -= polisher_->take_work();
            }
            if (const auto price = work_of_beliefs(problem_.instance());
                saved_for_beliefs_ >= price) {
                chain = believed_chain(problem_.instance(), chain, random, board);
                saved_for_beliefs_ -= price, work_left_ -= price;
            }
            work_left_ -= pricer.take_work();
            work_left_ -= work_of_move * tournament_.enter(std::move(chain), board);
        }
    }

    const Problem& problem_;
    std::optional<nest::Polisher> polisher_;
    Tournament tournament_;
    std::int64_t work_left_ = 0, saved_for_beliefs_ = 0;
};

} // namespace core::lapcs
