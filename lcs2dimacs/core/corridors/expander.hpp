// One step of the search, for a batch of regions: price, filter, and split in two.
//
// A region is changed in three ways only, each easy to replay: filtered by integer prices, cut
// at a corner, or split by taking or leaving one match.
#pragma once

#include "corridors/corners.hpp"
#include "corridors/pricer.hpp"

namespace core::corridors {

// Holds the scratch space of one thread.
template <class Problem, class Shape> class Expander {
public:
    Expander(const Problem& problem, int unit) : problem_(problem), pricer_(problem, unit) {}

    Pricer<Problem, Shape>& pricer() { return pricer_; }

    // Appends regions that hold every solution of the given ones that reaches `target` and beats
    // the best one. They keep the order of their parents, and the likelier of two comes last.
    void expand(std::span<const Region> regions, int target, Progress& progress,
                std::vector<Region>& children) {
        pricer_.load(regions);
        LaneMask open =
            pricer_.descend({Problem::tuning.steps, Problem::tuning.boldness, target}, progress);
        if (!open) return;
        pricer_.weigh_through();
        target = std::max(target, progress.target());
        const std::vector<LaneMask> kept = pricer_.kept(target);
        Integers sizes;
        cpu::widest([&] { sizes = weigh_usage(kept); });
        std::vector<Region> filtered(regions.size()); // but for their matches

        LaneMask to_split = 0, tied = 0;
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            Region& region = filtered[lane];
            const LaneMask bit = LaneMask{1} << lane;
            region.size = sizes[lane];
            if (region.size < target) open &= ~bit;
            if (!(open & bit)) continue;
            region.prices = pricer_.prices(lane);
            region.bound = float(pricer_.bound(lane));
            region.repaired = pricer_.repaired(lane);
            // A region that shrank much is worth pricing again before it is split.
            if (region.size < tuning::reprice_below * regions[lane].size) continue;
            to_split |= bit;
            // A split that left the bound where it was has only settled a tie.
            if (std::abs(regions[lane].bound - region.bound) < Problem::tuning.tie_margin)
                tied |= bit;
        }
        if (tied && 2 * std::popcount(tied) >= std::popcount(to_split))
            {
            pricer_.descend_against_best(progress);
            weigh_usage(kept);
        }

        std::vector<LaneMask> sides[2] = {kept, kept};
        if (to_split) open &= ~split(to_split, kept, sides, progress);
        std::vector<Region> parts[2] = {pricer_.batch().regions(sides[0]),
                                        pricer_.batch().regions(sides[1])};
        for (int lane = 0; lane < int(regions.size()); ++lane) {
            if (!(open >> lane & 1)) continue;
            const int larger = parts[1][lane].size > parts[0][lane].size;
            for (Region* part : {&parts[1 - larger][lane], &parts[larger][lane]}) {
                // Both sides of a region that was not split are the whole of it.
                if (part->size < target || (!(to_split >> lane & 1) && part == &parts[1][lane]))
                    continue;
                part->prices = filtered[lane].prices;
                part->bound = filtered[lane].bound;
                part->repaired = filtered[lane].repaired;
                children.push_back(std::move(*part));
            }
        }
    }

private:
    using Integers = typename Shape::Integers;
    using Sides = std::vector<LaneMask>[2];

    // A match to take or leave.
    struct Contests {
        Integers place{};
        typename Shape::Floats score{};
    };

    // Takes some matches from each side, in each of the lanes. Returns the lanes in which no two
    // matches conflict; those have been offered as solutions.
    LaneMask split(LaneMask lanes, const std::vector<LaneMask>& kept, Sides& sides,
                   Progress& progress) {
        const Batch& batch = pricer_.batch();
        Corners<Shape> corners;
        Contests contests;
        cpu::widest([&] {
            corners = corner_finder_.find(batch, mass_);
            contests = most_contested();
        });
        LaneMask at_corner = 0, solved = 0;
        for (int lane = 0; lane < batch.lanes; ++lane) {
            const LaneMask bit = LaneMask{1} << lane;
            if (!(lanes & bit)) continue;
            if (corners.score[lane] > contests.score[lane])
                at_corner |= bit;
            else if (contests.score[lane] > 0)
                take_or_leave(contests.place[lane], bit, sides);
            else if (!split_at_crossing(bit, kept, sides, progress))
                solved |= bit;
        }
        cut(corners, at_corner, sides);
        return solved;
    }

    // The usage stands for the fractional solution behind the bound, which both sides should lose.
    // Every live match counts for a little, so that a split exists even where usage says nothing.
    // Returns how many matches each lane keeps.
    Integers weigh_usage(const std::vector<LaneMask>& kept) {
        pricer_.count_uses(kept, uses_);
        mass_.resize(kept.size());
        Integers sizes{};
        for (std::size_t place = 0; place < kept.size(); ++place) {
            const auto uses = uses_[place];
            Integers& mass = mass_[place];
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                mass[lane] = std::max(0, 1 + tuning::mass_of_use * (int(uses[lane]) - 1));
                sizes[lane] += uses[lane] != 0;
            }
        }
        return sizes;
    }

    // The match with the most to lose by being left out, and its rivals by its being taken.
    Contests most_contested() {
        Contests best;
        pricer_.relaxation().for_each_rivalry(
            pricer_.batch(), mass_, [&](int place, const auto& rivals) {
                for (int lane = 0; lane < Shape::lanes; ++lane) {
                    const float score = float(mass_[place][lane]) * float(rivals[lane]);
                    const bool better = score > best.score[lane];
                    best.score[lane] = better ? score : best.score[lane];
                    best.place[lane] = better ? place : best.place[lane];
                }
            });
        return best;
    }

    // With no rivals left, the region is a solution unless two neighbours in it are out of order.
    bool split_at_crossing(LaneMask bit, const std::vector<LaneMask>& kept, Sides& sides,
                           Progress& progress) const {
        std::vector<Match> chain;
        for (int place = 0; place < int(kept.size()); ++place) {
            if (!(kept[place] & bit)) continue;
            const Match match = pricer_.batch().matches[place];
            if (!chain.empty() && !precedes(chain.back(), match)) {
                take_or_leave(place, bit, sides);
                return true;
            }
            chain.push_back(match);
        }
        progress.offer(positions_of(chain));
        return false;
    }

    // A solution either lacks the match, or lacks all that conflict with it.
    void take_or_leave(int chosen, LaneMask bit, Sides& sides) const {
        const std::vector<Match>& matches = pricer_.batch().matches;
        for (int place = 0; place < int(matches.size()); ++place) {
            if (place == chosen || !(sides[1][place] & bit)) continue;
            const auto [first, second] = std::minmax(matches[place], matches[chosen]);
            if (!precedes(first, second) || problem_.forbids(first, second))
                sides[1][place] &= ~bit;
        }
        sides[0][chosen] &= ~bit;
    }

    void cut(const Corners<Shape>& corners, LaneMask lanes, Sides& sides) {
        const Batch& batch = pricer_.batch();
        begins_below_.assign(batch.size(), 0);
        right_.assign(batch.columns + 1, 0);
        for (int lane = 0; lane < batch.lanes; ++lane) {
            begins_below_[corners.first_below[lane]] |= LaneMask{1} << lane;
            right_[corners.first_right[lane]] |= LaneMask{1} << lane;
        }
        for (int rank = 1; rank <= batch.columns; ++rank) right_[rank] |= right_[rank - 1];
        LaneMask below = 0;
        for (int place = 0; place < batch.size(); ++place) {
            below |= begins_below_[place];
            const LaneMask right = right_[batch.ranks[place]];
            sides[0][place] &= ~(lanes & ~below & right);
            sides[1][place] &= ~(lanes & below & ~right);
        }
    }

    const Problem& problem_;
    Pricer<Problem, Shape> pricer_;
    CornerFinder<Shape> corner_finder_;
    std::vector<typename Shape::Scores> uses_;
    std::vector<Integers> mass_;
    std::vector<LaneMask> begins_below_, right_;
};

} // namespace core::corridors
