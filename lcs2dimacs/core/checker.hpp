// Verifies a certificate: that no solution of an RFLCS or LAPCS instance is longer than a claim.
//
// This file is all that must be trusted. It uses integers and the standard library alone.
// docs/certificate-format.md defines the steps, and says why each is sound.
//
// Start at Checker::prove, near the end. The middle, from Interval to NestedFilter, serves only the
// certificates that have nested arcs, which are those of RNA.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <bitset>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace checker {

using Number = std::int64_t;

// Under these limits, no sum comes near 2^63.
inline constexpr Number longest = 1 << 24;         // letters or arcs of a sequence
inline constexpr Number most_matches = 30'000'000; // of the instance
inline constexpr Number largest_unit = 1 << 16;
inline constexpr int deepest_parts = 200;
inline constexpr int most_open_letters = 192; // in a frontier DP
inline constexpr Number most_states = 30'000;
inline constexpr Number longest_nested = 8192; // letters of a sequence
inline constexpr Number most_spans = 1'000'000'000;

// These decide no verdict, only the time and memory that it may take.
inline constexpr Number spans_all_held = 3'000'000, tables_kept = 16;

enum class Rule { repetition_free, arc_preserving };

// Letters are numbered from 0, as are positions. The first sequence gives the rows.
struct Instance {
    Rule rule;
    std::array<std::vector<int>, 2> letters;
    std::array<std::vector<std::pair<int, int>>, 2> arcs; // ascending, each with left < right
};

struct Invalid : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* failure) {
    if (!holds) throw Invalid(failure);
}

// Reads the numbers of a certificate from pieces of bytes. An empty piece is the end.
class Numbers {
public:
    explicit Numbers(std::function<std::string()> next_piece) : next_piece_(next_piece) {}

    bool at_end() {
        if (place_ == piece_.size()) piece_ = next_piece_(), place_ = 0;
        return piece_.empty();
    }

    // Seven bits to a byte, the lowest first. The high bit says that more follow.
    Number next() {
        Number number = 0;
        for (int shift = 0; shift < 56; shift += 7) {
            require(!at_end(), "it ends before the proof does");
            const Number byte = static_cast<unsigned char>(piece_[place_++]);
            number |= (byte & 127) << shift;
            if (byte < 128) return number;
        }
        throw Invalid("a number is too long");
    }

    Number below(Number limit) {
        const Number number = next();
        require(number < limit, "a number is out of range");
        return number;
    }

    // A count, and then how many numbers are skipped before each member.
    std::vector<Number> ascending_below(Number limit) {
        std::vector<Number> members(below(std::min(limit, most_matches) + 1));
        Number least = 0;
        for (Number& member : members) member = least + below(limit - least), least = member + 1;
        return members;
    }

private:
    std::function<std::string()> next_piece_;
    std::string piece_;
    std::size_t place_ = 0;
};

// Matches are ordered by row, and within a row from right to left. Of the matches before one, those
// in columns further left are then just those that it can follow in a chain.
struct Match {
    int row, column;
    bool operator==(const Match&) const = default;
    bool operator<(Match other) const {
        return row != other.row ? row < other.row : column > other.column;
    }
};

using Region = std::vector<Match>; // in that order

inline Region without(const Region& region, const auto& is_dropped) {
    Region rest(region.size());
    std::size_t kept = 0;
    for (const Match match : region) rest[kept] = match, kept += !is_dropped(match);
    rest.resize(kept);
    if (kept < region.size() / 2) rest.shrink_to_fit();
    return rest;
}

// The largest value put so far at any place before a given one. Written in digits, an earlier place
// starts as that one does, and then has a lower digit. So each start has an entry, which holds for
// each next digit the largest value put under a lower one. An entry fills one vector register.
template <class Score, int digits> class Maxima {
public:
    static constexpr unsigned base = 16 / sizeof(Score);
    static constexpr Number places = Number{1} << digits * std::countr_zero(base);

    // The tables lie in one block: n / base + n / base^2 + ... is at most n / (base - 1).
    explicit Maxima(unsigned last_place) : entries_(last_place / (base - 1) + digits + 2 * margin) {
        Entry* next = &entries_[margin];
        for (Entry*& table : tables_) table = next, next += (last_place /= base) + 1;
        for (unsigned digit = 0; digit < base; ++digit)
            for (unsigned other = digit + 1; other < base; ++other)
                higher_[digit][other] = ~Score{0};
    }

    Score before(unsigned place) const {
        Score largest = 0;
        for (int digit = 0; digit < digits; ++digit, place /= base)
            largest = std::max<Score>(largest, tables_[digit][place / base].maxima[place % base]);
        return largest;
    }

    void put(unsigned place, Score value) {
        for (int digit = 0; digit < digits; ++digit, place /= base) {
            Scores& maxima = tables_[digit][place / base].maxima;
            const Scores offered = value & higher_[place % base];
            maxima = maxima > offered ? maxima : offered;
        }
    }

private:
    using Scores [[gnu::vector_size(16)]] = Score; // operators act on each of them
    struct Entry {
        Scores maxima;
    };

    static constexpr int margin = 8; // unused entries, so that no other thread shares a cache line
    std::vector<Entry> entries_;
    Entry* tables_[digits];    // by the start before the last digit, the last but one, ...
    Scores higher_[base] = {}; // for each digit, all bits at the higher ones
};

// The matches that lie on a chain of weight `needed` or more. Weights below 0 count as 0, so a
// chain that weighs more than `needed` may count as just that, and fits a Score.
template <class Score, int digits>
Region reaching(const Region& region, const std::vector<Number>& weights, Number needed, int left,
                int right) {
    const auto with = [&](Number chain, int index) {
        return Score(std::min(needed, chain + std::max<Number>(0, weights[index])));
    };
    // The heaviest chain that ends in each match, and the heaviest that can follow it.
    const int count = int(region.size());
    std::vector<Score> ending(count), after(count);
    Maxima<Score, digits> forwards(right - left), backwards(right - left);
    for (int index = 0, mirror = count - 1; index < count; ++index, --mirror) {
        const int from_left = region[index].column - left;
        ending[index] = with(forwards.before(from_left), index);
        forwards.put(from_left, ending[index]);
        const int from_right = right - region[mirror].column;
        after[mirror] = backwards.before(from_right);
        backwards.put(from_right, with(after[mirror], mirror));
    }
    int index = -1;
    return without(region,
                   [&](Match) { return ++index, Number{ending[index]} + after[index] < needed; });
}

// The same, in the narrowest integers and with the fewest digits that do.
inline Region reaching(const Region& region, const std::vector<Number>& weights, Number needed) {
    int left = region[0].column, right = left;
    for (const Match match : region)
        left = std::min(left, match.column), right = std::max(right, match.column);
    if (needed <= UINT16_MAX && right - left < Maxima<std::uint16_t, 4>::places)
        return reaching<std::uint16_t, 4>(region, weights, needed, left, right);
    if (needed <= INT32_MAX && right - left < Maxima<std::int32_t, 9>::places)
        return reaching<std::int32_t, 9>(region, weights, needed, left, right);
    return reaching<Number, 24>(region, weights, needed, left, right);
}

// Runs a loop as compiled for AVX2, if the processor has that and LCS2DIMACS_CPU is not "plain".
#ifdef __x86_64__
inline bool uses_avx2() {
    const char* const held = std::getenv("LCS2DIMACS_CPU");
    return __builtin_cpu_supports("avx2") && !(held && std::strcmp(held, "plain") == 0);
}
[[gnu::target("avx2"), gnu::flatten]] void in_avx2(const auto& loop) { loop(); }
void quickly(const auto& loop) {
    static const bool is_wide = uses_avx2();
    is_wide ? in_avx2(loop) : loop();
}
#else
void quickly(const auto& loop) { loop(); }
#endif

// A repetition-free solution in the rows so far, with the letters of it that may come again.
using Letters = std::bitset<most_open_letters>;
struct State {
    int column, length; // of its last match
    Letters used;
};

// What completes a state completes another that ends no later, less the letters that only the
// other has used. If that one is still as long, the state is not needed.
inline std::vector<State> the_better(std::vector<State> states) {
    std::ranges::sort(states, {},
                      [](const State& ranked) { return std::pair(-ranked.length, ranked.column); });
    std::vector<State> kept;
    for (const State& state : states) {
        const auto is_as_good = [&](const State& other) {
            return other.column <= state.column &&
                   other.length - int((other.used & ~state.used).count()) >= state.length;
        };
        if (std::ranges::none_of(kept, is_as_good)) kept.push_back(state);
        require(std::ssize(kept) <= most_states, "a frontier DP has too many states");
    }
    return kept;
}

// The length of a longest repetition-free solution in the region, found row by row.
inline int longest_by_frontier_dp(const Region& region, const std::vector<int>& letter_of_row) {
    const int count = int(region.size());
    std::vector<int> leftmost_from(count + 1, INT_MAX);
    std::map<int, Match> reach; // by letter: its last row, and its last column
    for (int index = count - 1; index >= 0; --index) {
        const Match match = region[index];
        leftmost_from[index] = std::min(leftmost_from[index + 1], match.column);
        Match& farthest = reach.emplace(letter_of_row[match.row], match).first->second;
        farthest.column = std::max(farthest.column, match.column);
    }
    // The letters that have rows both done and to come, by their last column: the bit of each, and
    // the bits of it and all that follow.
    std::map<int, std::pair<std::size_t, Letters>> open{{INT_MAX, {}}};
    Letters taken;
    std::vector<State> states{{-1, 0, {}}};
    for (int begin = 0, end = 0; begin < count; begin = end) {
        const int row = region[begin].row;
        const Match last = reach[letter_of_row[row]];
        while (end < count && region[end].row == row) ++end;
        std::size_t free = 0;
        while (free < taken.size() && taken[free]) ++free;
        require(free < taken.size(), "a frontier DP has too many letters open");
        const std::size_t bit = open.try_emplace(last.column, free, Letters()).first->second.first;
        // Of the row's matches that can follow a state, the leftmost is as good as any.
        for (const State& state : std::vector(states)) {
            int next = end - 1;
            while (next >= begin && region[next].column <= state.column) --next;
            if (next >= begin && !state.used[bit])
                states.push_back(
                    {region[next].column, state.length + 1, Letters(state.used).set(bit)});
        }
        taken[bit] = row < last.row;
        if (!taken[bit]) open.erase(last.column);
        Letters to_come;
        for (auto entry = ++open.rbegin(); entry != open.rend(); ++entry)
            entry->second.second = to_come.set(entry->second.first);
        // Columns left of all later matches are alike, and letters that cannot come do not matter.
        for (State& state : states) {
            state.column = std::max(state.column, leftmost_from[end] - 1);
            state.used &= open.upper_bound(state.column)->second.second;
        }
        quickly([&] { states = the_better(std::move(states)); });
    }
    return states[0].length;
}

// In the nested DP, the rows are those of the sequence that has the exact arcs.
struct Interval {
    int first = 0, last = 0;                  // the rows [first, last)
    bool has_first = false, has_last = false; // whether it has that row beside those of `inner`
    int inner = -1, second = -1;              // its parts
};

struct Range {
    int begin = INT16_MAX, end = 0;
    void include(int from, int to) { begin = std::min(begin, from), end = std::max(end, to); }
};

inline constexpr Range all_columns{0, INT16_MAX};

// A weight plus 1, or 0 for no derivation. As in `reaching`, more than is needed counts as that.
using Score = std::uint16_t;
inline constexpr int lanes = 16;
using Scores [[gnu::vector_size(lanes * sizeof(Score))]] = Score;
struct [[gnu::packed, gnu::may_alias]] Unaligned {
    Scores scores;
};

// The live spans of an interval, in a line for each width; a span has the columns
// [start, start + width). The scores of a line lie between zeros, which all other starts share.
struct Table {
    struct Line {
        std::int16_t begin = INT16_MAX, end = 0; // starts
        int offset = 0;                          // of the start 0
    };

    struct View {
        Score* cells;
        int offset, begin, end;
        Score& operator[](int at) const {
            return cells[offset + std::clamp(at, begin - lanes, end)];
        }
        Unaligned& from(int at) const { return reinterpret_cast<Unaligned&>((*this)[at]); }
    };

    int narrowest = 0;
    std::vector<Line> lines = {};
    std::vector<Score> cells = {}; // empty until it is opened

    View operator[](int width) {
        if (std::size_t(width - narrowest) >= lines.size()) return {cells.data(), 0, lanes, 0};
        const auto [begin, end, offset] = lines[width - narrowest];
        return {cells.data(), offset, begin, end};
    }

    void open() {
        int size = lanes;
        for (auto& [begin, end, offset] : lines)
            begin = std::min(begin, end), offset = size - begin, size += end - begin + lanes;
        cells.assign(size, 0);
    }

    // Visits each width that has spans within those columns, with their starts.
    void for_each(Range columns, const auto& visit) const {
        for (int width = narrowest; const Line line : lines) {
            const int begin = std::max<int>(line.begin, columns.begin);
            const int end = std::min<int>(line.end, columns.end - width + 1);
            if (begin < end) visit(width, begin, end);
            ++width;
        }
    }

    // Returns this table's spans within the columns, all with the score 0.
    Table blank(Range columns) const {
        Table cleared;
        cleared.lines.reserve(lines.size());
        for_each(columns, [&](int width, int begin, int end) {
            if (cleared.lines.empty()) cleared.narrowest = width;
            cleared.lines.resize(width - cleared.narrowest);
            cleared.lines.push_back({std::int16_t(begin), std::int16_t(end)});
        });
        cleared.open();
        return cleared;
    }
};

// A table's scores by start and end, or if `turned` by end and start.
struct Matrix {
    static constexpr int none = INT_MIN / 2, block = 4; // so many rows are summed at once
    Range rows, columns, lead;                          // of a column over its row
    int stride;
    std::vector<int> cells;

    Matrix(Table& table, bool turned = false) {
        table.for_each(all_columns, [&](int width, int begin, int end) {
            rows.include(begin, end), columns.include(begin + width, end + width);
            lead.include(width, width + 1);
        });
        if (turned) std::swap(rows, columns), lead = {1 - lead.end, 1 - lead.begin};
        stride = std::max(0, columns.end - columns.begin) + lanes;
        cells.assign(stride * (std::max(0, rows.end - rows.begin) + block), none);
        table.for_each(all_columns, [&](int width, int begin, int end) {
            int* const first = &at(begin + turned * width, begin + !turned * width);
            const Score* const scores = &table[width][begin];
            for (int step = 0, down = stride + 1; step < end - begin; ++step)
                first[step * down] = scores[step] ? scores[step] : none;
        });
    }

    int& at(int row, int column) {
        return cells[(row - rows.begin) * stride + column - columns.begin];
    }
};

// Gives each span [s, e) the score of the heaviest one(s, x) and other(x, e) together. The limits
// of the loops leave out only sums that have a `none`, or that no span needs.
inline void join(Table& made, Matrix one, Matrix other, int cap) {
    Matrix sums(made);
    const auto sum_block = [&](int row, int column) {
        const int begin = std::max(
            {one.columns.begin, row + one.lead.begin, other.rows.begin, column - other.lead.end});
        const int end = std::min({one.columns.end, row + Matrix::block + one.lead.end,
                                  other.rows.end, column + lanes - other.lead.begin});
        using Half [[gnu::vector_size(lanes / 2 * sizeof(int))]] = int;
        Half best[Matrix::block][2] = {}, across;
        for (int middle = begin; middle < end; ++middle)
            for (int half = 0; half < 2; ++half) {
                std::memcpy(&across, &other.at(middle, column + half * lanes / 2), sizeof across);
                for (int down = 0; down < Matrix::block; ++down) {
                    const Half sum = one.at(row + down, middle) + across, old = best[down][half];
                    best[down][half] = old > sum ? old : sum;
                }
            }
        for (int down = 0; down < Matrix::block; ++down)
            std::memcpy(&sums.at(row + down, column), best[down], sizeof best[down]);
    };
    quickly([&] {
        for (int column = std::max(sums.columns.begin, other.columns.begin);
             column < std::min(sums.columns.end, other.columns.end); column += lanes)
            for (int row = std::max({sums.rows.begin, one.rows.begin, column - sums.lead.end});
                 row < std::min({sums.rows.end, one.rows.end, column + lanes - sums.lead.begin});
                 row += Matrix::block)
                sum_block(row, column);
    });
    made.for_each(all_columns, [&](int width, int begin, int end) {
        Score* const scores = &made[width][begin];
        for (int start = begin; start < end; ++start)
            scores[start - begin] = Score(std::clamp(sums.at(start, start + width) - 1, 0, cap));
    });
}

using Spans = std::vector<Table>; // the live ones, by interval

struct NestedArcs {
    int side = 0, columns = 0;
    std::vector<int> partner;        // by row: the other end of its exact arc, or -1
    std::vector<int> least, most;    // by border
    std::vector<Interval> intervals; // each after its parts

    Match turned(Match match) const { return side ? Match{match.column, match.row} : match; }

    // Every chain of the region then has a path within the corridor, and so a derivation.
    void require_corridor_of(const Region& region) const {
        require(least[0] == 0 && most.back() == columns, "a corridor misses a corner");
        for (std::size_t row = 0; row < partner.size(); ++row)
            require(least[row + 1] <= most[row], "a corridor is broken");
        for (const Match match : region)
            for (const auto [row, column] = turned(match); const int past : {0, 1})
                require(least[row + past] <= column + past && column + past <= most[row + past],
                        "a match lies outside the corridor");
    }

    // Only for speed: the final claim leaves fewer matches than the search had at this step.
    void narrow_to(const Region& region) {
        const int rows = int(partner.size());
        std::copy(least.begin() + 1, least.end(), most.begin());
        std::fill(least.begin() + 1, least.end(), most.back());
        for (const Match match : region)
            for (const auto [row, column] = turned(match); const int past : {0, 1}) {
                least[row + past] = std::min(least[row + past], column + past);
                most[row + past] = std::max(most[row + past], column + past);
            }
        for (int row = 1; row < rows; ++row) most[row] = std::max(most[row], most[row - 1]);
        for (int row = rows; row > 0; --row)
            least[row] = std::min({least[row], least[std::min(row + 1, rows)], most[row - 1]});
    }

    // Returns the number of the interval.
    int divide(int first, int last) {
        Interval divided{first, last};
        if (first < last) {
            const int middle = partner[last - 1];
            require(middle < 0 || (first <= middle && middle < last - 1), "exact arcs cross");
            divided.has_last = middle < 0 || middle == first;
            divided.has_first = middle == first || (middle >= 0 && partner[first] < 0);
            const bool is_join = !divided.has_first && !divided.has_last;
            divided.inner =
                divide(first + divided.has_first, is_join ? middle : last - divided.has_last);
            if (is_join) divided.second = divide(middle, last);
        }
        intervals.push_back(divided);
        return int(intervals.size()) - 1;
    }

    Spans spans_of_corridor() const {
        Spans all;
        for (Number count = 0; const Interval& divided : intervals) {
            Table& table =
                all.emplace_back(Table{std::max(0, least[divided.last] - most[divided.first])});
            for (int width = table.narrowest; width <= most[divided.last] - least[divided.first];
                 ++width) {
                const int begin = std::max(least[divided.first], least[divided.last] - width);
                const int end = std::min(most[divided.first], most[divided.last] - width) + 1;
                table.lines.push_back({std::int16_t(begin), std::int16_t(end)});
                require((count += end - begin) <= most_spans,
                        "its nested arcs have too many spans");
            }
        }
        return all;
    }
};

// A pairing of an exact arc, in the rows and columns of the nested DP.
struct ExactPairing {
    Match left, right;
    Number refund;
};

// Keeps the matches and spans that lie on a derivation of weight `needed` or more. A span's inside
// is its heaviest derivation. Its outside is the heaviest rest of one of the whole.
class NestedFilter {
public:
    NestedFilter(const NestedArcs& nested_arcs, const Spans& live,
                 std::vector<ExactPairing> exact_pairings, Number needed)
        : nested_arcs_(nested_arcs), live_(live), exact_pairings_(std::move(exact_pairings)),
          cap_(Score(needed + 1)), inside_(live.size()), outside_(live.size()),
          columns_(live.size()) {
        std::ranges::sort(exact_pairings_, {}, row_of);
    }

    Spans apply(Region& region, const std::vector<Number>& weights) {
        weights_.lines.resize(nested_arcs_.partner.size());
        for (const Match match : region) {
            const auto [row, column] = nested_arcs_.turned(match);
            auto& [begin, end, offset] = weights_.lines[row];
            begin = std::min(begin, std::int16_t(column));
            end = std::max(end, std::int16_t(column + 1));
        }
        weights_.open(), kept_ = weights_;
        for (int place = 0; const Match match : region)
            cell(weights_, nested_arcs_.turned(match)) =
                Score(std::clamp<Number>(weights[place++], 0, cap_));

        const int whole = int(live_.size()) - 1, columns = nested_arcs_.columns;
        make(whole, all_columns);
        outside_[whole] = inside_[whole].blank(all_columns);
        if (inside_[whole][columns][0] > 0) outside_[whole][columns][0] = 1;
        columns_[whole] = spread<down>(whole, {}, outside_[whole]);
        for (int interval = whole; interval >= 0; --interval)
            hand_down(interval), inside_[interval] = {},
                                 outside_[interval].cells = std::vector<Score>();
        region = without(
            region, [&](Match candidate) { return !cell(kept_, nested_arcs_.turned(candidate)); });
        return std::move(outside_);
    }

private:
    static constexpr int up = +1, down = -1;
    static constexpr auto row_of = [](const ExactPairing& exact) { return exact.left.row; };
    static Score& cell(Table& table, Match at) { return table[at.row][at.column]; }
    bool is_made(int interval) const { return interval < 0 || !inside_[interval].cells.empty(); }

    // Makes the inside of an interval's spans within some columns. If that takes many spans, only a
    // few of the tables below it are kept, and the others are made again when they are needed.
    void make(int interval, Range columns) {
        const Number spans = count(interval, columns);
        build(interval, columns, spans > spans_all_held ? spans / tables_kept : 0);
    }

    Number count(int interval, Range columns) const {
        if (is_made(interval)) return 0;
        const Interval& divided = nested_arcs_.intervals[interval];
        Number spans = count(divided.inner, columns) + count(divided.second, columns);
        live_[interval].for_each(columns, [&](int, int begin, int end) { spans += end - begin; });
        return spans;
    }

    // Returns the spans that it would take to make it again. A part that takes few is dropped.
    Number build(int interval, Range columns, Number few) {
        if (is_made(interval)) return few;
        const Interval& divided = nested_arcs_.intervals[interval];
        const std::pair<int, Number> parts[] = {
            {divided.inner, build(divided.inner, columns, few)},
            {divided.second, build(divided.second, columns, few)}};
        Table& made = inside_[interval] = live_[interval].blank(columns);
        if (divided.second >= 0)
            join(made, inside_[divided.inner], inside_[divided.second], cap_);
        else if (divided.inner >= 0)
            spread<up>(interval, divided, inside_[divided.inner]);
        else
            made.for_each(columns, [&](int width, int begin, int end) {
                std::fill_n(&made[width][begin], end - begin, 1);
            });
        Number spans = std::ssize(made.cells);
        for (const auto& [part, of_part] : parts)
            if (of_part < few) spans += of_part, inside_[part] = {};
        return spans;
    }

    // The spans that an interval keeps are made of none outside their columns.
    void hand_down(int interval) {
        const Interval& divided = nested_arcs_.intervals[interval];
        const Range columns = columns_[interval];
        if (divided.inner < 0 || columns.begin > columns.end) return;
        for (const int part : {divided.inner, divided.second})
            if (part >= 0) make(part, columns), outside_[part] = inside_[part].blank(columns);
        if (divided.second < 0) {
            columns_[divided.inner] = spread<down>(divided.inner, divided, outside_[interval]);
            return;
        }
        join(outside_[divided.inner], outside_[interval], {inside_[divided.second], true}, cap_);
        join(outside_[divided.second], {inside_[divided.inner], true}, outside_[interval], cap_);
        for (const int part : {divided.inner, divided.second})
            columns_[part] = spread<down>(part, {}, outside_[part]);
    }

    // The rule that takes both rows of `outer`, for `spread`.
    template <int way>
    void take_exact_pairings(Table& made, Table& inside, Interval outer, Table& from) {
        auto exact = std::ranges::lower_bound(exact_pairings_, outer.first, {}, row_of);
        for (; exact != exact_pairings_.end() && row_of(*exact) == outer.first; ++exact) {
            const auto [left, right, refund] = *exact;
            const int start = left.column + (way == down),
                      width = right.column + (way == up) - start;
            const Number rest = from[width - 2 * way][start + way];
            if (rest == 0 || start < made[width].begin || start >= made[width].end) continue;
            const Number both = cell(weights_, left) + cell(weights_, right);
            made[width][start] = Score(std::min<Number>(rest + both + refund, cap_));
            if (way == down && inside[width][start] > cap_ - made[width][start])
                cell(kept_, left) = cell(kept_, right) = 1;
        }
    }

    // The rules of intervals with one part. Going up, they make the inside of `interval`, which is
    // `outer`, from that of its part. Going down, they make its outside, from that of
    // `outer`, whose part it is. Returns the columns of the spans that it then keeps.
    template <int way> Range spread(int interval, Interval outer, Table& from) {
        const Interval divided = nested_arcs_.intervals[interval];
        Table &made = (way == up ? inside_ : outside_)[interval], &insides = inside_[interval];
        if (outer.has_first && outer.has_last) take_exact_pairings<way>(made, insides, outer, from);
        Range columns;
        const auto fill_line = [&, cap = cap_](int width) {
            const auto line = made[width], line_before = made[width - way];
            const auto same = from[width], other = from[width - way], inside = insides[width];
            for (int start = line.begin; start < line.end; start += lanes) {
                Scores best = line.from(start).scores;
                const auto raise = [&](Unaligned& by) {
                    best = best > by.scores ? best : by.scores;
                };
                const auto take = [&](int row, int column, Unaligned& rest) {
                    const Scores weight = weights_[row].from(column).scores, room = cap - weight;
                    const Scores sum = (rest.scores < room ? rest.scores : room) + weight;
                    Unaligned taken{sum & Scores(rest.scores > 0)};
                    raise(taken);
                    if (way == down)
                        kept_[row].from(column).scores |=
                            Scores(inside.from(start).scores > cap - taken.scores);
                };
                raise(same.from(start));
                if (divided.has_first) raise(line_before.from(start + way));
                if (divided.has_last) raise(line_before.from(start));
                if (outer.has_first)
                    take(outer.first, start - (way == down), other.from(start + way));
                if (outer.has_last)
                    take(outer.last - 1, start + width - (way == up), other.from(start));
                if (way == down) best &= Scores(inside.from(start).scores > cap - best);
                constexpr Scores places{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
                line.from(start).scores = best & Scores(places < Score(line.end - start));
            }
            if (way == up) return;
            auto& [begin, end, offset] = made.lines[width - made.narrowest];
            while (begin < end && made.cells[offset + begin] == 0) ++begin;
            while (begin < end && made.cells[offset + end - 1] == 0) --end;
            if (begin < end) columns.include(begin, end - 1 + width);
        };
        quickly([&] {
            for (int index = 0, count = int(made.lines.size()); index < count; ++index)
                fill_line(made.narrowest + (way == up ? index : count - 1 - index));
        });
        return columns;
    }

    const NestedArcs& nested_arcs_;
    const Spans& live_;
    std::vector<ExactPairing> exact_pairings_; // by their first row
    const Score cap_; // two scores reach `needed` together if their sum is above this
    Spans inside_, outside_;
    std::vector<Range> columns_; // by interval: of the spans that it keeps
    Table weights_, kept_;       // with a line for each row, and a start for each column
};

// An open region. The steps are numbered from 1, as they are read.
struct Open {
    Region region;
    std::shared_ptr<const NestedArcs> nested_arcs = {}; // null if it has none
    std::shared_ptr<const Spans> live = {};
    Number last_read = 0; // of the steps that change it
    std::atomic<Number> last_taken = 0;
};

// A step that has been read. It changes `subject`, and may open `copy` from it, or close it.
struct Job {
    Number number, after; // that of the last step before it that changes `subject`, or 0
    std::shared_ptr<const Open> subject, copy;
    bool closes;
    std::function<void()> take;
};

// Takes the steps at once. Another may put them off, and take several at a time. It need not be
// trusted: a step that it takes too early, twice or never makes the proof fail.
struct JobQueue {
    virtual ~JobQueue() = default;
    virtual void add(Job job) { job.take(); }
    virtual void finish() {}
};

class Checker {
public:
    explicit Checker(const Instance& instance)
        : instance_(instance), rows_(instance.letters[0]), columns_(instance.letters[1]) {
        for (const int side : {0, 1}) {
            const auto& arcs = instance.arcs[side];
            require(std::ssize(instance.letters[side]) <= longest && std::ssize(arcs) <= longest,
                    "a sequence is too long");
            for (const int letter : instance.letters[side]) {
                require(0 <= letter && letter < 2 * longest, "a letter is out of range");
                letter_count_ = std::max(letter_count_, letter + 1);
            }
            arcs_from_[side].resize(instance.letters[side].size());
            for (int arc = 0; arc < std::ssize(arcs); ++arc) {
                const auto [left, right] = arcs[arc];
                require(0 <= left && left < right && right < std::ssize(instance.letters[side]),
                        "an arc does not join two positions");
                // A second copy of an exact arc would be charged, and never refunded.
                require(arc == 0 || arcs[arc - 1] < arcs[arc], "the arcs do not strictly ascend");
                arcs_from_[side][left].push_back(arc);
            }
        }
    }

    // If this returns, no solution has more than `claim` matches.
    void verify(Number claim, Numbers numbers, JobQueue& queue) {
        require(0 <= claim && claim <= std::ssize(rows_), "the claim is out of range");
        numbers_ = std::move(numbers), queue_ = &queue;
        prove(Handle(new Open{all_matches()}), claim, 0);
        require(numbers_.at_end(), "it goes on after the proof has ended");
        queue.finish();
        require(steps_taken_ == steps_read_, "a step was not taken");
    }

private:
    enum Step { end, filter, cut, split, done, parts, frontier_dp, nested_arcs, nested_filter };
    using Handle = std::shared_ptr<Open>;

    Region all_matches() const {
        std::vector<std::vector<int>> columns_of(letter_count_);
        for (int column = int(columns_.size()) - 1; column >= 0; --column)
            columns_of[columns_[column]].push_back(column);
        Number count = 0;
        for (const int letter : rows_) count += std::ssize(columns_of[letter]);
        require(count <= most_matches, "the instance has too many matches");
        Region all;
        all.reserve(count);
        for (int row = 0; row < std::ssize(rows_); ++row)
            for (const int column : columns_of[rows_[row]]) all.push_back({row, column});
        return all;
    }

    // Has the job queue take a step, once those before it have made its region.
    void later(const Handle& subject, const Handle& copy, bool closes, auto step) {
        const Number number = ++steps_read_, after = std::exchange(subject->last_read, number);
        if (copy) copy->last_read = number;
        auto take = [=, this, step = std::move(step)] {
            require(subject->last_taken.exchange(-1) == after, "a step is taken out of turn");
            step();
            if (closes) subject->region = Region(), subject->live = {};
            if (copy) copy->last_taken = number;
            subject->last_taken = number, ++steps_taken_;
        };
        queue_->add({number, after, subject, copy, closes, std::move(take)});
    }

    // After each step, any solution in `whole` that is longer than the claim lies wholly in one of
    // the open regions. So if none is open at the end, there is no such solution.
    void prove(Handle whole, Number claim, int nesting) {
        require(nesting <= deepest_parts, "its parts are nested too deeply");
        std::map<Number, Handle> open{{0, std::move(whole)}};
        for (Number step; (step = numbers_.below(nested_filter + 1)) != end;) {
            const auto named = open.find(numbers_.next());
            require(named != open.end(), "a step names a region that is not open");
            const Handle subject = named->second;
            if (step == done || step == frontier_dp || step == parts) open.erase(named);
            if (step == filter || step == nested_filter) {
                later(subject, {}, false, [=, this, multipliers = read_multipliers()] {
                    apply_filter(*subject, multipliers, claim, step == nested_filter);
                });
            } else if (step == nested_arcs) {
                later(subject, {}, false,
                      [=, given = read_nested_arcs()] { set_nested_arcs(*subject, given); });
            } else if (step == cut || step == split) {
                const Match at{int(numbers_.below(std::ssize(rows_))),
                               int(numbers_.below(std::ssize(columns_)))};
                const Handle copy = std::make_shared<Open>();
                require(open.emplace(numbers_.next(), copy).second,
                        "two open regions share a name");
                later(subject, copy, false, [=, this] {
                    copy->nested_arcs = subject->nested_arcs, copy->live = subject->live;
                    std::tie(subject->region, copy->region) =
                        step == cut ? cut_at(subject->region, at) : split_on(subject->region, at);
                });
            } else if (step == done) {
                later(subject, {}, true, [=, this] {
                    require(plain_bound(subject->region) <= claim,
                            "a region is closed that may beat the claim");
                });
            } else if (step == frontier_dp) {
                require(instance_.rule == Rule::repetition_free, "only RFLCS has a frontier DP");
                later(subject, {}, true, [=, this] {
                    require(longest_by_frontier_dp(subject->region, rows_) <= claim,
                            "a solution beats the claim");
                });
            } else {
                add_up(subject, claim, nesting);
            }
        }
        require(open.empty(), "a region is left open");
    }

    // A solution takes no match twice, and if repetition-free, no letter.
    Number plain_bound(const Region& region) const {
        if (instance_.rule != Rule::repetition_free) return std::ssize(region);
        std::set<int> letters;
        for (const Match match : region) letters.insert(rows_[match.row]);
        return std::ssize(letters);
    }

    // No chain has both a match above and right of the corner, and one below and left of it.
    static std::pair<Region, Region> cut_at(const Region& region, Match at) {
        return {without(region,
                        [&](Match candidate) {
                            return candidate.row < at.row && candidate.column >= at.column;
                        }),
                without(region, [&](Match candidate) {
                    return candidate.row >= at.row && candidate.column < at.column;
                })};
    }

    // A solution lacks the chosen match, or else lacks all that conflict with it.
    std::pair<Region, Region> split_on(const Region& region, Match chosen) const {
        const auto is_rival = [&](Match candidate) {
            return candidate != chosen &&
                   conflict(std::min(candidate, chosen), std::max(candidate, chosen));
        };
        return {without(region, [&](Match candidate) { return candidate == chosen; }),
                without(region, is_rival)};
    }

    bool conflict(Match first, Match second) const {
        if (first.row == second.row || first.column >= second.column) return true;
        if (instance_.rule == Rule::repetition_free) return rows_[first.row] == rows_[second.row];
        return joined(0, first.row, second.row) != joined(1, first.column, second.column);
    }

    bool joined(int side, int left, int right) const {
        return std::ranges::any_of(arcs_from_[side][left], [&](int arc) {
            return instance_.arcs[side][arc].second == right;
        });
    }

    // What a solution has in some of the rows is a solution too, so the parts' claims add up.
    void add_up(const Handle& subject, Number claim, int nesting) {
        std::set<Number> taken;
        for (Number left = numbers_.below(std::ssize(rows_) + 1); left > 0; --left) {
            const Number part_claim = numbers_.next();
            require((claim -= part_claim) >= 0, "the parts' claims add up to more than the claim");
            const std::vector<Number> rows = numbers_.ascending_below(std::ssize(rows_));
            taken.insert(rows.begin(), rows.end());
            const Handle part = std::make_shared<Open>();
            later(subject, part, false, [=] {
                for (const Number row : rows) {
                    auto match = std::ranges::lower_bound(subject->region, row, {}, &Match::row);
                    for (; match != subject->region.end() && match->row == row; ++match)
                        part->region.push_back(*match);
                }
            });
            prove(part, part_claim, nesting + 1);
        }
        later(subject, {}, true, [subject, taken = std::move(taken)] {
            for (const Match match : subject->region)
                require(taken.contains(match.row), "a match lies in no part");
        });
    }

    NestedArcs read_nested_arcs() {
        require(instance_.rule == Rule::arc_preserving, "only LAPCS has nested arcs");
        NestedArcs nested;
        nested.side = int(numbers_.below(2));
        const int rows = int(instance_.letters[nested.side].size());
        nested.columns = int(instance_.letters[1 - nested.side].size());
        require(std::max(rows, nested.columns) <= longest_nested,
                "a sequence is too long for nested arcs");
        nested.partner.assign(rows, -1);
        const auto& arcs = instance_.arcs[nested.side];
        for (const Number name : numbers_.ascending_below(arc_count())) {
            const Number arc = name - nested.side * std::ssize(instance_.arcs[0]);
            require(0 <= arc && arc < std::ssize(arcs), "an exact arc is of the other sequence");
            const auto [left, right] = arcs[arc];
            require(nested.partner[left] < 0 && nested.partner[right] < 0,
                    "exact arcs share an end");
            nested.partner[left] = right, nested.partner[right] = left;
        }
        require(numbers_.next() == rows + 1, "a corridor has the wrong number of borders");
        for (std::vector<int>* limits : {&nested.least, &nested.most})
            for (int limit = 0; std::ssize(*limits) <= rows;)
                limits->push_back(limit += int(numbers_.below(nested.columns - limit + 1)));
        nested.divide(0, rows);
        return nested;
    }

    static void set_nested_arcs(Open& subject, NestedArcs given) {
        given.require_corridor_of(subject.region);
        given.narrow_to(subject.region);
        given.require_corridor_of(subject.region);
        subject.live = std::make_shared<Spans>(given.spans_of_corridor());
        subject.nested_arcs = std::make_shared<NestedArcs>(std::move(given));
    }

    // Names ascend. Those below `relaxed` have a multiplier; the others, pairings, have a share.
    struct Multipliers {
        Number unit, relaxed;
        std::vector<Number> names, values;
    };

    Number arc_count() const {
        return std::ssize(instance_.arcs[0]) + std::ssize(instance_.arcs[1]);
    }

    Multipliers read_multipliers() {
        const Number pairings = std::ssize(instance_.arcs[0]) * std::ssize(instance_.arcs[1]);
        const Number relaxed =
            instance_.rule == Rule::repetition_free ? letter_count_ : arc_count();
        Multipliers multipliers{numbers_.below(largest_unit + 1), relaxed, {}, {}};
        require(multipliers.unit > 0, "a unit is 0");
        multipliers.names = numbers_.ascending_below(relaxed + pairings);
        multipliers.values.resize(multipliers.names.size());
        for (Number& value : multipliers.values) value = numbers_.below(2 * multipliers.unit + 1);
        return multipliers;
    }

    // In units, no solution is longer than the weight of its matches plus all multipliers.
    void apply_filter(Open& subject, const Multipliers& multipliers, Number claim,
                      bool is_nested) const {
        require(!is_nested || subject.nested_arcs, "a nested filter has no nested arcs");
        std::vector<int> multiplier(multipliers.relaxed);
        Number needed = (claim + 1) * multipliers.unit;
        for (int place = 0; const Number name : multipliers.names)
            if (name < multipliers.relaxed)
                needed -= multiplier[name] = int(multipliers.values[place++]);
        require(!is_nested || needed < UINT16_MAX, "a nested filter's unit is too large");
        if (subject.region.empty() || needed <= 0) return;
        std::vector<Number> weights(subject.region.size(), multipliers.unit);
        std::vector<ExactPairing> exact_pairings;
        if (instance_.rule == Rule::repetition_free) // a solution pays for no letter twice
            for (std::size_t place = 0; place < weights.size(); ++place)
                weights[place] -= multiplier[rows_[subject.region[place].row]];
        else if (is_nested || !multipliers.names.empty())
            exact_pairings = charge_arcs(subject.region, multipliers, multiplier,
                                         is_nested ? subject.nested_arcs.get() : nullptr, weights);
        if (is_nested)
            subject.live = std::make_shared<Spans>(
                NestedFilter(*subject.nested_arcs, *subject.live, std::move(exact_pairings), needed)
                    .apply(subject.region, weights));
        else
            subject.region = reaching(subject.region, weights, needed);
    }

    // A solution pays for an arc twice only if it pairs it with an arc of the other sequence. The
    // two matches of that pairing then get both multipliers back, however those are shared.
    std::vector<ExactPairing> charge_arcs(const Region& region, const Multipliers& multipliers,
                                          const std::vector<int>& multiplier,
                                          const NestedArcs* nesting,
                                          std::vector<Number>& weights) const {
        const auto& [row_arcs, column_arcs] = instance_.arcs;
        std::vector<Number> cost[] = {std::vector<Number>(rows_.size()),
                                      std::vector<Number>(columns_.size())};
        for (int name = 0; const int side : {0, 1})
            for (const auto& [left, right] : instance_.arcs[side])
                cost[side][left] += multiplier[name], cost[side][right] += multiplier[name], ++name;
        std::vector<ExactPairing> exact_pairings;
        for (std::size_t place = 0; place < region.size(); ++place) {
            const Match near = region[place];
            weights[place] -= cost[0][near.row] + cost[1][near.column];
            for (const int row_arc : arcs_from_[0][near.row])
                for (const int column_arc : arcs_from_[1][near.column]) {
                    const Match far{row_arcs[row_arc].second, column_arcs[column_arc].second};
                    if (rows_[far.row] != columns_[far.column]) continue;
                    const auto found = std::lower_bound(region.begin(), region.end(), far);
                    if (found == region.end() || *found != far) continue;
                    const Number refund =
                        multiplier[row_arc] + multiplier[row_arcs.size() + column_arc];
                    if (nesting &&
                        nesting->partner[nesting->turned(near).row] == nesting->turned(far).row) {
                        exact_pairings.push_back(
                            {nesting->turned(near), nesting->turned(far), refund});
                        continue;
                    }
                    const Number name =
                        arc_count() + row_arc * std::ssize(column_arcs) + column_arc;
                    const Number share = std::min(refund, value_of(name, multipliers));
                    weights[place] += share;
                    weights[found - region.begin()] += refund - share;
                }
        }
        return exact_pairings;
    }

    static Number value_of(Number name, const Multipliers& multipliers) {
        const auto found = std::ranges::lower_bound(multipliers.names, name);
        const bool listed = found != multipliers.names.end() && *found == name;
        return listed ? multipliers.values[found - multipliers.names.begin()] : 0;
    }

    const Instance& instance_;
    const std::vector<int>& rows_; // the letter of each
    const std::vector<int>& columns_;
    int letter_count_ = 0;
    std::array<std::vector<std::vector<int>>, 2> arcs_from_; // by their left end
    Numbers numbers_{nullptr};
    JobQueue* queue_ = nullptr;
    Number steps_read_ = 0;
    std::atomic<Number> steps_taken_ = 0;
};

} // namespace checker
