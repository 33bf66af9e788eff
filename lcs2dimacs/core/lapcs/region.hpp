// A subproblem: the matches that may still be used, with the prices of its Lagrangian bound.
//
// Both ends of an arc are matched only if it is paired with an arc of the other sequence:
//     x(left) + x(right) - (pairings of the arc) <= 1.
// Each arc has a price for that. A pairing earns the prices of its two arcs, and needs both its
// matches, so its earnings may be shared between them in any way. A match then weighs 1, less the
// prices of the arcs at its positions, plus its shares; no solution is longer than the heaviest
// chain plus all prices.
#pragma once

#include "lapcs/instance.hpp"
#include "prices.hpp"

namespace core::lapcs {

struct Pairing {
    int left, right;         // matches
    int row_arc, column_arc; // their places among the prices
};

struct Region {
    std::vector<Match> matches; // ascending
    std::vector<Pairing> pairings;
    Prices prices; // of the row arcs, then the column arcs, then each pairing's left share

    double parent_bound = 0;

    int size() const { return int(matches.size()); }
    int arc_count() const { return prices.size() - int(pairings.size()); }
    std::size_t bytes() const {
        return matches.size() * sizeof(Match) + pairings.size() * sizeof(Pairing) +
               2 * sizeof(float) * prices.size();
    }

    // The part whose matches have a set flag.
    Region restricted(const std::vector<std::uint8_t>& kept) const;
};

// Throws TooLarge past `most_pairings`.
Region make_region(const Instance& instance, std::vector<Match> matches, std::size_t most_pairings);

} // namespace core::lapcs
