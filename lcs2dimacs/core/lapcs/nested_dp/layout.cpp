#include "lapcs/nested_dp/layout.hpp"

namespace core::lapcs::nested_dp {
namespace {

constexpr int vectors_of_line = 3; // what starting a line costs

void widen(Range& range, Range more) {
    if (more.empty()) return;
    range = range.empty() ? more
                          : Range{std::min(range.begin, more.begin), std::max(range.end, more.end)};
}

int vectors_in(Range range) { return (range.end - range.begin + lanes - 1) / lanes; }

} // namespace

void Layout::arrange(const ParseTree& parse_tree, const branch_and_bound::States& states) {
    const std::vector<Interval>& intervals = parse_tree.intervals();
    const int count = int(intervals.size());
    const auto reader_of = [&](int interval) {
        const int outer = intervals[interval].outer;
        return outer >= 0 && intervals[outer].kind != Interval::join ? outer : interval;
    };
    tables_.resize(count);
    for (int interval = count - 1, place = 0; interval >= 0; --interval) {
        const Range live{states[place], states[place + 1]};
        tables_[interval] = {live, live, 0, place + 2};
        place += 2 + 2 * (live.end - live.begin);
    }
    lines_.clear();
    for (int interval = 0; interval < count; ++interval) {
        Table& table = tables_[interval];
        widen(table.stored, widths(reader_of(interval)));
        table.base = int(lines_.size()) - --table.stored.begin;
        lines_.resize(table.base + table.stored.end);
        const std::int16_t* listed = states.data() + table.listed;
        for (int width = table.live.begin; width < table.live.end; ++width, listed += 2)
            lines_[table.base + width].live = {listed[0], listed[1]};
    }
    size_ = nowhere + 1;
    vectors_ = 0;
    for (int interval = 0; interval < count; ++interval) {
        make_room(interval, interval);
        make_room(interval, reader_of(interval));
        const bool is_join = intervals[interval].kind == Interval::join;
        Table& table = tables_[interval];
        table.cells.begin = size_;
        for (int width = table.stored.begin; width < table.stored.end; ++width) {
            Line& width_line = lines_[table.base + width];
            // The vectors of a join may begin at any live start.
            if (!width_line.live.empty() && (is_join || reader_of(interval) == interval))
                widen(width_line.stored, {width_line.live.begin, width_line.live.end + lanes});
            width_line.base = size_ - width_line.stored.begin;
            size_ += width_line.stored.end - width_line.stored.begin;
            vectors_ += vectors_of_line + vectors_in(width_line.live);
        }
        table.cells.end = size_;
        if (is_join)
            vectors_ +=
                std::int64_t{vectors_of_line} *
                (widths(intervals[interval].inner).end - widths(intervals[interval].inner).begin) *
                (widths(intervals[interval].second).end - widths(intervals[interval].second).begin);
    }
    find_columns(parse_tree);
}

void Layout::find_columns(const ParseTree& parse_tree) {
    columns_.assign(parse_tree.rows(), {});
    for (int number = 0; number < std::ssize(tables_); ++number) {
        const Interval& interval = parse_tree.intervals()[number];
        if (interval.kind == Interval::join || interval.kind == Interval::empty) continue;
        Range firsts, lasts;
        for (int width = widths(number).begin; width < widths(number).end; ++width) {
            const Range live = line(number, width).live;
            const int end = live.begin + lanes * vectors_in(live);
            widen(firsts, {live.begin, end});
            widen(lasts, {live.begin + width - 1, end + width - 1});
        }
        if (interval.kind != Interval::right) columns_[interval.first] = firsts;
        if (interval.kind != Interval::left) columns_[interval.last - 1] = lasts;
    }
}

// A line reads those of its own width and of the one below, there also one start further.
void Layout::make_room(int interval, int reader) {
    Line* const all_lines = lines_.data();
    const int base = tables_[interval].base;
    for (int width = widths(reader).begin; width < widths(reader).end; ++width) {
        const Range live = line(reader, width).live;
        if (live.empty()) continue;
        const int end = live.begin + lanes * vectors_in(live);
        widen(all_lines[base + width].stored, {live.begin, end});
        widen(all_lines[base + width - 1].stored, {live.begin, end + 1});
    }
}

} // namespace core::lapcs::nested_dp
