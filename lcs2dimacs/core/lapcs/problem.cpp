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
                 std::size_t most_pairings, const Scoreboard& board)
    : instance_(instance), board_(board), matches_(std::move(matches)),
      plan_(nest::Plan::of(instance, longest)),
      has_helices_(is_stacked(instance.row_arcs) || is_stacked(instance.column_arcs)) {
    constexpr std::size_t most_tries_per_pairing = 20;
    std::size_t tried = 0;
    for (auto left = matches_.begin(); left != matches_.end(); ++left) {
        for (const Arcs::End row : instance.row_arcs.at(left->row))
            for (const Arcs::End column : instance.column_arcs.at(left->column)) {
                if (++tried > most_tries_per_pairing * most_pairings ||
                    pairings_.size() > most_pairings || board.stopped())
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

std::vector<corridors::Price> Problem::first_prices() const {
    constexpr float of_arc = 0.25;
    std::vector<corridors::Price> prices;
    for (int variable = 0; variable < variable_count(); ++variable)
        prices.push_back({variable, variable < arc_count() ? of_arc : even_share});
    return prices;
}

corridors::Weighing Problem::weigh(const corridors::Region& region,
                                   const proofs::Tariff& tariff) const {
    std::vector<nest::Bond> none;
    return weigh(region, tariff, {}, none);
}

corridors::Weighing Problem::weigh(const corridors::Region& region, const proofs::Tariff& tariff,
                                   std::span<const int> exact_arcs,
                                   std::vector<nest::Bond>& bonds) const {
    corridors::Weighing weighing;
    std::vector<std::int64_t> of_arc(arc_count());
    for (const auto [name, units] : tariff.charges) {
        if (name >= arc_count()) break;
        weighing.constant += of_arc[name] = units;
        weighing.prices.push_back({int(name), float(units) / float(tariff.unit)});
    }
    std::vector<int> members;
    bits::for_each(region.members.data(), region.words(), [&](int own) { members.push_back(own); });
    std::vector<std::int64_t>& weights = weighing.weights;
    weights.assign(members.size(), tariff.unit);
    for (std::size_t place = 0; place < members.size(); ++place) {
        const int match = members[place];
        for (const Arcs::End end : instance_.row_arcs.at(matches_[match].row))
            weights[place] -= of_arc[end.arc];
        for (const Arcs::End end : instance_.column_arcs.at(matches_[match].column))
            weights[place] -= of_arc[instance_.row_arcs.size() + end.arc];
        for (int index = first_pairing(match); index < first_pairing(match + 1); ++index) {
            const Pairing pairing = pairings_[index];
            if (!bits::test(region.members.data(), pairing.right)) continue;
            const std::int64_t earnings = of_arc[pairing.row_arc] + of_arc[pairing.column_arc];
            const auto right = std::ranges::lower_bound(members, pairing.right) - members.begin();
            if (std::ranges::binary_search(exact_arcs, pairing.row_arc) ||
                std::ranges::binary_search(exact_arcs, pairing.column_arc)) {
                bonds.push_back({int(place), int(right), earnings});
                continue;
            }
            const int variable = arc_count() + index;
            const auto left = std::min<std::int64_t>(earnings, tariff.units_of(name_of(variable)));
            weights[place] += left;
            weights[right] += earnings - left;
            weighing.prices.push_back({variable, earnings ? float(left) / earnings : even_share});
        }
        weights[place] = std::max<std::int64_t>(weights[place], 0);
    }
    return weighing;
}

void Problem::offer_repaired(const std::vector<Match>& chain, Scoreboard& board) const {
    board.offer(positions_of(repaired(instance_, chain).matches()));
}

} // namespace core::lapcs
