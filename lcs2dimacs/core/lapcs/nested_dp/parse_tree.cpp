#include "lapcs/nested_dp/parse_tree.hpp"

#include <cmath>
#include <limits>

#include "lapcs/nested_dp/tuning.hpp"

namespace core::lapcs::nested_dp {
namespace {

constexpr int none = -1;

bool has_shared_ends(const Arcs& arcs, int length) {
    for (int position = 0; position < length; ++position)
        if (arcs.at(position).size() > 1) return true;
    return false;
}

// Chooses a largest set of arcs of which no two cross.
std::vector<int> most_nested(const Arcs& arcs, int length) {
    // `inside` counts for an arc itself and the best within it; `best[k]` for positions before k.
    std::vector<int> inside(arcs.size()), best(length + 1), chosen;
    const auto ending_at = [&](int position, int first) {
        const auto ends = arcs.at(position, first, position);
        return ends.empty() ? none : ends[0].arc;
    };
    const auto count = [&](int first, int last) {
        best[first] = 0;
        for (int position = first; position < last; ++position) {
            const int arc = ending_at(position, first);
            const int with = arc == none ? 0 : best[arcs.left(arc)] + inside[arc];
            best[position + 1] = std::max(best[position], with);
        }
        return best[last];
    };
    for (int position = 0; position < length; ++position)
        if (const int arc = ending_at(position, 0); arc != none)
            inside[arc] = 1 + count(arcs.left(arc) + 1, position);
    for (std::vector<std::pair<int, int>> open{{0, length}}; !open.empty();) {
        auto [first, last] = open.back();
        open.pop_back();
        for (count(first, last); last > first; --last) {
            if (best[last] == best[last - 1]) continue;
            const int arc = chosen.emplace_back(ending_at(last - 1, first));
            open.emplace_back(arcs.left(arc) + 1, last - 1);
            last = arcs.left(arc) + 1;
        }
    }
    std::ranges::sort(chosen);
    return chosen;
}

} // namespace

std::optional<ParseTree> ParseTree::of(const Instance& instance, int longest) {
    // A match weighs a unit at most, and the checker needs room for one more.
    const int unit =
        std::min(tuning::most_unit, (std::numeric_limits<Score>::max() - 1) / (longest + 1));
    if (unit < tuning::least_unit) return std::nullopt;
    const Arcs* const arcs[] = {&instance.row_arcs, &instance.column_arcs};
    const int lengths[] = {int(instance.rows.size()), int(instance.columns.size())};
    std::vector<int> nested[2];
    double merit[2] = {};
    for (const int side : {0, 1})
        if (lengths[side] > tuning::longest || has_shared_ends(*arcs[side], lengths[side]))
            return std::nullopt;
    for (const int side : {0, 1}) {
        nested[side] = most_nested(*arcs[side], lengths[side]);
        if (double(nested[side].size()) >= tuning::least_nested_share * arcs[side]->size())
            merit[side] =
                double(nested[side].size()) / std::pow(lengths[side] + 1, tuning::length_exponent);
    }
    const int side = merit[1] > merit[0];
    if (merit[side] == 0) return std::nullopt;
    return ParseTree(instance, side, std::move(nested[side]), unit);
}

ParseTree::ParseTree(const Instance& instance, int side, std::vector<int> exact_arcs, int unit)
    : side_(side), unit_(unit), rows_(int((side ? instance.columns : instance.rows).size())),
      columns_(int((side ? instance.rows : instance.columns).size())),
      exact_arcs_(std::move(exact_arcs)), interval_from_(rows_, none) {
    const Arcs& arcs = side ? instance.column_arcs : instance.row_arcs;
    std::vector<int> partner(rows_, none);
    for (int& arc : exact_arcs_) {
        partner[arcs.left(arc)] = arcs.right(arc);
        partner[arcs.right(arc)] = arcs.left(arc);
        arc += side ? instance.row_arcs.size() : 0;
    }
    divide(0, rows_, partner);
}

// A checker divides in the same way, as docs/certificate-format.md says.
int ParseTree::divide(int first, int last, const std::vector<int>& partner) {
    Interval interval{Interval::empty, first, last};
    if (first == last) {
    } else if (partner[last - 1] == none) {
        interval = {Interval::right, first, last, divide(first, last - 1, partner)};
    } else if (partner[first] == none) {
        interval = {Interval::left, first, last, divide(first + 1, last, partner)};
    } else if (const int middle = partner[last - 1]; middle == first) {
        interval = {Interval::arc, first, last, divide(first + 1, last - 1, partner)};
        interval_from_[first] = int(intervals_.size());
    } else {
        interval = {Interval::join, first, last, divide(first, middle, partner),
                    divide(middle, last, partner)};
    }
    const int number = int(intervals_.size());
    for (const int part : {interval.inner, interval.second})
        if (part != none) intervals_[part].outer = number;
    intervals_.push_back(interval);
    return number;
}

Corridor ParseTree::corridor_of(const std::vector<Match>& matches) const {
    std::vector<int> least(rows_ + 1, columns_), most(rows_ + 1, 0);
    for (const Match match : matches) {
        const auto [row, column] = turned(match);
        for (const int past : {0, 1}) {
            least[row + past] = std::min(least[row + past], column + past);
            most[row + past] = std::max(most[row + past], column + past);
        }
    }
    least[0] = 0;
    most[rows_] = columns_;
    for (int border = 1; border <= rows_; ++border)
        most[border] = std::max(most[border], most[border - 1]);
    for (int border = rows_; border > 0; --border) {
        least[border] = std::min(least[border], most[border - 1]);
        least[border - 1] = std::min(least[border - 1], least[border]);
    }
    return {std::move(least), std::move(most)};
}

bool ParseTree::is_valid(const Corridor& corridor) const {
    const auto& [least, most] = corridor;
    if (std::ssize(least) != rows_ + 1 || least[0] != 0 || most[rows_] != columns_) return false;
    return std::equal(least.begin() + 1, least.end(), most.begin(), std::less_equal());
}

std::int64_t ParseTree::count_states(const Corridor& corridor) const {
    std::int64_t count = 0;
    for (const Interval& interval : intervals_) {
        const std::int64_t starts = corridor.most[interval.first] - corridor.least[interval.first];
        const std::int64_t ends = corridor.most[interval.last] - corridor.least[interval.last];
        // No state ends before it starts.
        const std::int64_t overlap =
            std::max(0, corridor.most[interval.first] - corridor.least[interval.last]);
        count += (starts + 1) * (ends + 1) - overlap * (overlap + 1) / 2;
    }
    return count;
}

branch_and_bound::States ParseTree::states_of(const Corridor& corridor) const {
    const auto& [least, most] = corridor;
    branch_and_bound::States states;
    const auto add = [&](int one, int other) {
        states.insert(states.end(), {std::int16_t(one), std::int16_t(other)});
    };
    for (auto interval = intervals_.rbegin(); interval != intervals_.rend(); ++interval) {
        const int first = interval->first, last = interval->last;
        const int narrowest = std::max(0, least[last] - most[first]);
        const int widest = most[last] - least[first];
        add(narrowest, widest + 1);
        for (int width = narrowest; width <= widest; ++width)
            add(std::max(least[first], least[last] - width),
                std::min(most[first], most[last] - width) + 1);
    }
    return states;
}

} // namespace core::lapcs::nested_dp
