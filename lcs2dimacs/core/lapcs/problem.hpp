// LAPCS as the branch and bound sees it; branch_and_bound/chain_problem.hpp describes the members.
#pragma once

#include "branch_and_bound/region.hpp"
#include "branch_and_bound/tuning.hpp"
#include "lapcs/nested_dp/parse_tree.hpp"
#include "proofs/proof_log.hpp"

namespace core::lapcs {

template <class Shape> class Relaxation;
class Heuristic;
namespace nested_dp {
struct NestedBound;
}

// Two matches whose positions an arc joins in both sequences.
struct Pairing {
    int right;               // the later match; the earlier one lists the pairing
    int row_arc, column_arc; // the numbers of their multipliers
};

// Multipliers are numbered by row arc, then by column arc, then by pairing.
class Problem {
public:
    template <class Shape> using Relaxation = lapcs::Relaxation<Shape>;
    using Heuristic = lapcs::Heuristic;
    using NestedBound = nested_dp::NestedBound;
    static constexpr const branch_and_bound::tuning::ByProblem& tuning =
        branch_and_bound::tuning::lapcs;

    // Throws TooLarge past `most_pairings`, and if stopped. No chain is longer than `longest`.
    Problem(const Instance& instance, std::vector<Match> matches, int longest,
            std::size_t most_pairings, const SharedState& shared);

    const Instance& instance() const { return instance_; }
    const SharedState& shared() const { return shared_; }
    const std::vector<Match>& matches() const { return matches_; }
    const std::optional<nested_dp::ParseTree>& parse_tree() const { return parse_tree_; }

    const std::vector<Pairing>& pairings() const { return pairings_; }
    int first_pairing(int match) const { return first_pairing_[match]; }
    int arc_count() const { return instance_.row_arcs.size() + instance_.column_arcs.size(); }

    int variable_count() const { return arc_count() + int(pairings_.size()); }
    std::vector<branch_and_bound::Multiplier> first_multipliers() const;

    // A pairing is named by its two arcs, since its number depends on the matches.
    std::int64_t name_of(int variable) const {
        if (variable < arc_count()) return variable;
        const Pairing pairing = pairings_[variable - arc_count()];
        const std::int64_t rows = instance_.row_arcs.size(), columns = instance_.column_arcs.size();
        return arc_count() + pairing.row_arc * columns + pairing.column_arc - rows;
    }
    branch_and_bound::LagrangianWeights weigh(const branch_and_bound::Region& region,
                                              const proofs::IntegerMultipliers& integers) const;

    // This overload lists the pairings of some arcs instead of sharing them out.
    branch_and_bound::LagrangianWeights
    weigh(const branch_and_bound::Region& region, const proofs::IntegerMultipliers& integers,
          std::span<const int> exact_arcs,
          std::vector<nested_dp::ExactPairing>& exact_pairings) const;

    bool forbids(Match first, Match second) const {
        return instance_.row_arcs.joins(first.row, second.row) !=
               instance_.column_arcs.joins(first.column, second.column);
    }

    bool has_helices() const { return has_helices_; }

    void offer_repaired(const std::vector<Match>& chain, SharedState& shared) const;

    // Arcs tie a molecule's domains together, so there are no independent parts to look for.
    bool shortcut(const std::vector<Match>&, std::int64_t, const Settings&, SharedState&,
                  const proofs::ProofLog&) const {
        return false;
    }

private:
    const Instance& instance_;
    const SharedState& shared_;
    std::vector<Match> matches_;
    std::optional<nested_dp::ParseTree> parse_tree_;
    bool has_helices_;
    std::vector<Pairing> pairings_;
    std::vector<int> first_pairing_{0};
};

} // namespace core::lapcs
