#include "lapcs/nested_dp/tables.hpp"

#include <cstring>
#include <limits>

#include "common/wide.hpp"
#include "lapcs/nested_dp/tuning.hpp"

namespace core::lapcs::nested_dp {
namespace {

// Clang takes a plain pointer to a vector for aligned, whatever its attributes say.
struct [[gnu::packed, gnu::may_alias]] Unaligned {
    using Vector [[gnu::vector_size(lanes * sizeof(Score))]] = Score;
    Vector cells;
};

Unaligned* at(Score* cell) { return reinterpret_cast<Unaligned*>(cell); }

template <class Vector> void raise(Vector& best, const Vector& other) {
    best = best > other ? best : other;
}

// Raises the scores from `target` on to the sums of those from the `terms`, in whole vectors.
void raise_all(int count, Score* target, auto*... terms) {
    for (int done = 0; done < count; done += lanes) {
        auto best = at(target + done)->cells;
        const auto sum = (at(terms + done)->cells + ...); // a reference to one would be unaligned
        raise(best, sum);
        at(target + done)->cells = best;
    }
}

// The range runs from the first to the last of the starts whose two scores add up to `needed`.
Range reaching_among(Score* inside, Score* around, Range starts, Score needed) {
    const int count = starts.end - starts.begin;
    const auto reaches = [&](int place) { return Score(inside[place] + around[place]) >= needed; };
    const auto any_reaches = [&](int place) {
        const auto hits = at(inside + place)->cells + at(around + place)->cells >= needed;
        std::uint64_t words[sizeof(hits) / sizeof(std::uint64_t)], any = 0;
        std::memcpy(words, &hits, sizeof(hits));
        for (const std::uint64_t word : words) any |= word;
        return any != 0;
    };
    int begin = 0, end = count;
    while (begin < count && !any_reaches(begin)) begin += lanes;
    while (begin < count && !reaches(begin)) ++begin;
    if (begin >= count) return {};
    while (end - lanes > begin && !any_reaches(end - lanes)) end -= lanes;
    while (!reaches(end - 1)) --end;
    return {starts.begin + begin, starts.begin + end};
}

// `lines` descend from the width below `end`.
void list_live(int end, std::span<const Range> lines, branch_and_bound::States& states) {
    const auto add = [&](Range range) {
        states.push_back(std::int16_t(range.begin));
        states.push_back(std::int16_t(range.end));
    };
    for (; !lines.empty() && lines.front().empty(); --end) lines = lines.subspan(1);
    while (!lines.empty() && lines.back().empty()) lines = lines.first(lines.size() - 1);
    add(lines.empty() ? Range{} : Range{end - int(lines.size()), end});
    std::for_each(lines.rbegin(), lines.rend(), add);
}

} // namespace

Tables::Tables(const ParseTree& parse_tree, const SharedState& shared)
    : parse_tree_(parse_tree), shared_(shared), row_bases_(parse_tree.rows()),
      outside_(parse_tree.intervals().size()) {}

// The matches that no state reads share the offset 0.
void Tables::place_matches(const std::vector<Match>& matches) {
    int size = 1;
    for (int row = 0; row < parse_tree_.rows(); ++row) {
        row_bases_[row] = size - layout_.columns(row).begin;
        size = row_bases_[row] + layout_.columns(row).end;
    }
    weights_.assign(size, 0);
    place_at_.resize(size);
    offsets_.clear();
    for (const Match match : matches) {
        const Match turned = parse_tree_.turned(match);
        const int offset = layout_.columns(turned.row).holds(turned.column) ? offset_of(turned) : 0;
        place_at_[offset] = int(offsets_.size());
        offsets_.push_back(offset);
    }
}

void Tables::load(const branch_and_bound::States& states, const std::vector<Match>& matches,
                  const std::vector<ExactPairing>& exact_pairings) {
    exact_pairings_ = exact_pairings;
    layout_.arrange(parse_tree_, states);
    place_matches(matches);
    // The first table of a search is far larger than all that follow.
    if (inside_.scores.capacity() / tuning::most_spare_room > std::size_t(layout_.size())) {
        inside_ = {};
        spare_.clear();
    }
    divide_into_blocks();
    links_.assign(1, {-1, 0, 0, 0, 0});
    for (int exact = 0; exact < std::ssize(exact_pairings); ++exact) {
        const Match left = parse_tree_.turned(matches[exact_pairings[exact].left]);
        const Match right = parse_tree_.turned(matches[exact_pairings[exact].right]);
        const int interval = parse_tree_.interval_of_arc_from(left.row);
        const int width = right.column + 1 - left.column,
                  inner = parse_tree_.intervals()[interval].inner;
        if (layout_.is_live(interval, width, left.column))
            links_.push_back({interval, width, exact,
                              layout_.offset_of(interval, width, left.column),
                              layout_.offset_of(inner, width - 2, left.column + 1)});
    }
    std::ranges::sort(links_, {}, [](const Link& link) {
        return std::tuple(link.interval, link.width, link.exact);
    });
    links_.push_back(links_[0]);
}

void Tables::divide_into_blocks() {
    const int count = int(parse_tree_.intervals().size());
    blocks_.assign(1, {0, 1}), block_ = {};
    for (int interval = 1; interval < count; ++blocks_.back().end, ++interval)
        if (layout_.cells(interval).end - layout_.cells(blocks_.back().begin).begin >
            tuning::most_cells_of_block)
            blocks_.push_back({interval, interval});
    kept_.assign(blocks_.size() > 1 ? count : 0, {});
    inside_.scores.reserve(std::min(layout_.size(), tuning::most_cells_of_block));
}

Score Tables::worth(const Link& link) const {
    const auto [left, right, refund] = exact_pairings_[link.exact];
    return Score(weights_[offsets_[left]] + weights_[offsets_[right]] + refund);
}

void Tables::heed_stop() const {
    if (layout_.size() >= tuning::least_stoppable_states && shared_.stopped()) throw Stopped();
}

Score Tables::fill() {
    const std::vector<Interval>& intervals = parse_tree_.intervals();
    for (const Range block : blocks_) {
        fill_block(block);
        for (int interval = block.begin; interval < block.end && !kept_.empty(); ++interval)
            if (const Range cells = layout_.cells(interval); intervals[interval].outer >= block.end)
                kept_[interval] = {{inside_.at(cells.begin), inside_.at(cells.end)}, cells.begin};
    }
    return score(int(intervals.size()) - 1, parse_tree_.columns(), 0);
}

void Tables::fill_block(Range block) {
    if (block.end != block_.end)
        inside_.clear_for({layout_.cells(block.begin).begin, layout_.cells(block.end - 1).end});
    block_ = block;
    cpu::wide([&] {
        const Link* link = &*std::ranges::lower_bound(links_.begin() + 1, links_.end() - 1,
                                                      block.begin, {}, &Link::interval);
        for (int interval = block.begin; interval < block.end; ++interval) {
            heed_stop();
            switch (parse_tree_.intervals()[interval].kind) {
            case Interval::empty: break;
            case Interval::left: fill_around<true, false>(interval, link); break;
            case Interval::right: fill_around<false, true>(interval, link); break;
            case Interval::arc: fill_around<true, true>(interval, link); break;
            case Interval::join: fill_join(interval);
            }
        }
    });
}

// Makes the inside scores of an interval and its parts ready. The passes' loops are inlined whole,
// and need no copy of this.
[[gnu::noinline]] void Tables::move_to(int interval) {
    fill_block(*std::ranges::upper_bound(blocks_, interval, {}, &Range::end));
}

// A state leaves out its first or last column, or its outer rows, or matches one of those rows
// to the column at that end. Only an exact pairing matches both.
template <bool left, bool right> void Tables::fill_around(int number, const Link*& link) {
    const Interval interval = parse_tree_.intervals()[number];
    Score *const cells = inside_.scores.data(), *const parts = inside(interval.inner).scores.data();
    const int first_cell = inside_.first, first_part = inside(interval.inner).first;
    Score* const weights = weights_.data();
    const int first_row = row_bases_[interval.first], last_row = row_bases_[interval.last - 1];
    const Range widths = layout_.widths(number);
    // Nothing fits in the width 0.
    for (int width = std::max(1, widths.begin); width < widths.end; ++width) {
        const Line* const width_line = &layout_.line(number, width);
        const Line* const inner = &layout_.line(interval.inner, width);
        const int out = width_line->base - first_cell, below = width_line[-1].base - first_cell;
        const int within = inner->base - first_part, within_below = inner[-1].base - first_part;
        for (int start = width_line->live.begin, end = width_line->live.end; start < end;
             start += lanes) {
            auto best = at(parts + (within + start))->cells;
            if (left)
                raise(best, at(parts + (within_below + start + 1))->cells +
                                at(weights + (first_row + start))->cells);
            if (right)
                raise(best, at(parts + (within_below + start))->cells +
                                at(weights + (last_row + start + width - 1))->cells);
            auto narrower = at(cells + (below + start))->cells;
            raise(best, narrower);
            narrower = at(cells + (below + start + 1))->cells;
            raise(best, narrower);
            at(cells + (out + start))->cells = best;
        }
        if (left && right)
            for (; link->interval == number && link->width == width; ++link)
                raise(*inside_.at(link->outer),
                      Score(score_at(interval.inner, link->inner) + worth(*link)));
    }
}

void Tables::fill_join(int number) {
    const Interval& join = parse_tree_.intervals()[number];
    Scores &firsts = inside(join.inner), &seconds = inside(join.second);
    for (int width = layout_.widths(number).begin; width < layout_.widths(number).end; ++width) {
        const Line line = layout_.line(number, width);
        std::fill(inside_.at(line.base + line.stored.begin),
                  inside_.at(line.base + line.stored.end), 0);
        layout_.for_each_join(join, width, line.live, [&](int first, int second, Range starts) {
            raise_all(starts.end - starts.begin, inside_.at(line.base + starts.begin),
                      firsts.at(first + starts.begin), seconds.at(second + starts.begin));
        });
    }
}

// A join's second part goes first, so the intervals descend, and each block is computed once.
std::vector<int> Tables::chain() {
    struct State {
        int interval, width, start;
    };
    std::vector<int> places;
    std::vector<State> open{{int(parse_tree_.intervals().size()) - 1, parse_tree_.columns(), 0}};
    while (!open.empty()) {
        const auto [number, width, start] = open.back();
        open.pop_back();
        if (!block_.holds(number)) move_to(number);
        const Score wanted = score(number, width, start);
        if (wanted == 0) continue;
        const Interval& interval = parse_tree_.intervals()[number];
        const auto follows = [&](State from, Score more) {
            if (score(from.interval, from.width, from.start) + more != wanted) return false;
            return open.push_back(from), true;
        };
        if (interval.kind == Interval::join) {
            int first = layout_.widths(interval.inner).begin;
            while (!follows({interval.inner, first, start},
                            score(interval.second, width - first, start + first)))
                ++first;
            open.push_back({interval.second, width - first, start + first});
            continue;
        }
        if (follows({interval.inner, width, start}, 0) || follows({number, width - 1, start}, 0) ||
            follows({number, width - 1, start + 1}, 0))
            continue;
        const int left = offset_of({interval.first, start});
        const int right = offset_of({interval.last - 1, start + width - 1});
        // A cell that weighs nothing may be no match.
        if (interval.kind != Interval::right &&
            follows({interval.inner, width - 1, start + 1}, weights_[left])) {
            if (weights_[left]) places.push_back(place_at_[left]);
        } else if (interval.kind != Interval::left &&
                   follows({interval.inner, width - 1, start}, weights_[right])) {
            if (weights_[right]) places.push_back(place_at_[right]);
        } else {
            places.insert(places.end(), {place_at_[left], place_at_[right]});
            open.push_back({interval.inner, width - 2, start + 1});
        }
    }
    return places;
}

// From the whole down, and from the widest line, so that all that was made of a state has handed it
// its outside score. A state that misses the weight hands on nothing that could reach it.
branch_and_bound::States Tables::reaching(std::int64_t needed) {
    through_.assign(weights_.size(), 0);
    const auto least = std::clamp<std::int64_t>(needed, 0, std::numeric_limits<Score>::max());
    const int whole = int(parse_tree_.intervals().size()) - 1;
    branch_and_bound::States states;
    std::vector<Range> kept; // of one interval, from the widest line
    open_outside(whole);
    cpu::wide([&] {
        const Link* link = &links_.end()[-2];
        for (int number = whole; number >= 0; --number) {
            heed_stop();
            if (!block_.holds(number)) move_to(number);
            const Interval& interval = parse_tree_.intervals()[number];
            for (const int part : {interval.inner, interval.second})
                if (part >= 0) open_outside(part);
            const Range widths = layout_.widths(number);
            kept.clear();
            for (int width = widths.end - 1; width >= widths.begin; --width) {
                const Range starts = kept.emplace_back(reaching_in(number, width, Score(least)));
                if (interval.kind == Interval::join)
                    pass_join(number, width, starts);
                else if (interval.kind != Interval::empty && !starts.empty())
                    pass_outside(number, width, starts);
                for (; link->interval == number && link->width == width; --link) pass_link(*link);
            }
            list_live(widths.end, kept, states);
            spare_.push_back(std::move(outside_[number].scores));
        }
    });
    return states;
}

Range Tables::reaching_in(int interval, int width, Score needed) {
    const Line& line = layout_.line(interval, width);
    if (line.live.empty()) return {};
    const int first = line.base + line.live.begin;
    return reaching_among(inside_.at(first), outside_[interval].at(first), line.live, needed);
}

void Tables::open_outside(int interval) {
    Scores& around = outside_[interval];
    if (!spare_.empty()) around.scores = std::move(spare_.back()), spare_.pop_back();
    around.clear_for(layout_.cells(interval));
}

// The mirror image of `fill_around`: each state hands its outside score to those that it read.
void Tables::pass_outside(int number, int width, Range starts) {
    const Interval interval = parse_tree_.intervals()[number];
    Scores &outer = outside_[number], &within = outside_[interval.inner];
    const Line* const width_line = &layout_.line(number, width);
    const Line* const inner = &layout_.line(interval.inner, width);
    // There is room only for the vectors that `fill_around` read.
    const int start = starts.begin - (starts.begin - width_line->live.begin) % lanes;
    const int count = starts.end - start;
    Score* const around = outer.at(width_line->base + start);
    raise_all(count, within.at(inner->base + start), around);
    if (width == 0) return;
    const auto take = [&](Match match, int rest) {
        Score* const weights = &weights_[offset_of(match)];
        raise_all(count, within.at(rest), around, weights);
        raise_all(count, &through_[offset_of(match)], around, weights,
                  inside(interval.inner).at(rest));
    };
    raise_all(count, outer.at(width_line[-1].base + start), around);
    if (interval.kind != Interval::right) take({interval.first, start}, inner[-1].base + start + 1);
    raise_all(count, outer.at(width_line[-1].base + start + 1), around);
    if (interval.kind != Interval::left)
        take({interval.last - 1, start + width - 1}, inner[-1].base + start);
}

void Tables::pass_link(const Link& link) {
    const Score with = *outside_[link.interval].at(link.outer) + worth(link);
    const int inner = parse_tree_.intervals()[link.interval].inner;
    if (link.inner != Layout::nowhere) raise(*outside_[inner].at(link.inner), with);
    for (const int place : {exact_pairings_[link.exact].left, exact_pairings_[link.exact].right})
        raise(through_[offsets_[place]], Score(with + score_at(inner, link.inner)));
}

void Tables::pass_join(int number, int width, Range kept) {
    const Interval& join = parse_tree_.intervals()[number];
    Scores &firsts = inside(join.inner), &seconds = inside(join.second);
    const int whole = layout_.line(number, width).base;
    layout_.for_each_join(join, width, kept, [&](int first, int second, Range starts) {
        const int start = starts.begin, count = starts.end - start;
        Score* const around = outside_[number].at(whole + start);
        raise_all(count, outside_[join.inner].at(first + start), around,
                  seconds.at(second + start));
        raise_all(count, outside_[join.second].at(second + start), around,
                  firsts.at(first + start));
    });
}

} // namespace core::lapcs::nested_dp
