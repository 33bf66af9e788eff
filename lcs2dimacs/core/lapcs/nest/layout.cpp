#include "lapcs/nest/layout.hpp"

namespace core::lapcs::nest {
namespace {

constexpr int vectors_of_line = 3; // what starting a line costs

void widen(Range& range, Range more) {
    if (more.empty()) return;
    range = range.empty() ? more
                          : Range{std::min(range.begin, more.begin), std::max(range.end, more.end)};
}

int vectors_in(Range range) { return (range.end - range.begin + lanes - 1) / lanes; }

} // namespace

void Layout::arrange(const Plan& plan, const corridors::States& states) {
    const std::vector<Stretch>& stretches = plan.stretches();
    const int count = int(stretches.size());
    const auto reader_of = [&](int stretch) {
        const int outer = stretches[stretch].outer;
        return outer >= 0 && stretches[outer].kind != Stretch::join ? outer : stretch;
    };
    tables_.resize(count);
    for (int stretch = count - 1, place = 0; stretch >= 0; --stretch) {
        const Range live{states[place], states[place + 1]};
        tables_[stretch] = {live, live, 0, place + 2};
        place += 2 + 2 * (live.end - live.begin);
    }
    lines_.clear();
    for (int stretch = 0; stretch < count; ++stretch) {
        Table& table = tables_[stretch];
        widen(table.stored, widths(reader_of(stretch)));
        table.base = int(lines_.size()) - --table.stored.begin;
        lines_.resize(table.base + table.stored.end);
        const std::int16_t* listed = states.data() + table.listed;
        for (int width = table.live.begin; width < table.live.end; ++width, listed += 2)
            lines_[table.base + width].live = {listed[0], listed[1]};
    }
    size_ = nowhere + 1;
    vectors_ = 0;
    for (int stretch = 0; stretch < count; ++stretch) {
        make_room(stretch, stretch);
        make_room(stretch, reader_of(stretch));
        const bool is_join = stretches[stretch].kind == Stretch::join;
        Table& table = tables_[stretch];
        table.cells.begin = size_;
        for (int width = table.stored.begin; width < table.stored.end; ++width) {
            Line& own = lines_[table.base + width];
            // The vectors of a join may begin at any live start.
            if (!own.live.empty() && (is_join || reader_of(stretch) == stretch))
                widen(own.stored, {own.live.begin, own.live.end + lanes});
            own.base = size_ - own.stored.begin;
            size_ += own.stored.end - own.stored.begin;
            vectors_ += vectors_of_line + vectors_in(own.live);
        }
        table.cells.end = size_;
        if (is_join)
            vectors_ +=
                std::int64_t{vectors_of_line} *
                (widths(stretches[stretch].inner).end - widths(stretches[stretch].inner).begin) *
                (widths(stretches[stretch].second).end - widths(stretches[stretch].second).begin);
    }
    find_columns(plan);
}

void Layout::find_columns(const Plan& plan) {
    columns_.assign(plan.rows(), {});
    for (int number = 0; number < std::ssize(tables_); ++number) {
        const Stretch& stretch = plan.stretches()[number];
        if (stretch.kind == Stretch::join || stretch.kind == Stretch::empty) continue;
        Range firsts, lasts;
        for (int width = widths(number).begin; width < widths(number).end; ++width) {
            const Range live = line(number, width).live;
            const int end = live.begin + lanes * vectors_in(live);
            widen(firsts, {live.begin, end});
            widen(lasts, {live.begin + width - 1, end + width - 1});
        }
        if (stretch.kind != Stretch::right) columns_[stretch.first] = firsts;
        if (stretch.kind != Stretch::left) columns_[stretch.last - 1] = lasts;
    }
}

// A line reads those of its own width and of the one below, there also one start further.
void Layout::make_room(int stretch, int reader) {
    Line* const own = lines_.data();
    const int base = tables_[stretch].base;
    for (int width = widths(reader).begin; width < widths(reader).end; ++width) {
        const Range live = line(reader, width).live;
        if (live.empty()) continue;
        const int end = live.begin + lanes * vectors_in(live);
        widen(own[base + width].stored, {live.begin, end});
        widen(own[base + width - 1].stored, {live.begin, end + 1});
    }
}

} // namespace core::lapcs::nest
