// Heaviest chains of a batch, over its links. A subgradient solver asks for them at every step.
#pragma once

#include "branch_and_bound/links.hpp"
#include "branch_and_bound/multipliers.hpp"
#include "branch_and_bound/tuning.hpp"
#include "proofs/steps.hpp"

namespace core::branch_and_bound {

// Holds the scratch space of one thread. The batch, its model and the weights are the subgradient
// solver's.
template <class Problem, class Shape> class LinkedChains {
public:
    using Score = typename Shape::Score;
    using Scores = typename Shape::Scores;
    using Relaxation = typename Problem::template Relaxation<Shape>;
    static constexpr proofs::Step filter_step = proofs::Step::filter;
    static constexpr const tuning::StepRule& step_rule = Problem::tuning.step_rule;

    LinkedChains(const Problem&, const Batch& batch, const Model& model, const Relaxation&,
                 const std::vector<Scores>& weights)
        : batch_(batch), model_(model), weights_(weights) {}

    void load(std::span<const Region>) {
        links_.build(batch_, model_.classes, sizeof(Scores));
        visits_.resize(batch_.size() + 1);
        scores_.resize(links_.cells.size());
        gains_.resize(links_.cells.size());
    }

    std::int64_t visits_of_pass() const { return batch_.size(); }

    void score() { kernel().score(tables()); }

    // The rest comes after `score`.

    const Scores& heaviest() const { return scores_.back(); }

    // Counts one heaviest chain of each lane: by class in `taken`, and by place in `uses` unless
    // that is null. Lists the classes that it met.
    void trace(Scores* taken, Scores* uses, std::vector<int>& visited) {
        const int count = kernel().trace(tables(), visits_.data());
        kernel().count(visits_.data(), count, links_.class_at.data(), taken);
        if (uses) kernel().count(visits_.data(), count, links_.place_at.data(), uses);
        visited.resize(count);
        for (int visit = 0; visit < count; ++visit)
            visited[visit] = links_.class_at[visits_[visit].traceback_cell];
    }

    // Returns one heaviest chain, ascending.
    std::vector<Match> chain(int lane) const {
        std::vector<Match> matches;
        Score wanted = heaviest()[lane];
        for (int place = batch_.size() - 1; place >= 0; --place) {
            const int cell = links_.cell_of[place];
            if (scores_[cell][lane] != wanted || !(gains_[cell] >> lane & 1)) continue;
            if (!matches.empty() && !precedes(batch_.matches[place], matches.back())) continue;
            matches.push_back(batch_.matches[place]);
            wanted -= weights_[model_.classes[place]][lane];
        }
        std::ranges::reverse(matches);
        return matches;
    }

    // Clears from each match's mask the lanes in which no chain through it weighs `least`.
    void filter(const Scores& least, std::vector<LaneMask>& masks) {
        through_.assign(links_.cells.size(), {});
        kernel().weigh_through(tables(), through_.data());
        kernel().filter(through_.data(), links_.cell_of.data(), least, batch_.size(), masks.data());
    }

    // Call `filter` before the next two.
    Score through(int place, int lane) const { return through_[links_.cell_of[place]][lane]; }
    std::shared_ptr<const States> states() const { return nullptr; }

private:
    static const ChainKernel<Shape>& kernel() {
        if constexpr (Shape::lanes == 1)
            return kernels().single;
        else
            return kernels().wide;
    }

    ChainTables<Shape> tables() {
        return {links_.cells.data(),
                links_.traceback_cells.data(),
                int(links_.cells.size()),
                batch_.size(),
                weights_.data(),
                scores_.data(),
                gains_.data()};
    }

    const Batch& batch_;
    const Model& model_;
    const std::vector<Scores>& weights_; // by class
    Links links_;
    std::vector<Scores> scores_, through_; // by cell
    std::vector<LaneMask> gains_;
    std::vector<Visit> visits_;
};

} // namespace core::branch_and_bound
