// A chain of matches that can be changed match by match, with the arc rule at hand.
#pragma once

#include "lapcs/instance.hpp"

namespace core::lapcs {

class Alignment {
public:
    static constexpr int unmatched = -1;

    explicit Alignment(const Instance& instance)
        : instance_(&instance), column_of_(instance.rows.size(), unmatched),
          row_of_(instance.columns.size(), unmatched) {}

    int length() const { return length_; }
    int column_of(int row) const { return column_of_[row]; }
    int row_of(int column) const { return row_of_[column]; }

    void add(Match match) {
        column_of_[match.row] = match.column;
        row_of_[match.column] = match.row;
        ++length_;
    }

    void remove(Match match) {
        column_of_[match.row] = row_of_[match.column] = unmatched;
        --length_;
    }

    // Visits the matches that an arc joins to `match` in one sequence and not in the other.
    template <class Visit> void for_each_conflict(Match match, Visit visit) const {
        for (const Arcs::End end : instance_->row_arcs.at(match.row))
            if (const int column = column_of_[end.partner];
                column != unmatched && !instance_->column_arcs.joins(match.column, column))
                visit(Match{end.partner, column});
        for (const Arcs::End end : instance_->column_arcs.at(match.column))
            if (const int row = row_of_[end.partner];
                row != unmatched && !instance_->row_arcs.joins(match.row, row))
                visit(Match{row, end.partner});
    }

    std::vector<Match> matches() const {
        std::vector<Match> chain;
        for (int row = 0; row < int(column_of_.size()); ++row)
            if (column_of_[row] != unmatched) chain.push_back({row, column_of_[row]});
        return chain;
    }

private:
    const Instance* instance_;
    std::vector<int> column_of_, row_of_;
    int length_ = 0;
};

// Makes any chain a solution. Giving up the only rival of a match is never a loss, so that is
// done first; it is optimal where each position has one arc at most.
inline Alignment repaired(const Instance& instance, const std::vector<Match>& chain) {
    Alignment alignment(instance);
    for (const Match match : chain) alignment.add(match);
    std::vector<int> rivals(instance.rows.size()); // by row
    for (const Match match : chain)
        alignment.for_each_conflict(match, [&](Match) { ++rivals[match.row]; });
    std::vector<Match> pending = chain;
    const auto drop = [&](Match match) {
        alignment.remove(match);
        rivals[match.row] = 0;
        alignment.for_each_conflict(match, [&](Match freed) {
            --rivals[freed.row];
            pending.push_back(freed);
        });
    };
    const auto drop_only_rivals = [&] {
        while (!pending.empty()) {
            const Match match = pending.back();
            pending.pop_back();
            if (rivals[match.row] == 1) alignment.for_each_conflict(match, drop);
        }
    };
    drop_only_rivals();
    for (const Match match : chain)
        if (rivals[match.row] > 0) drop(match), drop_only_rivals();
    return alignment;
}

} // namespace core::lapcs
