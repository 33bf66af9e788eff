// Lowers the Lagrangian bounds of a batch of regions by the subgradient method with Polyak steps,
// and filters their matches by reduced cost.
//
// For any multipliers, the relaxation gives each match a weight and names a constant, such that no
// solution is longer than the weight of its matches plus the constant. Its matches form a chain,
// so the heaviest chain bounds a region, and the heaviest through a match all solutions with it.
// Weights are integers, `unit` standing for a length of 1, so no proof hangs on rounding.
#pragma once

#include <limits>
#include <utility>

#include "base/shared_state.hpp"
#include "branch_and_bound/linked_chains.hpp"
#include "common/wide.hpp"

namespace core::branch_and_bound {

// Only the lanes are wide enough to need a copy of their loops for AVX-512.
template <class Shape> auto over_lanes(const auto& loop) {
    if constexpr (Shape::lanes > 1)
        return cpu::widest(loop);
    else
        return cpu::wide(loop);
}

struct Descent {
    int steps;
    double step_factor; // the share of the gap to the target that a step aims to close
    int target;
};

// Holds the scratch space of one thread. scheduler.hpp describes `Problem`.
template <class Problem, class Shape, class Chains = LinkedChains<Problem, Shape>>
class SubgradientSolver {
public:
    using Score = typename Shape::Score;
    using Scores = typename Shape::Scores;
    using Relaxation = typename Chains::Relaxation;

    explicit SubgradientSolver(const Problem& problem)
        : problem_(problem), relaxation_(problem), multipliers_(problem.variable_count()),
          chains_(problem, batch_, model_, relaxation_, weights_) {}
    SubgradientSolver(const SubgradientSolver&) = delete;

    void set_unit(int unit) { unit_ = unit; }

    void load(std::span<const Region> regions) {
        batch_.gather(regions, problem_.matches());
        relaxation_.prepare(batch_, model_);
        chains_.load(regions);
        multipliers_.load(regions, model_);
        weights_.resize(std::max(1, model_.class_count)); // a resumed region may be empty
        taken_.assign(model_.class_count, {});
        subgradients_.resize(model_.variables.size());
        visits_ += tuning::passes_of_loading * visits_of_pass();
    }

    // Moves the multipliers towards bounds below the target, and returns the lanes that still reach
    // it. Chains that may beat the best solution are offered on the way.
    LaneMask descend(const Descent& descent, SharedState& shared) {
        uses_.assign(batch_.size(), {});
        repaired_ = {};
        int step = 0;
        const LaneMask left_open = over_lanes<Shape>([&] {
            for (;; ++step) {
                evaluate();
                const LaneMask open = reaching(descent.target);
                if (!open || step == descent.steps || shared.stopped()) return open;
                move_multipliers(descent, step, open, shared);
            }
        });
        const std::int64_t passes = tuning::passes_of_loading + step + 1;
        shared.count_work(tuning::work_of_visit * double(passes * visits_of_pass()));
        return left_open;
    }

    // The work done since the last call, in visits to a match.
    std::int64_t take_visits() { return std::exchange(visits_, 0); }

    // The rest describes the last descent.

    const Batch& batch() const { return batch_; }
    Relaxation& relaxation() { return relaxation_; }
    DualSolution dual(int lane) {
        return {multipliers_.of_lane(lane, model_), float(bound(lane)), repaired_[lane]};
    }
    proofs::IntegerMultipliers integers(int lane) const {
        proofs::IntegerMultipliers used{
            unit_, std::vector<proofs::IntegerMultipliers::Entry>(model_.variables.size() + 1),
            Chains::filter_step};
        auto next = used.entries.begin();
        relaxation_.for_each_integer(multipliers_.values(), unit_, lane, [&](int place, int units) {
            *next = {problem_.name_of(model_.variables[place]), units};
            next += units != 0;
        });
        used.entries.erase(next, used.entries.end());
        if (!std::ranges::is_sorted(used.entries, {}, &proofs::IntegerMultipliers::Entry::name))
            std::ranges::sort(used.entries, {}, &proofs::IntegerMultipliers::Entry::name);
        return used;
    }
    double bound(int lane) const { return in_lengths(chains_.heaviest()[lane], lane); }
    std::int64_t whole_bound() const
        requires(Shape::lanes == 1)
    {
        return in_units(chains_.heaviest()[0], 0) / unit_;
    }

    // How often a match was on the heaviest chain, but for the first steps.
    const Scores& uses(int place) const { return uses_[place]; }

    // For each match, the lanes in which it may lie on a solution of length `target`.
    std::vector<LaneMask> filter(int target) {
        std::vector<LaneMask> masks = batch_.live;
        chains_.filter(needed(target), masks);
        visits_ += visits_of_pass();
        return masks;
    }

    // This comes after `filter`.
    double bound_through(int place, int lane) const {
        return in_lengths(chains_.through(place, lane), lane);
    }

    // For a single region: the part that may hold a solution of length `target`.
    Region part_reaching(int target) { return part_of(filter(target)); }
    Region part_of(const std::vector<LaneMask>& filtered) {
        Region part = std::move(batch_.regions(filtered)[0]);
        part.dual = dual(0);
        part.states = chains_.states();
        return part;
    }

    // Returns one heaviest chain, ascending.
    std::vector<Match> chain(int lane) const { return chains_.chain(lane); }

    std::int64_t visits_of_pass() const {
        const int visits_of_multiplier = Shape::lanes == 1 ? 1 : tuning::visits_of_wide_multiplier;
        return chains_.visits_of_pass() + visits_of_multiplier * std::ssize(subgradients_) + 1;
    }

private:
    std::int64_t in_units(Score score, int lane) const {
        return std::int64_t(score) + constant_[lane];
    }
    double in_lengths(Score score, int lane) const { return double(in_units(score, lane)) / unit_; }

    // The score that a chain needs. One that hit the ceiling may be any higher, and so passes.
    Scores needed(int target) const {
        constexpr std::int64_t ceiling = std::numeric_limits<Score>::max() >> (Shape::lanes == 1);
        Scores scores;
        for (int lane = 0; lane < Shape::lanes; ++lane)
            scores[lane] = Score(std::clamp<std::int64_t>(
                std::int64_t{target} * unit_ - constant_[lane], 0, ceiling));
        return scores;
    }

    LaneMask reaching(int target) const {
        const Scores least = needed(target);
        LaneMask open = 0;
        for (int lane = 0; lane < batch_.lanes; ++lane)
            open |= LaneMask{chains_.heaviest()[lane] >= least[lane]} << lane;
        return open;
    }

    void evaluate() {
        constant_ = relaxation_.weigh(multipliers_.values(), unit_, weights_.data());
        chains_.score();
        visits_ += visits_of_pass();
    }

    void move_multipliers(const Descent& descent, int step, LaneMask open, SharedState& shared) {
        const bool counts = step >= tuning::first_counted_step;
        chains_.trace(taken_.data(), counts ? uses_.data() : nullptr, visited_);
        const auto lengths = relaxation_.find_subgradients(multipliers_.values(), taken_.data(),
                                                           visited_, subgradients_.data());
        for (const int visited : visited_) taken_[visited] = {};

        // Steps shrink towards the end, where the multipliers should settle.
        const double step_factor =
            descent.step_factor * (tuning::taper_start - double(step) / descent.steps);
        const float newest_share = 1 / float(std::max(1, step + 1 - descent.steps / 2));
        typename Shape::Floats fall{};
        for (int lane = 0; lane < batch_.lanes; ++lane) {
            if (lengths[lane] > shared.length()) offer(lane, shared);
            repaired_[lane] += (float(lengths[lane]) - repaired_[lane]) * newest_share;
            const double gap = bound(lane) - descent.target + tuning::gap_offset;
            fall[lane] = open >> lane & 1 ? float(step_factor * gap) : 0;
        }
        multipliers_.step(subgradients_.data(), step ? float(Chains::step_rule.deflection) : 0,
                          fall);
    }

    [[gnu::noinline]] void offer(int lane, SharedState& shared) const {
        problem_.offer_repaired(chain(lane), shared);
    }

    const Problem& problem_;
    Relaxation relaxation_;
    Batch batch_;
    Model model_;
    Multipliers<Shape> multipliers_;
    int unit_ = tuning::single_unit;
    std::vector<Scores> weights_, taken_; // by class
    Chains chains_;
    std::vector<Scores> uses_; // by place
    std::vector<int> visited_; // the classes of the last chains
    std::vector<typename Shape::Floats> subgradients_;
    typename Shape::Totals constant_{};
    typename Shape::Floats repaired_{}; // the mean of the later half of the steps
    std::int64_t visits_ = 0;
};

} // namespace core::branch_and_bound
