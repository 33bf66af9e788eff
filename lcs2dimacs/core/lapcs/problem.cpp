#include "lapcs/problem.hpp"

#include "lapcs/alignment.hpp"

namespace core::lapcs {
namespace {

constexpr float even_share = 0.5;

// Whether over a third of the arcs lie directly around another.
bool is_stacked(const Arcs& arcs) {
    int stacked = 0;
    for (int arc = 0; arc < arcs.size(); ++arc)
        stacked += arcs.joins(arcs.left(arc) + 1, arcs.right(arc) - 1);
    return 3 * stacked > arcs.size();
}

} // namespace

Problem::Problem(const Instance& instance, std::vector<Match> matches, int longest,
                 std::size_t most_pairings, const SharedState& shared)
    : instance_(instance), shared_(shared), matches_(std::move(matches)),
      parse_tree_(nested_dp::ParseTree::of(instance, longest)),
      has_helices_(is_stacked(instance.row_arcs) || is_stacked(instance.column_arcs)) {
    constexpr std::size_t most_tries_per_pairing = 20;
    std::size_t tried = 0;
    for (auto left = matches_.begin(); left != matches_.end(); ++left) {
        for (const Arcs::End row : instance.row_arcs.at(left->row))
            for (const Arcs::End column : instance.column_arcs.at(left->column)) {
                if (++tried > most_tries_per_pairing * most_pairings ||
                    pairings_.size() > most_pairings || shared.stopped())
                    throw TooLarge();
                const Match far{row.partner, column.partner};
                if (!precedes(*left, far) || instance.rows[far.row] != instance.columns[far.column])
                    continue;
                const auto right = std::lower_bound(left, matches_.end(), far);
                if (right != matches_.end() && *right == far)
                    pairings_.push_back({int(right - matches_.begin()), row.arc,
                                         instance.row_arcs.size() + column.arc});
            }
        first_pairing_.push_back(int(pairings_.size()));
    }
}

std::vector<branch_and_bound::Multiplier> Problem::first_multipliers() const {
    constexpr float of_arc = 0.25;
    std::vector<branch_and_bound::Multiplier> multipliers;
    for (int variable = 0; variable < variable_count(); ++variable)
        multipliers.push_back({variable, variable < arc_count() ? of_arc : even_share});
    return multipliers;
}

branch_and_bound::LagrangianWeights
Problem::weigh(const branch_and_bound::Region& region,
               const proofs::IntegerMultipliers& integers) const {
    std::vector<nested_dp::ExactPairing> none;
    return weigh(region, integers, {}, none);
}

branch_and_bound::LagrangianWeights
Problem::weigh(const branch_and_bound::Region& region, const proofs::IntegerMultipliers& integers,
               std::span<const int> exact_arcs,
               std::vector<nested_dp::ExactPairing>& exact_pairings) const {
    branch_and_bound::LagrangianWeights lagrangian;
    std::vector<std::int64_t> of_arc(arc_count());
    for (const auto [name, units] : integers.entries) {
        if (name >= arc_count()) break;
        lagrangian.constant += of_arc[name] = units;
        lagrangian.multipliers.push_back({int(name), float(units) / float(integers.unit)});
    }
    std::vector<int> members;
    bits::for_each(region.members.data(), region.words(),
                   [&](int member) { members.push_back(member); });
    std::vector<std::int64_t>& weights = lagrangian.weights;
    weights.assign(members.size(), integers.unit);
    for (std::size_t place = 0; place < members.size(); ++place) {
        const int match = members[place];
        for (const Arcs::End end : instance_.row_arcs.at(matches_[match].row))
            weights[place] -= of_arc[end.arc];
        for (const Arcs::End end : instance_.column_arcs.at(matches_[match].column))
            weights[place] -= of_arc[instance_.row_arcs.size() + end.arc];
        for (int index = first_pairing(match); index < first_pairing(match + 1); ++index) {
            const Pairing pairing = pairings_[index];
            if (!bits::test(region.members.data(), pairing.right)) continue;
            const std::int64_t refund = of_arc[pairing.row_arc] + of_arc[pairing.column_arc];
            const auto right = std::ranges::lower_bound(members, pairing.right) - members.begin();
            if (std::ranges::binary_search(exact_arcs, pairing.row_arc) ||
                std::ranges::binary_search(exact_arcs, pairing.column_arc)) {
                exact_pairings.push_back({int(place), int(right), refund});
                continue;
            }
            const int variable = arc_count() + index;
            const auto left = std::min<std::int64_t>(refund, integers.units_of(name_of(variable)));
            weights[place] += left;
            weights[right] += refund - left;
            lagrangian.multipliers.push_back(
                {variable, refund ? float(left) / refund : even_share});
        }
        weights[place] = std::max<std::int64_t>(weights[place], 0);
    }
    return lagrangian;
}

void Problem::offer_repaired(const std::vector<Match>& chain, SharedState& shared) const {
    shared.offer(positions_of(repaired(instance_, chain).matches()));
}

} // namespace core::lapcs
