// Heaviest chains of one region that keep the rule of the exact arcs, in the form that a
// subgradient solver asks for. branch_and_bound/linked_chains.hpp describes the members.
#pragma once

#include "lapcs/nested_dp/tables.hpp"
#include "lapcs/nested_dp/tuning.hpp"
#include "lapcs/relaxation.hpp"

namespace core::lapcs::nested_dp {

class Chains {
public:
    using Scores = branch_and_bound::Single::Scores;
    static constexpr proofs::Step filter_step = proofs::Step::nested_filter;
    static constexpr const branch_and_bound::tuning::StepRule& step_rule = tuning::step_rule;

    struct Relaxation : lapcs::Relaxation<branch_and_bound::Single> {
        explicit Relaxation(const Problem& problem)
            : lapcs::Relaxation<branch_and_bound::Single>(problem,
                                                          problem.parse_tree()->exact_arcs()) {}
    };

    Chains(const Problem& problem, const branch_and_bound::Batch& batch,
           const branch_and_bound::Model&, const Relaxation& relaxation,
           const std::vector<Scores>& weights)
        : batch_(batch), relaxation_(relaxation), weights_(weights),
          tables_(*problem.parse_tree(), problem.shared()) {}

    void load(std::span<const branch_and_bound::Region> one) {
        std::vector<ExactPairing> exact_pairings;
        for (const auto& exact : relaxation_.exact_pairings())
            exact_pairings.push_back({exact.left, exact.right});
        tables_.load(*one[0].states, batch_.matches, exact_pairings);
    }

    std::int64_t visits_of_pass() const {
        return batch_.size() / tuning::matches_per_visit +
               tables_.vectors_of_pass() / tuning::vectors_per_visit;
    }

    void score() {
        for (int place = 0; place < batch_.size(); ++place)
            tables_.weight(place) = Score(weights_[place][0]);
        for (int exact = 0; exact < std::ssize(relaxation_.exact_pairings()); ++exact)
            tables_.refund(exact) =
                Score(relaxation_.refund_of(relaxation_.exact_pairings()[exact], 0));
        heaviest_[0] = tables_.fill();
    }

    const Scores& heaviest() const { return heaviest_; }

    void trace(Scores* taken, Scores* uses, std::vector<int>& visited) const {
        visited = tables_.chain();
        for (const int place : visited) {
            ++taken[place][0];
            if (uses) ++uses[place][0];
        }
    }

    std::vector<Match> chain(int) const {
        std::vector<Match> matches;
        for (const int place : tables_.chain()) matches.push_back(batch_.matches[place]);
        std::ranges::sort(matches);
        return matches;
    }

    void filter(const Scores& least, std::vector<branch_and_bound::LaneMask>& masks) {
        states_ =
            std::make_shared<branch_and_bound::States>(tables_.reaching(std::int64_t(least[0])));
        for (int place = 0; place < batch_.size(); ++place)
            masks[place] = tables_.through(place) >= least[0];
    }

    std::shared_ptr<const branch_and_bound::States> states() const { return states_; }

private:
    const branch_and_bound::Batch& batch_;
    const Relaxation& relaxation_;
    const std::vector<Scores>& weights_; // by place
    mutable Tables tables_;              // reading a chain may compute its blocks again
    Scores heaviest_{};
    std::shared_ptr<const branch_and_bound::States> states_;
};

} // namespace core::lapcs::nested_dp
