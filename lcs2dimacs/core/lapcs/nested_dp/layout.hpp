// Where the scores of a region's live states lie in memory.
//
// corridors::States lists for each interval, from the whole down, its widths, and then for each
// width its starts, all as ranges [begin, end).
#pragma once

#include "lapcs/nested_dp/parse_tree.hpp"

namespace core::lapcs::nested_dp {

inline constexpr int lanes = 16; // on every processor, so that all make the same search

struct Range {
    int begin = 0, end = 0;

    bool empty() const { return begin >= end; }
    bool holds(int value) const { return begin <= value && value < end; }
};

// The states of one interval and width. Whole vectors run from the first live one, and whatever
// they read or write in another line is stored there too, so that no loop tests a limit.
struct Line {
    Range live, stored; // starts
    int base = 0;       // the offset of the start 0
};

class Layout {
public:
    static constexpr int nowhere = 0; // the offset of all states that are not stored

    void arrange(const ParseTree& parse_tree, const branch_and_bound::States& states);

    int size() const { return size_; }
    std::int64_t vectors_of_pass() const { return vectors_; }

    Range widths(int interval) const { return tables_[interval].live; }
    Range cells(int interval) const { return tables_[interval].cells; } // the offsets of its states

    // A line exists for the live widths, for the width below them, and for the widths of the
    // enclosing interval.
    const Line& line(int interval, int width) const {
        return lines_[tables_[interval].base + width];
    }

    // The columns of a row whose weights the vectors read.
    Range columns(int row) const { return columns_[row]; }

    bool is_live(int interval, int width, int start) const {
        return widths(interval).holds(width) && line(interval, width).live.holds(start);
    }

    int offset_of(int interval, int width, int start) const {
        if (!tables_[interval].stored.holds(width)) return nowhere;
        const Line& width_line = line(interval, width);
        return width_line.stored.holds(start) ? width_line.base + start : nowhere;
    }

    // Visits the lines of a join's two parts that make up a width, with those of the `starts` at
    // which both are live. Gives the offsets that the two have for the start 0.
    void for_each_join(const Interval& join, int width, Range starts, const auto& visit) const {
        if (starts.empty()) return;
        const Range firsts = widths(join.inner), seconds = widths(join.second);
        const int end = std::min(firsts.end, width - seconds.begin + 1);
        for (int part = std::max(firsts.begin, width - seconds.end + 1); part < end; ++part) {
            const Line &first = line(join.inner, part), &second = line(join.second, width - part);
            const Range both{std::max({first.live.begin, second.live.begin - part, starts.begin}),
                             std::min({first.live.end, second.live.end - part, starts.end})};
            if (!both.empty()) visit(first.base, second.base + part, both);
        }
    }

private:
    struct Table {
        Range live, stored; // widths
        int base = 0;       // the place of the line of width 0
        int listed = 0;     // the place in the States of its first line
        Range cells = {};
    };

    void find_columns(const ParseTree& parse_tree);
    void make_room(int interval, int reader);

    std::vector<Table> tables_; // by interval
    std::vector<Line> lines_;
    std::vector<Range> columns_; // by row
    int size_ = 0;
    std::int64_t vectors_ = 0;
};

} // namespace core::lapcs::nested_dp
