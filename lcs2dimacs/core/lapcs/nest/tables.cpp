#include "lapcs/nest/tables.hpp"

#include <cstring>
#include <limits>

#include "common/wide.hpp"
#include "lapcs/nest/tuning.hpp"

namespace core::lapcs::nest {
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
        raise(best, (at(terms + done)->cells + ...));
        at(target + done)->cells = best;
    }
}

// From the first to the last of the starts whose two scores add up to `needed`.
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
void list_live(int end, std::span<const Range> lines, corridors::States& states) {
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

Tables::Tables(const Plan& plan, const Scoreboard& board)
    : plan_(plan), board_(board), row_bases_(plan.rows()), around_(plan.stretches().size()) {}

// The matches that no state reads share the offset 0.
void Tables::place_matches(const std::vector<Match>& matches) {
    int size = 1;
    for (int row = 0; row < plan_.rows(); ++row) {
        row_bases_[row] = size - layout_.columns(row).begin;
        size = row_bases_[row] + layout_.columns(row).end;
    }
    weights_.assign(size, 0);
    place_at_.resize(size);
    offsets_.clear();
    for (const Match match : matches) {
        const Match turned = plan_.turned(match);
        const int offset = layout_.columns(turned.row).holds(turned.column) ? offset_of(turned) : 0;
        place_at_[offset] = int(offsets_.size());
        offsets_.push_back(offset);
    }
}

void Tables::load(const corridors::States& states, const std::vector<Match>& matches,
                  const std::vector<Bond>& bonds) {
    bonds_ = bonds;
    layout_.arrange(plan_, states);
    place_matches(matches);
    // The first table of a search is far larger than all that follow.
    if (inside_.capacity() / tuning::most_spare_room > std::size_t(layout_.size())) {
        inside_ = decltype(inside_)();
        spare_.clear();
    }
    inside_.assign(layout_.size(), 0);
    links_.assign(1, {-1, 0, 0, 0, 0});
    for (int bond = 0; bond < std::ssize(bonds); ++bond) {
        const Match left = plan_.turned(matches[bonds[bond].left]);
        const Match right = plan_.turned(matches[bonds[bond].right]);
        const int stretch = plan_.stretch_of_arc_from(left.row);
        const int width = right.column + 1 - left.column, inner = plan_.stretches()[stretch].inner;
        if (layout_.is_live(stretch, width, left.column))
            links_.push_back({stretch, width, bond, layout_.offset_of(stretch, width, left.column),
                              layout_.offset_of(inner, width - 2, left.column + 1)});
    }
    std::ranges::sort(links_, {}, [](const Link& link) {
        return std::tuple(link.stretch, link.width, link.bond);
    });
    links_.push_back(links_[0]);
}

Score Tables::worth(const Link& link) const {
    const auto [left, right, refund] = bonds_[link.bond];
    return Score(weights_[offsets_[left]] + weights_[offsets_[right]] + refund);
}

void Tables::heed_stop() const {
    if (layout_.size() >= tuning::least_stoppable_states && board_.stopped()) throw Stopped();
}

Score Tables::fill() {
    const int count = int(plan_.stretches().size());
    cpu::wide([&] {
        const Link* link = &links_[1];
        for (int stretch = 0; stretch < count; ++stretch) {
            heed_stop();
            switch (plan_.stretches()[stretch].kind) {
            case Stretch::empty: break;
            case Stretch::left: fill_around<true, false>(stretch, link); break;
            case Stretch::right: fill_around<false, true>(stretch, link); break;
            case Stretch::arc: fill_around<true, true>(stretch, link); break;
            case Stretch::join: fill_join(stretch);
            }
        }
    });
    return score(count - 1, plan_.columns(), 0);
}

// A state leaves out its first or last column, or its outer rows, or matches one of those rows
// to the column at that end. Only a bond matches both.
template <bool left, bool right> void Tables::fill_around(int number, const Link*& link) {
    const Stretch stretch = plan_.stretches()[number];
    Score* const cells = inside_.data();
    Score* const weights = weights_.data();
    const int first_row = row_bases_[stretch.first], last_row = row_bases_[stretch.last - 1];
    const Range widths = layout_.widths(number);
    // Nothing fits in the width 0.
    for (int width = std::max(1, widths.begin); width < widths.end; ++width) {
        const Line* const own = &layout_.line(number, width);
        const Line* const inner = &layout_.line(stretch.inner, width);
        const int out = own->base, below = own[-1].base;
        const int within = inner->base, within_below = inner[-1].base;
        for (int start = own->live.begin, end = own->live.end; start < end; start += lanes) {
            auto best = at(cells + (within + start))->cells;
            if (left)
                raise(best, at(cells + (within_below + start + 1))->cells +
                                at(weights + (first_row + start))->cells);
            if (right)
                raise(best, at(cells + (within_below + start))->cells +
                                at(weights + (last_row + start + width - 1))->cells);
            auto narrower = at(cells + (below + start))->cells;
            raise(best, narrower);
            narrower = at(cells + (below + start + 1))->cells;
            raise(best, narrower);
            at(cells + (out + start))->cells = best;
        }
        if (left && right)
            for (; link->stretch == number && link->width == width; ++link)
                raise(cells[link->outer], Score(cells[link->inner] + worth(*link)));
    }
}

void Tables::fill_join(int number) {
    Score* const cells = inside_.data();
    for (int width = layout_.widths(number).begin; width < layout_.widths(number).end; ++width) {
        const Line line = layout_.line(number, width);
        std::fill(cells + (line.base + line.stored.begin), cells + (line.base + line.stored.end),
                  0);
        layout_.for_each_join(
            plan_.stretches()[number], width, line.live, [&](int first, int second, Range starts) {
                raise_all(starts.end - starts.begin, cells + (line.base + starts.begin),
                          cells + (first + starts.begin), cells + (second + starts.begin));
            });
    }
}

std::vector<int> Tables::chain() const {
    struct State {
        int stretch, width, start;
    };
    std::vector<int> places;
    std::vector<State> open{{int(plan_.stretches().size()) - 1, plan_.columns(), 0}};
    while (!open.empty()) {
        const auto [number, width, start] = open.back();
        open.pop_back();
        const Score wanted = score(number, width, start);
        if (wanted == 0) continue;
        const Stretch& stretch = plan_.stretches()[number];
        const auto follows = [&](State from, Score more) {
            if (score(from.stretch, from.width, from.start) + more != wanted) return false;
            return open.push_back(from), true;
        };
        if (stretch.kind == Stretch::join) {
            int first = layout_.widths(stretch.inner).begin;
            while (!follows({stretch.inner, first, start},
                            score(stretch.second, width - first, start + first)))
                ++first;
            open.push_back({stretch.second, width - first, start + first});
            continue;
        }
        if (follows({stretch.inner, width, start}, 0) || follows({number, width - 1, start}, 0) ||
            follows({number, width - 1, start + 1}, 0))
            continue;
        const int left = offset_of({stretch.first, start});
        const int right = offset_of({stretch.last - 1, start + width - 1});
        // A cell that weighs nothing may be no match.
        if (stretch.kind != Stretch::right &&
            follows({stretch.inner, width - 1, start + 1}, weights_[left])) {
            if (weights_[left]) places.push_back(place_at_[left]);
        } else if (stretch.kind != Stretch::left &&
                   follows({stretch.inner, width - 1, start}, weights_[right])) {
            if (weights_[right]) places.push_back(place_at_[right]);
        } else {
            places.insert(places.end(), {place_at_[left], place_at_[right]});
            open.push_back({stretch.inner, width - 2, start + 1});
        }
    }
    return places;
}

// From the whole down, and from the widest line, so that all that was made of a state has handed it
// what lies around. A state that misses the weight hands on nothing that could reach it.
corridors::States Tables::reaching(std::int64_t needed) {
    through_.assign(weights_.size(), 0);
    const auto least = std::clamp<std::int64_t>(needed, 0, std::numeric_limits<Score>::max());
    const int whole = int(plan_.stretches().size()) - 1;
    corridors::States states;
    std::vector<Range> kept; // of one stretch, from the widest line
    open_around(whole);
    cpu::wide([&] {
        const Link* link = &links_.end()[-2];
        for (int number = whole; number >= 0; --number) {
            heed_stop();
            const Stretch& stretch = plan_.stretches()[number];
            for (const int part : {stretch.inner, stretch.second})
                if (part >= 0) open_around(part);
            const Range widths = layout_.widths(number);
            kept.clear();
            for (int width = widths.end - 1; width >= widths.begin; --width) {
                const Range starts = kept.emplace_back(reaching_in(number, width, Score(least)));
                if (stretch.kind == Stretch::join)
                    pass_join(number, width, starts);
                else if (stretch.kind != Stretch::empty && !starts.empty())
                    pass_around(number, width, starts);
                for (; link->stretch == number && link->width == width; --link) pass_link(*link);
            }
            list_live(widths.end, kept, states);
            spare_.push_back(std::move(around_[number].scores));
        }
    });
    return states;
}

Range Tables::reaching_in(int stretch, int width, Score needed) {
    const Line& line = layout_.line(stretch, width);
    if (line.live.empty()) return {};
    const int first = line.base + line.live.begin;
    return reaching_among(&inside_[first], around_[stretch].at(first), line.live, needed);
}

Tables::Around& Tables::open_around(int stretch) {
    Around& around = around_[stretch];
    if (!spare_.empty()) around.scores = std::move(spare_.back()), spare_.pop_back();
    const Range cells = layout_.cells(stretch);
    around.scores.assign(cells.end - cells.begin, 0);
    around.first = cells.begin;
    return around;
}

// The mirror image of `fill_around`: each state hands what lies around it to those that it read.
void Tables::pass_around(int number, int width, Range starts) {
    const Stretch stretch = plan_.stretches()[number];
    Around &outer = around_[number], &within = around_[stretch.inner];
    const Line* const own = &layout_.line(number, width);
    const Line* const inner = &layout_.line(stretch.inner, width);
    // There is room only for the vectors that `fill_around` read.
    const int start = starts.begin - (starts.begin - own->live.begin) % lanes;
    const int count = starts.end - start;
    Score* const around = outer.at(own->base + start);
    raise_all(count, within.at(inner->base + start), around);
    if (width == 0) return;
    const auto take = [&](Match match, int rest) {
        Score* const weights = &weights_[offset_of(match)];
        raise_all(count, within.at(rest), around, weights);
        raise_all(count, &through_[offset_of(match)], around, weights, &inside_[rest]);
    };
    raise_all(count, outer.at(own[-1].base + start), around);
    if (stretch.kind != Stretch::right) take({stretch.first, start}, inner[-1].base + start + 1);
    raise_all(count, outer.at(own[-1].base + start + 1), around);
    if (stretch.kind != Stretch::left)
        take({stretch.last - 1, start + width - 1}, inner[-1].base + start);
}

void Tables::pass_link(const Link& link) {
    const Score with = *around_[link.stretch].at(link.outer) + worth(link);
    if (link.inner != Layout::nowhere)
        raise(*around_[plan_.stretches()[link.stretch].inner].at(link.inner), with);
    for (const int place : {bonds_[link.bond].left, bonds_[link.bond].right})
        raise(through_[offsets_[place]], Score(with + inside_[link.inner]));
}

void Tables::pass_join(int number, int width, Range kept) {
    const Stretch& join = plan_.stretches()[number];
    Score* const inside = inside_.data();
    const int whole = layout_.line(number, width).base;
    layout_.for_each_join(join, width, kept, [&](int first, int second, Range starts) {
        const int start = starts.begin, count = starts.end - start;
        Score* const around = around_[number].at(whole + start);
        raise_all(count, around_[join.inner].at(first + start), around, inside + (second + start));
        raise_all(count, around_[join.second].at(second + start), around, inside + (first + start));
    });
}

} // namespace core::lapcs::nest
