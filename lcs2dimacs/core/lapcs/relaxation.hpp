// The Lagrangian relaxation of LAPCS.
//
// Both ends of an arc are matched only if it is paired with an arc of the other sequence:
//     x(left) + x(right) - (pairings of the arc) <= 1.
// Each arc has a multiplier for that. A pairing is refunded the multipliers of its two arcs, and
// needs both its matches, so its refund may be shared between them in any way. A match then weighs
// 1, less the multipliers of the arcs at its positions, plus its shares; no solution is longer than
// the heaviest chain plus all multipliers.
#pragma once

#include <limits>
#include <numeric>

#include "branch_and_bound/batch.hpp"
#include "branch_and_bound/multipliers.hpp"
#include "lapcs/problem.hpp"

namespace core::lapcs {

// Each match is a class of its own. The arcs' multipliers come first, then each pairing's left
// share. A "line" is a row or a column of the batch.
template <class Shape> class Relaxation {
public:
    using Floats = typename Shape::Floats;
    using Integers = typename Shape::Integers;
    using Scores = typename Shape::Scores;
    using Totals = typename Shape::Totals;
    using LaneMask = branch_and_bound::LaneMask;

    struct LivePairing {
        int left, right;         // places of matches
        int left_end, right_end; // their places among the matches that have a pairing
        int row_arc, column_arc; // places of multipliers
        LaneMask live;
    };

    // The chains may keep the rule of some arcs by themselves. Those have no multiplier, and their
    // pairings' refunds are not shared out: a chain gets one by taking both its matches.
    explicit Relaxation(const Problem& problem, std::span<const int> exact_arcs = {})
        : problem_(problem), place_of_arc_(problem.arc_count()), is_exact_(problem.arc_count()) {
        for (const int arc : exact_arcs) is_exact_[arc] = true;
    }

    const std::vector<LivePairing>& exact_pairings() const { return exact_pairings_; }

    // The refund is in the units of the last `weigh`.
    int refund_of(LivePairing pairing, int lane) const {
        return (in_units_[pairing.row_arc][lane] + in_units_[pairing.column_arc][lane]) &
               -int(pairing.live >> lane & 1);
    }

    void prepare(const branch_and_bound::Batch& batch, branch_and_bound::Model& model) {
        model.class_count = batch.size();
        model.classes.resize(batch.size());
        std::iota(model.classes.begin(), model.classes.end(), 0);
        model.variables.clear();
        model.matters.clear();
        find_lines(batch);
        arcs_.clear();
        exact_places_.clear();
        add_arcs(problem_.instance().row_arcs, line_of_row_, 0, model);
        add_arcs(problem_.instance().column_arcs, line_of_column_,
                 problem_.instance().row_arcs.size(), model);
        pairings_.clear();
        exact_pairings_.clear();
        ends_.clear();
        end_of_.assign(batch.size(), -1);
        for (int left = 0; left < batch.size(); ++left) add_pairings(batch, left, model);
        in_units_.resize(arcs_.size());
        shares_.resize(ends_.size());
    }

    Totals weigh(const Floats* __restrict multipliers, int unit, Scores* __restrict weights) {
        Totals constant{};
        costs_.assign(line_live_.size(), {});
        for (std::size_t place = 0; place < arcs_.size(); ++place) {
            Integers multiplier;
            for (int lane = 0; lane < lanes; ++lane)
                multiplier[lane] = branch_and_bound::whole_units(multipliers[place][lane], unit);
            in_units_[place] = multiplier;
            add(constant, multiplier);
            add(costs_[arcs_[place].first], multiplier);
            add(costs_[arcs_[place].second], multiplier);
        }
        std::ranges::fill(shares_, Totals{});
        multipliers += arcs_.size();
        for (const LivePairing pairing : pairings_) {
            Integers left, right;
            for (int lane = 0; lane < lanes; ++lane) {
                const int refund = refund_of(pairing, lane);
                left[lane] = left_share((*multipliers)[lane], refund);
                right[lane] = refund - left[lane];
            }
            add(shares_[pairing.left_end], left);
            add(shares_[pairing.right_end], right);
            ++multipliers;
        }
        // A chain skips a match of negative weight, and the kernel reads the ceiling as unknown.
        using Sum = typename Shape::Sum;
        using Score = typename Shape::Score;
        constexpr Sum ceiling = std::numeric_limits<Score>::max() >> (lanes == 1);
        const Totals* costs = costs_.data();
        // Most matches have no share. For them a cost past the unit is as good as the unit, and so
        // fits a score.
        capped_costs_.resize(costs_.size());
        Scores* const capped = capped_costs_.data();
        for (std::size_t line = 0; line < costs_.size(); ++line) {
            Scores cost;
            for (int lane = 0; lane < lanes; ++lane)
                cost[lane] = Score(std::min<Sum>(costs[line][lane], unit));
            capped[line] = cost;
        }
        const auto whole = Score(unit);
        for (Scores* next = weights; const auto& [row, column] : lines_) {
            const Scores &of_row = capped[row], &of_column = capped[column];
            Scores weight;
            for (int lane = 0; lane < lanes; ++lane)
                weight[lane] = whole - std::min<Score>(of_row[lane] + of_column[lane], whole);
            *next++ = weight;
        }
        for (std::size_t end = 0; end < ends_.size(); ++end) {
            const auto [row, column] = lines_[ends_[end]];
            Scores weight;
            for (int lane = 0; lane < lanes; ++lane) {
                const Sum sum = unit + shares_[end][lane] - costs[row][lane] - costs[column][lane];
                weight[lane] = std::min(std::max<Sum>(sum, 0), ceiling);
            }
            weights[ends_[end]] = weight;
        }
        return constant;
    }

    // The integers that the last `weigh` made of one lane's multipliers.
    void for_each_integer(const Floats* multipliers, int, int lane, const auto& visit) const {
        int place = 0;
        for (; place < std::ssize(arcs_); ++place) visit(place, in_units_[place][lane]);
        for (const LivePairing pairing : pairings_) {
            visit(place, left_share(multipliers[place][lane], refund_of(pairing, lane)));
            ++place;
        }
    }

    // Returns each lane's chain length, less one for each arc that it breaks.
    Integers find_subgradients(const Floats* __restrict multipliers, const Scores* __restrict taken,
                               std::span<const int> visited, Floats* __restrict subgradients) {
        Integers lengths{};
        used_.assign(line_live_.size(), {});
        for (const int place : visited) {
            const Scores on = taken[place];
            add(lengths, on);
            add(used_[lines_[place].first], on);
            add(used_[lines_[place].second], on);
        }
        for (std::size_t place = 0; place < arcs_.size(); ++place) {
            const Scores left = used_[arcs_[place].first], right = used_[arcs_[place].second];
            for (int lane = 0; lane < lanes; ++lane) {
                subgradients[place][lane] = float(int(left[lane] + right[lane]) - 1);
                lengths[lane] -= int(left[lane] & right[lane]);
            }
        }
        std::size_t place = arcs_.size();
        for (const LivePairing pairing : pairings_) {
            Floats paired, subgradient;
            for (int lane = 0; lane < lanes; ++lane) {
                const int live = pairing.live >> lane & 1;
                const int left = int(taken[pairing.left][lane]) & live;
                const int right = int(taken[pairing.right][lane]) & live;
                lengths[lane] += 2 * (left & right);
                paired[lane] = float(-right) - multipliers[place][lane] * float(left - right);
                subgradient[lane] = float(right - left) * (multipliers[pairing.row_arc][lane] +
                                                           multipliers[pairing.column_arc][lane]);
            }
            add(subgradients[pairing.row_arc], paired);
            add(subgradients[pairing.column_arc], paired);
            subgradients[place++] = subgradient;
        }
        for (const LivePairing exact : exact_pairings_)
            for (int lane = 0; lane < lanes; ++lane) {
                const int both = int(taken[exact.left][lane] & taken[exact.right][lane]);
                lengths[lane] += 2 * both;
                subgradients[exact.row_arc][lane] -= float(both);
                subgradients[exact.column_arc][lane] -= float(both);
            }
        for (const int exact : exact_places_) subgradients[exact] = {};
        return lengths;
    }

    // The rivals of a match share a line with it, or lie at the far end of an arc and do not pair.
    template <class Visit>
    void for_each_conflict_mass(const branch_and_bound::Batch& batch,
                                const std::vector<Integers>& mass, Visit visit) {
        costs_.assign(line_live_.size(), {});
        for (int place = 0; place < batch.size(); ++place) {
            add(costs_[lines_[place].first], mass[place]);
            add(costs_[lines_[place].second], mass[place]);
        }
        std::vector<Totals> against = costs_;
        for (const auto& [left, right] : arcs_) {
            add(against[left], costs_[right]);
            add(against[right], costs_[left]);
        }
        std::ranges::fill(shares_, Totals{});
        for (const auto* list : {&pairings_, &exact_pairings_})
            for (const LivePairing pairing : *list) {
                add(shares_[pairing.left_end], mass[pairing.right]);
                add(shares_[pairing.right_end], mass[pairing.left]);
            }
        for (int place = 0; place < batch.size(); ++place) {
            const auto [row, column] = lines_[place];
            const Totals paired = end_of_[place] < 0 ? Totals{} : shares_[end_of_[place]];
            Totals rivals;
            for (int lane = 0; lane < lanes; ++lane)
                rivals[lane] = against[row][lane] + against[column][lane] -
                               2 * (mass[place][lane] + paired[lane]);
            visit(place, rivals);
        }
    }

private:
    static constexpr int lanes = Shape::lanes;

    static int left_share(float multiplier, int refund) { return int(multiplier * float(refund)); }

    template <class Sum, class More> static void add(Sum& sum, const More more) {
        for (int lane = 0; lane < lanes; ++lane) sum[lane] += more[lane];
    }

    // Line 0 stands for the positions that the batch does not use.
    void find_lines(const branch_and_bound::Batch& batch) {
        line_of_row_.assign(problem_.instance().rows.size(), 0);
        line_of_column_.assign(problem_.instance().columns.size(), 0);
        line_live_.assign(batch.columns + 1, 0);
        lines_.resize(batch.size());
        for (int place = 0; place < batch.size(); ++place) {
            int& row = line_of_row_[batch.matches[place].row];
            if (!row) row = int(line_live_.size()), line_live_.push_back(0);
            const int column = line_of_column_[batch.matches[place].column] = batch.ranks[place];
            line_live_[row] |= batch.live[place];
            line_live_[column] |= batch.live[place];
            lines_[place] = {row, column};
        }
    }

    // An arc that has lost an end needs no multiplier: nothing can break its rule.
    void add_arcs(const Arcs& arcs, const std::vector<int>& line_of, int first_variable,
                  branch_and_bound::Model& model) {
        for (int arc = 0; arc < arcs.size(); ++arc) {
            const int left = line_of[arcs.left(arc)], right = line_of[arcs.right(arc)];
            const LaneMask whole = line_live_[left] & line_live_[right];
            if (!whole) continue;
            place_of_arc_[first_variable + arc] = int(arcs_.size());
            const bool is_exact = is_exact_[first_variable + arc];
            if (is_exact) exact_places_.push_back(int(arcs_.size()));
            arcs_.emplace_back(left, right);
            model.variables.push_back(first_variable + arc);
            model.matters.push_back(is_exact ? 0 : whole);
        }
    }

    int end_at(int place) {
        if (end_of_[place] < 0) end_of_[place] = int(ends_.size()), ends_.push_back(place);
        return end_of_[place];
    }

    void add_pairings(const branch_and_bound::Batch& batch, int left,
                      branch_and_bound::Model& model) {
        const int number = batch.numbers[left];
        for (int index = problem_.first_pairing(number); index < problem_.first_pairing(number + 1);
             ++index) {
            const Pairing pairing = problem_.pairings()[index];
            const int right = batch.place_of(pairing.right);
            const LaneMask live = right < 0 ? 0 : batch.live[left] & batch.live[right];
            if (!live) continue;
            const bool is_exact = is_exact_[pairing.row_arc] || is_exact_[pairing.column_arc];
            (is_exact ? exact_pairings_ : pairings_)
                .push_back({left, right, end_at(left), end_at(right),
                            place_of_arc_[pairing.row_arc], place_of_arc_[pairing.column_arc],
                            live});
            if (is_exact) continue;
            model.variables.push_back(problem_.arc_count() + index);
            model.matters.push_back(live);
        }
    }

    const Problem& problem_;
    std::vector<int> line_of_row_, line_of_column_, place_of_arc_;
    std::vector<std::uint8_t> is_exact_; // by arc
    std::vector<int> exact_places_;
    std::vector<LaneMask> line_live_;
    std::vector<std::pair<int, int>> lines_, arcs_; // the two lines of each match, and of each arc
    std::vector<LivePairing> pairings_, exact_pairings_;
    std::vector<Integers> in_units_;          // by arc
    std::vector<Totals> costs_;               // by line
    std::vector<int> ends_, end_of_;          // the matches that have a pairing, and back
    std::vector<Totals> shares_;              // by end
    std::vector<Scores> used_, capped_costs_; // by line
};

} // namespace core::lapcs
