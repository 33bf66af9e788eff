// Heaviest chains of one region that keep the rule of the exact arcs, in the form that a pricer
// asks for. corridors/linked_chains.hpp describes the members.
#pragma once

#include "lapcs/nest/tables.hpp"
#include "lapcs/nest/tuning.hpp"
#include "lapcs/relaxation.hpp"

namespace core::lapcs::nest {

class Chains {
public:
    using Scores = corridors::Single::Scores;
    static constexpr proofs::Step filter_step = proofs::Step::nested_filter;
    static constexpr const corridors::tuning::Stepping& stepping = tuning::stepping;

    struct Relaxation : lapcs::Relaxation<corridors::Single> {
        explicit Relaxation(const Problem& problem)
            : lapcs::Relaxation<corridors::Single>(problem, problem.plan()->exact_arcs()) {}
    };

    Chains(const Problem& problem, const corridors::Batch& batch, const corridors::Model&,
           const Relaxation& relaxation, const std::vector<Scores>& weights)
        : batch_(batch), relaxation_(relaxation), weights_(weights),
          tables_(*problem.plan(), problem.board()) {}

    void load(std::span<const corridors::Region> one) {
        std::vector<Bond> bonds;
        for (const auto& bond : relaxation_.bonds()) bonds.push_back({bond.left, bond.right});
        tables_.load(*one[0].states, batch_.matches, bonds);
    }

    std::int64_t work_of_pass() const {
        return batch_.size() / tuning::matches_per_work +
               tables_.vectors_of_pass() / tuning::vectors_per_work;
    }

    void score() {
        for (int place = 0; place < batch_.size(); ++place)
            tables_.weight(place) = Score(weights_[place][0]);
        for (int bond = 0; bond < std::ssize(relaxation_.bonds()); ++bond)
            tables_.refund(bond) = Score(relaxation_.earnings_of(relaxation_.bonds()[bond], 0));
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

    void filter(const Scores& least, std::vector<corridors::LaneMask>& masks) {
        states_ = std::make_shared<corridors::States>(tables_.reaching(std::int64_t(least[0])));
        for (int place = 0; place < batch_.size(); ++place)
            masks[place] = tables_.through(place) >= least[0];
    }

    std::shared_ptr<const corridors::States> states() const { return states_; }

private:
    const corridors::Batch& batch_;
    const Relaxation& relaxation_;
    const std::vector<Scores>& weights_; // by place
    Tables tables_;
    Scores heaviest_{};
    std::shared_ptr<const corridors::States> states_;
};

} // namespace core::lapcs::nest
