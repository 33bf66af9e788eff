#include "lapcs/problem.hpp"

#include "lapcs/alignment.hpp"

namespace core::lapcs {

Problem::Problem(const Instance& instance, std::vector<Match> matches, std::size_t most_pairings,
                 const Scoreboard& board)
    : instance_(instance), matches_(std::move(matches)) {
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
    constexpr float of_arc = 0.25, even_share = 0.5;
    std::vector<corridors::Price> prices;
    for (int variable = 0; variable < variable_count(); ++variable)
        prices.push_back({variable, variable < arc_count() ? of_arc : even_share});
    return prices;
}

void Problem::offer_repaired(const std::vector<Match>& chain, Scoreboard& board) const {
    board.offer(positions_of(repaired(instance_, chain).matches()));
}

} // namespace core::lapcs
