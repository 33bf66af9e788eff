#include "lapcs/region.hpp"

#include <numeric>

namespace core::lapcs {

Region make_region(const Instance& instance, std::vector<Match> matches,
                   std::size_t most_pairings) {
    std::vector<Pairing> pairings;
    std::size_t tried = 0;
    for (int left = 0; left < int(matches.size()); ++left)
        for (const Arcs::End row : instance.row_arcs.at(matches[left].row))
            for (const Arcs::End column : instance.column_arcs.at(matches[left].column)) {
                if (++tried > 20 * most_pairings || pairings.size() > most_pairings)
                    throw TooLarge();
                const Match far{row.partner, column.partner};
                if (!precedes(matches[left], far) ||
                    instance.rows[far.row] != instance.columns[far.column])
                    continue;
                const auto right = std::lower_bound(matches.begin() + left, matches.end(), far);
                if (right != matches.end() && *right == far)
                    pairings.push_back({left, int(right - matches.begin()), row.arc,
                                        instance.row_arcs.size() + column.arc});
            }
    std::vector<float> prices(instance.row_arcs.size() + instance.column_arcs.size(), 0.25f);
    prices.resize(prices.size() + pairings.size(), 0.5f);
    return {std::move(matches), std::move(pairings), Prices(std::move(prices))};
}

Region Region::restricted(const std::vector<std::uint8_t>& kept) const {
    Region part;
    part.matches.resize(size() + 1);
    std::vector<int> number(size());
    int count = 0;
    for (int index = 0; index < size(); ++index) {
        part.matches[number[index] = count] = matches[index];
        count += kept[index];
    }
    part.matches.resize(count);

    std::vector<int> places(arc_count());
    std::iota(places.begin(), places.end(), 0);
    for (int index = 0; index < int(pairings.size()); ++index) {
        const auto [left, right, row_arc, column_arc] = pairings[index];
        if (!kept[left] || !kept[right]) continue;
        part.pairings.push_back({number[left], number[right], row_arc, column_arc});
        places.push_back(arc_count() + index);
    }
    part.prices = prices.selected(places);
    part.parent_bound = parent_bound;
    return part;
}

} // namespace core::lapcs
