#include "lcs/constraints/match_table.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "common/wide.hpp"

namespace core::lcs {
namespace {

using Length = std::uint16_t; // 0 where no solution ends

// The matches of one position of the first string, a row. It has an axis for the occurrences of
// its letter in each other string, and a last one for the settings.
using Slab = std::vector<Length>;

// Occurrences of a letter, by their numbers.
struct Range {
    int begin = 0, end = 0;
};

void raise(Length* __restrict best, const Length* __restrict other, std::size_t count) {
    for (std::size_t at = 0; at < count; ++at) best[at] = std::max(best[at], other[at]);
}

// All the counters as the digits of one number. Each tells how much of its pattern is held.
class Counters {
public:
    static constexpr int banned = -1;

    explicit Counters(const Constraints& constraints) : constraints_(constraints) {
        for (const Sequence& pattern : constraints.contained) complete_ *= int(pattern.size()) + 1;
    }

    static double count_settings(const Constraints& constraints) {
        double count = 1;
        for (const Sequence& pattern : constraints.contained) count *= double(pattern.size() + 1);
        for (const Sequence& pattern : constraints.avoided) count *= double(pattern.size());
        return count;
    }

    bool are_all_contained(int setting) const { return setting % complete_ == complete_ - 1; }

    // Returns for each setting the one that this letter leads to.
    std::vector<int> after(int letter) const {
        std::vector<int> next{0};
        const auto add_digit = [&](const Sequence& pattern, int base) {
            const std::vector<int> lower = std::exchange(next, {});
            for (int held = 0; held < base; ++held) {
                const int now = held + (held < std::ssize(pattern) && pattern[held] == letter);
                for (const int lower_setting : lower)
                    next.push_back(lower_setting == banned || now == base
                                       ? banned
                                       : lower_setting + now * int(lower.size()));
            }
        };
        for (const Sequence& pattern : constraints_.contained)
            add_digit(pattern, int(pattern.size()) + 1);
        for (const Sequence& pattern : constraints_.avoided)
            add_digit(pattern, int(pattern.size()));
        return next;
    }

private:
    const Constraints& constraints_;
    int complete_ = 1; // the settings of the patterns to contain
};

class Filling {
public:
    Filling(const std::vector<Sequence>& strings, const Constraints& constraints)
        : rows_(strings[0]), gaps_(constraints.gaps), counters_(constraints),
          settings_(int(Counters::count_settings(constraints))),
          occurrences_(strings.begin(), strings.end()), slabs_(rows_.size()),
          merged_(alphabet_size(rows_)), seen_for_(merged_.size(), -1) {}

    void fill(int row) {
        const int letter = rows_[row];
        std::size_t size = settings_;
        for (int string = 1; string < count(); ++string)
            size *= occurrences_[string][letter].size();
        if (size == 0) return;
        before_.assign(size, 0);
        for (int other = row - 1; other >= first_before(0, row); --other)
            if (!slabs_[other].empty() && std::exchange(seen_for_[rows_[other]], row) != row)
                raise(before_.data(), longest_before(row, rows_[other]).data(), size);
        extend(row);
    }

    Sequence longest() const {
        Sequence letters(best_.length);
        for (Cell cell = best_; cell.length > 0; cell = cell.length > 1 ? earlier(cell) : Cell{})
            letters[cell.length - 1] = rows_[cell.row];
        return letters;
    }

private:
    struct Cell {
        int row = 0;
        std::size_t index = 0;
        int length = 0;
    };

    // The largest entries over some rows of one letter.
    struct Merged {
        Range rows;
        Slab slab;
    };

    int count() const { return int(occurrences_.size()); }

    // The first position that a match may follow.
    int first_before(int string, int position) const {
        return gaps_.empty() ? 0 : std::max(0, position - 1 - gaps_[string][position]);
    }

    const Slab& merged_before(int row, int letter) {
        const std::span<const int> letter_rows = occurrences_[0][letter];
        const int begin =
            int(std::ranges::lower_bound(letter_rows, first_before(0, row)) - letter_rows.begin());
        auto& [rows, slab] = merged_[letter];
        if (rows.begin != begin || slab.empty())
            rows = {begin, begin + 1}, slab = slabs_[letter_rows[begin]];
        for (; rows.end < std::ssize(letter_rows) && letter_rows[rows.end] < row; ++rows.end)
            raise(slab.data(), slabs_[letter_rows[rows.end]].data(), slab.size());
        return slab;
    }

    // Finds, for each occurrence of `letter`, the occurrences of `earlier` that it may follow.
    void find_ranges(int string, int letter, int earlier) {
        const std::span<const int> others = occurrences_[string][earlier];
        ranges_.clear();
        Range range;
        for (const int position : occurrences_[string][letter]) {
            const int first = first_before(string, position);
            while (range.end < std::ssize(others) && others[range.end] < position) ++range.end;
            while (range.begin > 0 && others[range.begin - 1] >= first) --range.begin;
            while (range.begin < range.end && others[range.begin] < first) ++range.begin;
            ranges_.push_back(range);
        }
    }

    // For each entry of a row, the longest solution ending in `earlier` that it may follow. Those
    // lie in a box, whose largest entry is found one axis at a time.
    const Slab& longest_before(int row, int earlier) {
        const Slab* from = &merged_before(row, earlier);
        std::size_t outer = 1, inner = from->size();
        for (int string = 1; string < count(); ++string) {
            find_ranges(string, rows_[row], earlier);
            const std::size_t along = occurrences_[string][earlier].size();
            Slab& to = spare_[string % 2];
            to.assign(outer * ranges_.size() * (inner /= along), 0);
            for (std::size_t line = 0; line < outer; ++line) {
                const Length* const source = from->data() + line * along * inner;
                Length* const target = to.data() + line * ranges_.size() * inner;
                // Passing the common case as a constant removes the inner loop.
                inner == 1 ? take_ranges(source, target, 1) : take_ranges(source, target, inner);
            }
            outer *= ranges_.size(), from = &to;
        }
        return *from;
    }

    void take_ranges(const Length* source, Length* target, std::size_t size) const {
        for (Range last{-1, -1}; const Range range : ranges_) {
            const bool goes_on = range.begin == last.begin;
            if (goes_on) raise(target, target - size, size);
            for (int at = goes_on ? last.end : range.begin; at < range.end; ++at)
                raise(target, source + at * size, size);
            last = range, target += size;
        }
    }

    // The first letter of a solution may lie anywhere, and follows the setting 0.
    void extend(int row) {
        const std::vector<int> next = counters_.after(rows_[row]);
        Slab& slab = slabs_[row] = Slab(before_.size());
        for (std::size_t first = 0; first < slab.size(); first += settings_)
            for (int setting = 0; setting < settings_; ++setting) {
                const int length = before_[first + setting] + 1;
                if ((length == 1 && setting > 0) || next[setting] == Counters::banned) continue;
                const std::size_t index = first + next[setting];
                slab[index] = std::max(slab[index], Length(length));
                if (length > best_.length && counters_.are_all_contained(next[setting]))
                    best_ = {row, index, length};
            }
    }

    bool may_follow(Cell later, Cell cell) const {
        std::size_t later_rest = later.index / settings_, other = cell.index / settings_;
        for (int string = count() - 1; string > 0; --string) {
            const auto positions = occurrences_[string][rows_[later.row]];
            const auto others = occurrences_[string][rows_[cell.row]];
            const int position = positions[later_rest % positions.size()];
            const int before = others[other % others.size()];
            if (before >= position || before < first_before(string, position)) return false;
            later_rest /= positions.size(), other /= others.size();
        }
        return true;
    }

    // The entry that `later` was made from is within the limit, so the nearest that fits is too.
    Cell earlier(Cell later) const {
        const std::vector<int> next = counters_.after(rows_[later.row]);
        const int setting = int(later.index % settings_);
        for (Cell cell{later.row - 1, 0, later.length - 1};; --cell.row)
            for (cell.index = 0; cell.index < slabs_[cell.row].size(); ++cell.index)
                if (slabs_[cell.row][cell.index] == cell.length &&
                    next[cell.index % settings_] == setting && may_follow(later, cell))
                    return cell;
    }

    const Sequence& rows_;
    const std::vector<std::vector<int>>& gaps_;
    const Counters counters_;
    const int settings_;
    const std::vector<Groups> occurrences_; // by string
    std::vector<Slab> slabs_;               // by row
    std::vector<Merged> merged_;            // by letter
    std::vector<int> seen_for_;             // by letter: the last row that has followed it
    Slab before_, spare_[2];
    std::vector<Range> ranges_;
    Cell best_;
};

} // namespace

MatchTable::MatchTable(const std::vector<Sequence>& strings, const Constraints& constraints)
    : strings_(strings), constraints_(constraints) {
    constexpr int most_strings = 12, spare_slabs = 6;
    constexpr double work_of_range = 4, work_of_entry = 0.25, work_of_slab = 60;
    const double settings = Counters::count_settings(constraints_);
    const double rows = double(strings[0].size());
    if (strings.size() > most_strings || rows >= UINT16_MAX || settings > INT32_MAX) {
        bytes_ = work_ = HUGE_VAL;
        return;
    }
    const std::vector<Groups> occurrences(strings.begin(), strings.end());
    const int letters = std::max(1, occurrences[0].size());
    double matches = 0, merged = 0, largest = 1;
    std::vector<std::size_t> most(strings.size());
    for (int letter = 0; letter < letters; ++letter) {
        double size = 1;
        for (std::size_t string = 1; string < strings.size(); ++string) {
            size *= double(occurrences[string][letter].size());
            most[string] = std::max(most[string], occurrences[string][letter].size());
        }
        merged += size, matches += size * double(occurrences[0][letter].size());
    }
    for (std::size_t string = 1; string < strings.size(); ++string) largest *= double(most[string]);
    bytes_ = sizeof(Length) * settings * (matches + merged + spare_slabs * (largest + 1));

    // Where nothing is limited, each range goes on from the last.
    double window = rows, range = 1;
    if (!constraints_.gaps.empty()) {
        const std::vector<int>& limits = constraints_.gaps[0];
        window =
            std::min(rows, 1 + std::accumulate(limits.begin(), limits.end(), 0.0) / (rows + 1));
        range += window / letters;
    }
    const double of_match =
        double(strings.size()) * (work_of_range + work_of_entry * settings * range) / 2;
    work_ = std::min<double>(letters, window) * (matches * of_match + rows * work_of_slab) +
            (2 * matches + 4 * rows) * settings + rows * window;
}

std::optional<Sequence> MatchTable::longest(const SharedState& shared) const {
    Filling filling(strings_, constraints_);
    for (int row = 0; row < std::ssize(strings_[0]); ++row) {
        if (shared.stopped()) return std::nullopt;
        cpu::wide([&] { filling.fill(row); });
    }
    return filling.longest();
}

} // namespace core::lcs
