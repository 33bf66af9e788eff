// The branching rule. It divides each region of a batch in two, so that each solution lies in one
// side or the other: by a cut at a corner, or by taking and leaving a match.
#pragma once

#include <array>

#include "branch_and_bound/corners.hpp"
#include "branch_and_bound/subgradient_solver.hpp"

namespace core::branch_and_bound {

// For each side and match, the lanes in which that side keeps it.
using Sides = std::array<std::vector<LaneMask>, 2>;

// Holds the scratch space of one thread. `kept` gives the lanes in which each match is live.
template <class Problem, class Shape, class Chains> class Brancher {
public:
    using Integers = typename Shape::Integers;

    Brancher(const Problem& problem, SubgradientSolver<Problem, Shape, Chains>& solver)
        : problem_(problem), solver_(solver) {}

    // The usage stands for the fractional solution behind the bound, which both sides should lose.
    // Every live match counts for a little, so that a split exists even where usage says nothing.
    // Sets the masses, and counts how many matches each lane keeps.
    void weigh_usage(const std::vector<LaneMask>& kept) {
        mass_.resize(kept.size());
        sizes_ = over_lanes<Shape>([&] {
            Integers sizes{};
            for (std::size_t place = 0; place < kept.size(); ++place) {
                const auto uses = solver_.uses(int(place));
                const LaneMask lanes = kept[place];
                Integers& mass = mass_[place];
                for (int lane = 0; lane < Shape::lanes; ++lane) {
                    const int live = lanes >> lane & 1;
                    mass[lane] = (1 + tuning::mass_of_use * int(uses[lane])) & -live;
                    sizes[lane] += live;
                }
            }
            return sizes;
        });
    }

    int size(int lane) const { return sizes_[lane]; }

    // After `weigh_usage`: takes some matches from each side, in each of the lanes. Returns the
    // lanes in which no two matches conflict; those have been offered as solutions.
    LaneMask split(LaneMask lanes, const std::vector<LaneMask>& kept, Sides& sides,
                   SharedState& shared) {
        const Batch& batch = solver_.batch();
        Corners<Shape> corners;
        MatchChoices choices;
        over_lanes<Shape>([&] {
            corners = corner_finder_.find(batch, mass_);
            // Among the short chains that lanes hold, a match hardly ever scores above a corner.
            bool needs_choices = Shape::lanes == 1;
            for (int lane = 0; lane < batch.lanes; ++lane)
                needs_choices |= (lanes >> lane & 1) && corners.score[lane] == 0;
            if (needs_choices) choices = most_conflicting();
        });
        LaneMask at_corner = 0, solved = 0;
        for (int lane = 0; lane < batch.lanes; ++lane) {
            const LaneMask bit = LaneMask{1} << lane;
            if (!(lanes & bit)) continue;
            if (corners.score[lane] > choices.score[lane]) {
                at_corner |= bit;
                branchings_[lane] = {corners.first_below[lane], corners.first_right[lane]};
            } else if (choices.score[lane] > 0) {
                take_or_leave(choices.place[lane], bit, sides);
            } else if (!split_at_crossing(bit, kept, sides, shared)) {
                solved |= bit;
            }
        }
        cut(corners, at_corner, sides);
        return solved;
    }

    // How the last `split` made two of a lane that it did not solve.
    proofs::Branching branching(int lane) const {
        const Batch& batch = solver_.batch();
        const Match match = batch.matches[branchings_[lane].place];
        if (branchings_[lane].first_right == 0) return {proofs::Step::split, match};
        return {proofs::Step::cut,
                {match.row, batch.column_of_rank(branchings_[lane].first_right)}};
    }

private:
    // A corner, as corners.hpp gives it; or with a `first_right` of 0, the match taken or left.
    struct Choice {
        int place, first_right;
    };

    // A match to take or leave.
    struct MatchChoices {
        Integers place{};
        typename Shape::Floats score{};
    };

    // The match with the most to lose by being left out, and its rivals by its being taken.
    MatchChoices most_conflicting() {
        MatchChoices best;
        solver_.relaxation().for_each_conflict_mass(
            solver_.batch(), mass_, [&](int place, const auto& rivals) {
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
                           SharedState& shared) {
        std::vector<Match> chain;
        for (int place = 0; place < int(kept.size()); ++place) {
            if (!(kept[place] & bit)) continue;
            const Match match = solver_.batch().matches[place];
            if (!chain.empty() && !precedes(chain.back(), match)) {
                take_or_leave(place, bit, sides);
                return true;
            }
            chain.push_back(match);
        }
        shared.offer(positions_of(chain));
        return false;
    }

    // A solution either lacks the match, or lacks all that conflict with it.
    void take_or_leave(int chosen, LaneMask bit, Sides& sides) {
        branchings_[std::countr_zero(bit)] = {chosen, 0};
        const std::vector<Match>& matches = solver_.batch().matches;
        for (int place = 0; place < int(matches.size()); ++place) {
            if (place == chosen || !(sides[1][place] & bit)) continue;
            if (conflict(problem_, matches[place], matches[chosen])) sides[1][place] &= ~bit;
        }
        sides[0][chosen] &= ~bit;
    }

    void cut(const Corners<Shape>& corners, LaneMask lanes, Sides& sides) {
        const Batch& batch = solver_.batch();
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
    SubgradientSolver<Problem, Shape, Chains>& solver_;
    CornerFinder<Shape> corner_finder_;
    Integers sizes_{};
    std::vector<Integers> mass_;
    std::array<Choice, Shape::lanes> branchings_{};
    std::vector<LaneMask> begins_below_, right_;
};

} // namespace core::branch_and_bound
