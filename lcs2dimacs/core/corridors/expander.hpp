// One step of the search, for a batch of regions: price, filter, and split in two.
//
// A region is changed in three ways only, each easy to replay: filtered by integer prices, cut
// at a corner, or split by taking or leaving one match.
#pragma once

#include "corridors/splitter.hpp"
#include "corridors/transcript.hpp"

namespace core::corridors {

// Holds the scratch space of one thread.
template <class Problem, class Shape> class Expander {
    using Chains = LinkedChains<Problem, Shape>;

public:
    explicit Expander(const Problem& problem)
        : pricer_(problem), splitter_(problem, pricer_),
          tie_margin_(problem.is_prone_to_ties() ? Chains::stepping.tie_margin : 0) {}
    Expander(const Expander&) = delete;

    Pricer<Problem, Shape, Chains>& pricer() { return pricer_; }

    // Returns regions that hold every solution of the given ones that reaches `target` and beats
    // the best one. They keep the order of their parents, and the larger of two comes last.
    std::vector<Region> expand(std::span<const Region> regions, int target, Scoreboard& board,
                               Transcript& transcript) {
        pricer_.load(regions);
        LaneMask open =
            pricer_.descend({Chains::stepping.steps, Chains::stepping.boldness, target}, board);
        transcript.filter(regions, pricer_);
        if (!open) {
            for (const Region& region : regions) transcript.done(region.number);
            return {};
        }
        target = std::max(target, board.target());
        const std::vector<LaneMask> kept = pricer_.filter(target);
        splitter_.weigh_usage(kept, ~LaneMask{0});

        std::vector<Pricing> pricings(regions.size());
        LaneMask to_split = 0, tied = 0;
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            const LaneMask bit = LaneMask{1} << lane;
            if (splitter_.size(lane) < target) open &= ~bit;
            if (!(open & bit)) continue;
            pricings[lane] = pricer_.pricing(lane);
            // A region that shrank much is worth pricing again before it is split.
            if (splitter_.size(lane) < tuning::reprice_below * regions[lane].size) continue;
            to_split |= bit;
            const float fall = regions[lane].pricing.bound - pricings[lane].bound;
            if (std::abs(fall) < tie_margin_) tied |= bit;
        }
        // A split that left the bound where it was has only settled a tie. Even one such region
        // is worth the extra descent: further splits on ties would double it again and again.
        if (tied) {
            pricer_.descend_against_best(board);
            splitter_.weigh_usage(kept, tied);
        }

        Sides sides{kept, kept};
        if (to_split) open &= ~splitter_.split(to_split, kept, sides, board);
        std::vector<Region> firsts = pricer_.batch().regions(sides[0]);
        std::vector<Region> seconds = pricer_.batch().regions(sides[1]), children;
        const auto add = [&](Region& child, int lane) {
            if (child.size < target) return transcript.done(child.number);
            child.pricing = pricings[lane];
            children.push_back(std::move(child));
        };
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            const std::int64_t number = regions[lane].number;
            if (!(open >> lane & 1)) {
                transcript.done(number);
                continue;
            }
            firsts[lane].number = number;
            seconds[lane].number =
                to_split >> lane & 1 ? transcript.fork(number, splitter_.fork(lane)) : number;
            if (firsts[lane].size >= seconds[lane].size) std::swap(firsts[lane], seconds[lane]);
            // Both sides of a region that was not split are the whole of it.
            if (to_split >> lane & 1) add(firsts[lane], lane);
            add(seconds[lane], lane);
        }
        return children;
    }

private:
    Pricer<Problem, Shape, Chains> pricer_;
    Splitter<Problem, Shape, Chains> splitter_;
    double tie_margin_;
};

} // namespace core::corridors
