#include "lapcs/nest/nesting.hpp"

namespace core::lapcs::nest {

std::optional<proofs::Nest> Nesting::propose(const Problem& problem,
                                             const corridors::Region& region, std::int64_t work) {
    const std::optional<Plan>& plan = problem.plan();
    if (!plan) return std::nullopt;
    Corridor corridor = plan->corridor_of(region.matches(problem.matches()));
    if (plan->count_states(corridor) / tuning::states_per_work > tuning::impatience * work)
        return std::nullopt;
    return proofs::Nest{plan->side(), plan->exact_arcs(), std::move(corridor.least),
                        std::move(corridor.most)};
}

std::shared_ptr<const corridors::States>
Nesting::states_of(const Problem& problem, const proofs::Nest& nest, std::size_t memory) {
    const std::optional<Plan>& plan = problem.plan();
    if (!plan || nest.side != plan->side() || nest.arcs != plan->exact_arcs()) return nullptr;
    const Corridor corridor{nest.least, nest.most};
    if (!plan->is_valid(corridor)) throw proofs::Garbled();
    const std::int64_t count = plan->count_states(corridor);
    if (count > tuning::most_states || std::size_t(count) * tuning::bytes_per_state > memory)
        return nullptr;
    return std::make_shared<corridors::States>(plan->states_of(corridor));
}

std::size_t Nesting::bytes_of_thread(const corridors::States& states) {
    // The ranges of widths are counted too, which matters little.
    std::size_t count = 1;
    for (std::size_t place = 0; place < states.size(); place += 2)
        count += states[place + 1] - states[place];
    return tuning::tables_per_thread * tuning::bytes_per_state * count;
}

corridors::Region Nesting::filtered(const Problem& problem, corridors::Region region,
                                    const proofs::Tariff& tariff, int target) {
    const Plan& plan = *problem.plan();
    if (tariff.unit > plan.unit()) throw proofs::Garbled();
    std::vector<Bond> bonds;
    corridors::Weighing weighing = problem.weigh(region, tariff, plan.exact_arcs(), bonds);
    Tables tables(plan, problem.board());
    tables.load(*region.states, region.matches(problem.matches()), bonds);
    for (int place = 0; place < region.size; ++place)
        tables.weight(place) = Score(weighing.weights[place]);
    const std::int64_t heaviest = tables.fill();
    const std::int64_t needed = std::int64_t{target} * tariff.unit - weighing.constant;
    region.states = std::make_shared<corridors::States>(tables.reaching(needed));
    int place = 0;
    region.drop(problem.matches(), [&](Match) { return tables.through(place++) < needed; });
    region.pricing = {std::move(weighing.prices),
                      float(double(heaviest + weighing.constant) / tariff.unit)};
    return region;
}

} // namespace core::lapcs::nest
