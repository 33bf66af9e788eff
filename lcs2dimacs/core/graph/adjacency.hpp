// The graph of matches. No edge is stored: a row of adjacency is derived from the positions.
#pragma once

#include <memory>
#include <string>

#include "base/sequence.hpp"

namespace core {

// coordinates[s][v] is the position of vertex v in sequence s. Vertices ascend lexicographically.
using Coordinates = std::vector<std::vector<int>>;

// What a problem variant forbids, beyond the crossing of matches.
class Rule {
public:
    virtual ~Rule() = default;
    // Clears the flag of each vertex that the rule forbids beside `vertex`.
    virtual void strike(const Coordinates& at, int vertex, std::uint8_t* compatible) const = 0;
    // Takes the forbidden pairs out of the numbers of vertices that do not cross each vertex.
    // Only for two sequences.
    virtual void discount(const Coordinates& at, std::vector<int>& degrees) const = 0;
};

// For each of `vertices`, adds `sign` times the number of the others that it does not cross.
// For two sequences, in O(V log V).
void count_uncrossed(const Coordinates& at, std::span<const int> vertices, int sign,
                     std::vector<int>& degrees);

Coordinates coordinates_of(std::span<const int> positions, int sequences);

enum class Side { earlier, later, both };

class Adjacency {
public:
    // `before_row` may throw, to end a pass over all rows.
    Adjacency(Coordinates coordinates, std::unique_ptr<Rule> rule, void (*before_row)());

    int size() const { return int(at_[0].size()); }

    // The adjacency of `vertex`, a byte for each vertex, in the conflict graph or its complement.
    // Only the given side of it is filled in. Valid until the next call.
    std::span<const std::uint8_t> row(int vertex, bool conflict, Side side = Side::both);

    // Degrees in the complement.
    std::vector<int> degrees();

    // For each neighbour: `head`, its 1-based number, `tail`. Valid until the next call.
    std::string_view format_row(int vertex, bool conflict, Side side, std::string_view head,
                                std::string_view tail);

private:
    Coordinates at_;
    std::unique_ptr<Rule> rule_; // null for the classical problem
    void (*before_row_)();
    std::vector<std::uint8_t> row_;
    std::vector<std::uint64_t> numerals_; // up to seven digits, then their count
    std::string text_;
};

} // namespace core
