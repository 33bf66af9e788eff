// RFLCS as the branch and bound sees it; branch_and_bound/chain_problem.hpp describes the members.
#pragma once

#include "branch_and_bound/tuning.hpp"
#include "rflcs/frontier_dp.hpp"
#include "rflcs/parts.hpp"
#include "rflcs/relaxation.hpp"

namespace core::rflcs {

class Heuristic;

class Problem {
public:
    template <class Shape> using Relaxation = rflcs::Relaxation<Shape>;
    using Heuristic = rflcs::Heuristic;
    using NestedBound = void;
    static constexpr const branch_and_bound::tuning::ByProblem& tuning =
        branch_and_bound::tuning::rflcs;

    Problem(const Sequence& row_letters, std::vector<Match> matches)
        : row_letters_(row_letters), matches_(std::move(matches)),
          letter_count_(alphabet_size(row_letters)) {}

    const Sequence& row_letters() const { return row_letters_; }
    const std::vector<Match>& matches() const { return matches_; }
    int variable_count() const { return letter_count_; }
    std::vector<branch_and_bound::Multiplier> first_multipliers() const { return {}; }
    std::int64_t name_of(int variable) const { return variable; }

    branch_and_bound::LagrangianWeights weigh(const branch_and_bound::Region& region,
                                              const proofs::IntegerMultipliers& integers) const {
        branch_and_bound::LagrangianWeights lagrangian;
        std::vector<int> of_letter(letter_count_);
        for (const auto [letter, units] : integers.entries) {
            if (letter >= letter_count_) throw proofs::CorruptCheckpoint();
            lagrangian.constant += of_letter[letter] = units;
            lagrangian.multipliers.push_back({int(letter), float(units) / float(integers.unit)});
        }
        for (const Match match : region.matches(matches_))
            lagrangian.weights.push_back(
                std::max(0, integers.unit - of_letter[row_letters_[match.row]]));
        return lagrangian;
    }

    bool forbids(Match first, Match second) const {
        return row_letters_[first.row] == row_letters_[second.row];
    }

    void offer_repaired(std::vector<Match> chain, SharedState& shared) const {
        offer_without_repeats(row_letters_, std::move(chain), shared);
    }

    bool shortcut(const std::vector<Match>& live, std::int64_t visits, const Settings& settings,
                  SharedState& shared, const proofs::ProofLog& proof_log) const {
        if (solve_in_parts(row_letters_, live, settings, shared, proof_log)) return true;
        if (!solve_by_frontier_dp(row_letters_, live, visits, settings.memory / 4, shared))
            return visits >= least_relaxed_visits &&
                   !std::exchange(has_tried_relaxed_parts_, true) &&
                   solve_in_relaxed_parts(row_letters_, live, settings, shared, proof_log);
        proofs::Attempt attempt(proof_log);
        proofs::Writer steps = attempt.writer();
        steps.close(0, proofs::Step::frontier_dp);
        attempt.add(steps);
        attempt.finish(0);
        return true;
    }

private:
    // Relaxed parts may come to nothing, so they are tried once, and not on an easy instance.
    static constexpr std::int64_t least_relaxed_visits = 3'000'000;
    mutable bool has_tried_relaxed_parts_ = false;

    const Sequence& row_letters_;
    std::vector<Match> matches_;
    int letter_count_;
};

} // namespace core::rflcs
