#include "lapcs/nested_dp/nested_bound.hpp"

namespace core::lapcs::nested_dp {
namespace {

std::size_t bytes_of_tables(std::int64_t states) {
    const double in_blocks =
        tuning::most_cells_of_block + tuning::share_beside_block * double(states);
    return std::size_t(tuning::bytes_per_state * std::min(double(states), in_blocks));
}

} // namespace

std::optional<proofs::NestedArcs> NestedBound::propose(const Problem& problem,
                                                       const branch_and_bound::Region& region,
                                                       std::int64_t visits) {
    const std::optional<ParseTree>& parse_tree = problem.parse_tree();
    if (!parse_tree) return std::nullopt;
    Corridor corridor = parse_tree->corridor_of(region.matches(problem.matches()));
    if (parse_tree->count_states(corridor) / tuning::states_per_visit >
        tuning::visit_ratio_of_first_filter * visits)
        return std::nullopt;
    return proofs::NestedArcs{parse_tree->side(), parse_tree->exact_arcs(),
                              std::move(corridor.least), std::move(corridor.most)};
}

std::shared_ptr<const branch_and_bound::States>
NestedBound::states_of(const Problem& problem, const proofs::NestedArcs& nested_arcs,
                       std::size_t memory) {
    const std::optional<ParseTree>& parse_tree = problem.parse_tree();
    if (!parse_tree || nested_arcs.side != parse_tree->side() ||
        nested_arcs.arcs != parse_tree->exact_arcs())
        return nullptr;
    const Corridor corridor{nested_arcs.least, nested_arcs.most};
    if (!parse_tree->is_valid(corridor)) throw proofs::CorruptCheckpoint();
    const std::int64_t count = parse_tree->count_states(corridor);
    if (count > tuning::most_states || bytes_of_tables(count) > memory) return nullptr;
    return std::make_shared<branch_and_bound::States>(parse_tree->states_of(corridor));
}

std::size_t NestedBound::bytes_of_thread(const branch_and_bound::States& states) {
    // The ranges of widths are counted too, which matters little.
    std::int64_t count = 1;
    for (std::size_t place = 0; place < states.size(); place += 2)
        count += states[place + 1] - states[place];
    return bytes_of_tables(count);
}

branch_and_bound::Region NestedBound::filtered(const Problem& problem,
                                               branch_and_bound::Region region,
                                               const proofs::IntegerMultipliers& integers,
                                               int target) {
    const ParseTree& parse_tree = *problem.parse_tree();
    if (integers.unit > parse_tree.unit()) throw proofs::CorruptCheckpoint();
    std::vector<ExactPairing> exact_pairings;
    branch_and_bound::LagrangianWeights lagrangian =
        problem.weigh(region, integers, parse_tree.exact_arcs(), exact_pairings);
    Tables tables(parse_tree, problem.shared());
    tables.load(*region.states, region.matches(problem.matches()), exact_pairings);
    for (int place = 0; place < region.size; ++place)
        tables.weight(place) = Score(lagrangian.weights[place]);
    const std::int64_t heaviest = tables.fill();
    const std::int64_t needed = std::int64_t{target} * integers.unit - lagrangian.constant;
    region.states = std::make_shared<branch_and_bound::States>(tables.reaching(needed));
    int place = 0;
    region.drop(problem.matches(), [&](Match) { return tables.through(place++) < needed; });
    region.dual = {std::move(lagrangian.multipliers),
                   float(double(heaviest + lagrangian.constant) / integers.unit)};
    return region;
}

} // namespace core::lapcs::nested_dp
