// The nested arcs of one sequence, the guide, and the intervals that they divide it into.
//
// In this folder a "row" is a position of the guide and a "column" one of the other sequence.
#pragma once

#include <optional>

#include "branch_and_bound/region.hpp"
#include "lapcs/instance.hpp"

namespace core::lapcs::nested_dp {

using Score = std::uint16_t; // holds the weight of a chain

// Rows [first, last), made of smaller intervals.
struct Interval {
    enum Kind {
        empty,
        left,  // the first row, and `inner`
        right, // `inner`, and the last row
        arc,   // both those rows, which an exact arc joins, around `inner`
        join,  // `inner`, and then `second`
    };

    Kind kind;
    int first, last;
    int inner = -1, second = -1, outer = -1;
};

// Two matches at the ends of an exact arc, whose columns an arc joins too.
struct ExactPairing {
    int left, right;         // places
    std::int64_t refund = 0; // beside the weights of its matches
};

// For each border before a row, and the one after the last: the columns at which a chain of some
// matches may cross it. Both ends ascend, and neighbours overlap, so a path can run within them.
struct Corridor {
    std::vector<int> least, most;
};

class ParseTree {
public:
    // Empty unless the structures are like those of RNA: at most one arc to a position, and most
    // arcs of a sequence nested. No chain is longer than `longest`.
    static std::optional<ParseTree> of(const Instance& instance, int longest);

    int unit() const { return unit_; } // with which every chain fits a Score

    int side() const { return side_; } // which sequence is the guide
    int rows() const { return rows_; }
    int columns() const { return columns_; }

    // A match of the instance in the terms of the guide, and back.
    Match turned(Match match) const { return side_ ? Match{match.column, match.row} : match; }

    // Ascending, by the numbers of their multipliers.
    const std::vector<int>& exact_arcs() const { return exact_arcs_; }

    // Each comes after its parts, so the last is the whole.
    const std::vector<Interval>& intervals() const { return intervals_; }
    int interval_of_arc_from(int row) const { return interval_from_[row]; }

    Corridor corridor_of(const std::vector<Match>& matches) const;
    bool is_valid(const Corridor& corridor) const;
    std::int64_t count_states(const Corridor& corridor) const;
    branch_and_bound::States states_of(const Corridor& corridor) const;

private:
    ParseTree(const Instance& instance, int side, std::vector<int> exact_arcs, int unit);
    int divide(int first, int last, const std::vector<int>& partner);

    int side_, unit_, rows_, columns_;
    std::vector<int> exact_arcs_, interval_from_;
    std::vector<Interval> intervals_;
};

} // namespace core::lapcs::nested_dp
