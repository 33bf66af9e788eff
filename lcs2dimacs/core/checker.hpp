// Verifies a certificate: that no solution of an RFLCS or LAPCS instance is longer than a claim.
//
// This file is all that must be trusted. It uses integers and the standard library alone.
// docs/certificates.md defines the steps, and says why each is sound.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <climits>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace checker {

using Number = std::int64_t;

// With these, no sum comes near 2^63.
inline constexpr Number longest = 1 << 24;         // letters or arcs of a sequence
inline constexpr Number most_matches = 30'000'000; // of the instance
inline constexpr Number largest_unit = 1 << 16;
inline constexpr int deepest_parts = 200;
inline constexpr int most_open_letters = 192; // in a sweep
inline constexpr Number most_states = 30'000;
inline constexpr Number longest_nested = 8192; // letters of a sequence
inline constexpr Number most_spans = 1'000'000'000;

// These decide no verdict, only the time and memory that it may take.
inline constexpr int dealt_at_depth = 10, lines_in_cache = 8;
inline constexpr Number bytes_of_region = 128, bytes_of_match = 12; // with spare capacity
inline constexpr Number spans_all_held = 3'000'000, tables_kept = 16;
inline constexpr Number copies_of_all = 3; // of the matches, which a first cut holds at once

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

struct NoRoom : std::exception {};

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

// The largest value put so far at any place before a given one. Written in digits, an earlier place
// starts as that one does, and then has a lower digit. So each start has an entry, which holds for
// each next digit the largest value put under a lower one. An entry fills one vector register.
template <class Score, int digits> class Maxima {
public:
    static constexpr unsigned base = 16 / sizeof(Score);
    static constexpr Number places = Number{1} << digits * std::countr_zero(base);

    explicit Maxima(unsigned last_place) {
        for (auto& table : tables_) table.resize((last_place /= base) + 1);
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

    std::vector<Entry> tables_[digits]; // by the start before the last digit, the last but one, ...
    Scores higher_[base] = {};          // for each digit, all bits at the higher ones
};

// The matches that lie on a chain of weight `needed` or more. Weights below 0 count as 0, so a
// chain that weighs more than `needed` may count as just that, and fits a Score.
template <class Score, int digits>
Region reaching(Region region, const std::vector<Number>& weights, Number needed, int left,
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
    int kept = 0;
    for (int index = 0; index < count; ++index) {
        region[kept] = region[index];
        kept += Number{ending[index]} + after[index] >= needed;
    }
    region.resize(kept);
    return region;
}

// The same, in the narrowest integers and with the fewest digits that do.
inline Region reaching(Region region, const std::vector<Number>& weights, Number needed) {
    int left = region[0].column, right = left;
    for (const Match match : region)
        left = std::min(left, match.column), right = std::max(right, match.column);
    if (needed <= UINT16_MAX && right - left < Maxima<std::uint16_t, 4>::places)
        return reaching<std::uint16_t, 4>(std::move(region), weights, needed, left, right);
    if (needed <= INT32_MAX && right - left < Maxima<std::int32_t, 7>::places)
        return reaching<std::int32_t, 7>(std::move(region), weights, needed, left, right);
    return reaching<Number, 24>(std::move(region), weights, needed, left, right);
}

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
                      [](const State& own) { return std::pair(-own.length, own.column); });
    std::vector<State> kept;
    for (const State& state : states) {
        const auto is_as_good = [&](const State& other) {
            return other.column <= state.column &&
                   other.length - int((other.used & ~state.used).count()) >= state.length;
        };
        if (std::ranges::none_of(kept, is_as_good)) kept.push_back(state);
        require(std::ssize(kept) <= most_states, "a sweep has too many states");
    }
    return kept;
}

// The length of a longest repetition-free solution in the region, found row by row.
inline int longest_by_sweep(const Region& region, const std::vector<int>& letter_of_row) {
    const int count = int(region.size());
    std::vector<int> leftmost_from(count + 1, INT_MAX);
    std::map<int, Match> reach; // by letter: its last row, and its last column
    for (int index = count - 1; index >= 0; --index) {
        const Match match = region[index];
        leftmost_from[index] = std::min(leftmost_from[index + 1], match.column);
        Match& own = reach.emplace(letter_of_row[match.row], match).first->second;
        own.column = std::max(own.column, match.column);
    }
    std::map<int, std::size_t> bit_of; // the letters that have rows both done and to come
    Letters taken;
    std::vector<State> states{{-1, 0, {}}};
    for (int begin = 0, end = 0; begin < count; begin = end) {
        const int row = region[begin].row, letter = letter_of_row[row];
        while (end < count && region[end].row == row) ++end;
        std::size_t free = 0;
        while (free < taken.size() && taken[free]) ++free;
        require(free < taken.size(), "a sweep has too many letters open");
        const std::size_t bit = bit_of.emplace(letter, free).first->second;
        // Of the row's matches that can follow a state, the leftmost is as good as any.
        for (const State& state : std::vector(states)) {
            int next = end - 1;
            while (next >= begin && region[next].column <= state.column) --next;
            if (next >= begin && !state.used[bit])
                states.push_back(
                    {region[next].column, state.length + 1, Letters(state.used).set(bit)});
        }
        taken[bit] = row < reach[letter].row;
        if (!taken[bit]) bit_of.erase(letter);
        // Columns left of all later matches are alike, and letters that cannot come do not matter.
        std::map<int, Letters> to_come; // right of a column
        for (State& state : states) {
            state.column = std::max(state.column, leftmost_from[end] - 1);
            const auto [letters, is_new] = to_come.try_emplace(state.column);
            if (is_new)
                for (const auto& [open, own] : bit_of)
                    letters->second[own] = reach[open].column > state.column;
            state.used &= letters->second;
        }
        states = the_better(std::move(states));
    }
    return states[0].length;
}

// In a nest, the rows are those of the sequence that has the exact arcs. A span gives a stretch of
// rows the columns [start, start + width).
struct Stretch {
    int first, last;                          // the rows [first, last)
    bool has_first = false, has_last = false; // whether it has that row beside those of `inner`
    int inner = -1, second = -1;              // its parts
    int narrowest = 0;
    std::vector<std::array<std::int16_t, 2>> starts = {}; // [begin, end) of the live, by width
};

struct Nest {
    int side = 0;
    std::vector<int> partner;       // by row: the other end of its exact arc, or -1
    std::vector<int> least, most;   // by border
    std::vector<Stretch> stretches; // each after its parts

    Match turned(Match match) const { return side ? Match{match.column, match.row} : match; }

    // Every chain of the region then has a path within the corridor, and so a derivation.
    void require_corridor_of(const Region& region, int columns) const {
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

    // Returns the number of the stretch, in which all the corridor's spans are live.
    int divide(int first, int last, Number& spans) {
        Stretch own{first, last};
        if (first < last) {
            const int middle = partner[last - 1];
            require(middle < 0 || (first <= middle && middle < last - 1), "exact arcs cross");
            own.has_last = middle < 0 || middle == first;
            own.has_first = middle == first || (middle >= 0 && partner[first] < 0);
            const bool is_join = !own.has_first && !own.has_last;
            own.inner =
                divide(first + own.has_first, is_join ? middle : last - own.has_last, spans);
            if (is_join) own.second = divide(middle, last, spans);
        }
        own.narrowest = std::max(0, least[last] - most[first]);
        for (int width = own.narrowest; width <= most[last] - least[first]; ++width) {
            const int begin = std::max(least[first], least[last] - width);
            const int end = std::min(most[first], most[last] - width) + 1;
            own.starts.push_back({std::int16_t(begin), std::int16_t(end)});
            require((spans += end - begin) <= most_spans, "a nest has too many spans");
        }
        stretches.push_back(std::move(own));
        return int(stretches.size()) - 1;
    }
};

// A pairing of an exact arc, by the places of its matches in the region.
struct Bond {
    int left, right;
    Number refund;
};

// Runs a loop as compiled for AVX2, if the processor has that.
#ifdef __x86_64__
[[gnu::target("avx2"), gnu::flatten]] void in_avx2(const auto& loop) { loop(); }
void quickly(const auto& loop) { __builtin_cpu_supports("avx2") ? in_avx2(loop) : loop(); }
#else
void quickly(const auto& loop) { loop(); }
#endif

// Keeps the matches and spans that lie on a derivation of weight `needed` or more.
class NestedFilter {
public:
    using Score = std::uint16_t; // as in `reaching`, more than `needed` counts as just that
    static constexpr Score never = UINT16_MAX;

    NestedFilter(Nest& nest, Number needed)
        : nest_(nest), needed_(Score(needed)), tables_(nest.stretches.size()) {}

    Region apply(const Region& region, const std::vector<Number>& weights,
                 const std::vector<Bond>& bonds) {
        load(region, weights, bonds);
        const int whole = int(tables_.size()) - 1;
        windows_.assign(tables_.size(), {0, nest_.most.back()});
        make(whole, windows_[whole]);
        tables_[whole].open();
        const Line all = line(whole, nest_.most.back(), 0);
        if (all.begin == 0 && all.end > 0) *all.wants(0) = needed_;
        for (int stretch = whole; stretch >= 0; --stretch) hand_down(stretch);

        std::vector<bool> is_bonded(region.size());
        for (int bond = 0; bond < std::ssize(bonds); ++bond)
            if (bonds_.has[bond] >= bonds_.wants[bond])
                is_bonded[bonds[bond].left] = is_bonded[bonds[bond].right] = true;
        Region kept;
        for (std::size_t place = 0; place < region.size(); ++place)
            if (const auto [row, column] = nest_.turned(region[place]);
                is_bonded[place] || weights_of(row, 0).reaches(column))
                kept.push_back(region[place]);
        return kept;
    }

private:
    static constexpr int lanes = 16;
    using Window = std::pair<int, int>; // of columns

    // What each entry weighs at most, and the least with which it lies on such a derivation.
    struct Table {
        std::vector<Score> has, wants; // with room for a last vector; empty if dropped
        std::vector<int> offsets;      // of its lines
        int count = 0;

        void add_line(int size) { offsets.push_back(count), count += size; }
        void clear() { has.assign(count + lanes, 0); }
        void open() { wants.assign(has.size(), never); }
    };

    // Entries of a table, by the start [begin, end) of the span that reads them.
    struct Line {
        Table* table = nullptr;
        int offset = 0, begin = 0, end = 0;

        Score* has(int start) const { return &table->has[offset + start - begin]; }
        Score* wants(int start) const { return &table->wants[offset + start - begin]; }
        bool reaches(int start) const { return *has(start) >= *wants(start); }

        // The starts from the first to the last that reaches.
        Window reaching() const {
            const Score *own = has(begin), *least = wants(begin);
            std::int16_t from = std::int16_t(end - begin), to = 0;
            for (std::int16_t at = 0, count = from; at < count; ++at) {
                const std::int16_t misses = -(own[at] < least[at]);
                from = std::min<std::int16_t>(from, at | (misses & INT16_MAX));
                to = std::max<std::int16_t>(to, (at + 1) & ~misses);
            }
            return {begin + from, begin + std::max(from, to)};
        }
    };

    // Sets `count` entries to `changed` of their place, in whole vectors. That may read on past the
    // last, which has no effect, and reads none of the other entries that are set.
    static void change(Score* entries, int count, const auto& changed) {
        for (int first = 0; first < count; first += lanes) {
            const auto wanted = std::int16_t(count - first);
#ifndef __clang__
#pragma GCC unroll 1
#pragma GCC ivdep
#endif
            for (std::int16_t lane = 0; lane < lanes; ++lane) {
                const Score old = entries[first + lane], fresh = changed(first + lane, old);
                entries[first + lane] = lane < wanted ? fresh : old;
            }
        }
    }

    Score capped(Number weight) const { return Score(std::clamp<Number>(weight, 0, needed_)); }

    void load(const Region& region, const std::vector<Number>& weights,
              const std::vector<Bond>& bonds) {
        for (int row = 0; row < std::ssize(nest_.partner); ++row)
            weights_.add_line(nest_.most[row + 1] - nest_.least[row]);
        bonds_.add_line(int(bonds.size()));
        zeros_.add_line(nest_.most.back() + 1);
        for (Table* table : {&weights_, &bonds_, &zeros_}) table->clear(), table->open();
        for (std::size_t place = 0; place < region.size(); ++place) {
            const auto [row, column] = nest_.turned(region[place]);
            *weights_of(row, 0).has(column) = capped(weights[place]);
        }
        bond_lines_.resize(nest_.partner.size());
        for (int bond = 0; const auto [left, right, refund] : bonds) {
            const Match near = nest_.turned(region[left]), far = nest_.turned(region[right]);
            bond_lines_[near.row].emplace(far.column + 1 - near.column,
                                          Line{&bonds_, bond, near.column, near.column + 1});
            bonds_.has[bond++] = capped(refund + capped(weights[left]) + capped(weights[right]));
        }
    }

    // The live spans of a stretch and width, for a span that starts `shift` columns before them.
    Line line(int stretch, int width, int shift) {
        const Stretch& own = nest_.stretches[stretch];
        const std::size_t index = width - own.narrowest;
        if (index >= own.starts.size()) return {};
        const auto [begin, end] = own.starts[index];
        return {&tables_[stretch], tables_[stretch].offsets[index], begin - shift, end - shift};
    }

    Line weights_of(int row, int shift) {
        return {&weights_, weights_.offsets[row], nest_.least[row] - shift,
                nest_.most[row + 1] - shift};
    }

    // Visits each way to make the spans of a line from two entries, with the starts that it fits.
    // Of two parts, it takes `count` lines of the first, from that of number `first`.
    void for_each_rule(int stretch, int width, int first, int count, const auto& visit) {
        const Stretch& own = nest_.stretches[stretch];
        const Line made = line(stretch, width, 0), nothing{&zeros_, 0, 0, zeros_.count};
        const auto rule = [&](Line one, Line other) {
            const int begin = std::max({made.begin, one.begin, other.begin});
            const int end = std::min({made.end, one.end, other.end});
            if (begin < end) visit(made, one, other, begin, end - begin);
        };
        if (own.inner < 0 || made.begin == made.end) return;
        if (own.second >= 0) {
            first += nest_.stretches[own.inner].narrowest;
            for (int part = first; part < first + count; ++part)
                rule(line(own.inner, part, 0), line(own.second, width - part, part));
            return;
        }
        rule(line(own.inner, width, 0), nothing);
        rule(line(stretch, width - 1, 0), nothing);
        rule(line(stretch, width - 1, 1), nothing);
        if (own.has_first) rule(line(own.inner, width - 1, 1), weights_of(own.first, 0));
        if (own.has_last) rule(line(own.inner, width - 1, 0), weights_of(own.last - 1, width - 1));
        if (!own.has_first || !own.has_last) return;
        for (auto [bond, end] = bond_lines_[own.first].equal_range(width); bond != end; ++bond)
            rule(line(own.inner, width - 2, 1), bond->second);
    }

    int lines_joined(const Stretch& own) const {
        return own.second < 0 ? 1 : int(nest_.stretches[own.inner].starts.size());
    }

    // Its parts must be filled.
    void fill(int stretch) {
        const Stretch& own = nest_.stretches[stretch];
        tables_[stretch].clear();
        const auto raise = [needed = needed_](Line made, Line one, Line other, int start,
                                              int count) {
            const Score *first = one.has(start), *second = other.has(start);
            change(made.has(start), count, [=](int at, Score best) {
                return std::max<Score>(best,
                                       first[at] + std::min<Score>(second[at], needed - first[at]));
            });
        };
        quickly([&] {
            for (int first = 0; first < lines_joined(own); first += lines_in_cache)
                for (int index = 0; index < std::ssize(own.starts); ++index)
                    for_each_rule(stretch, own.narrowest + index, first, lines_in_cache, raise);
        });
    }

    // Fills a stretch, unless it is filled. If that takes many spans, only a few of the tables
    // below it are kept, and the others are made again when they are needed.
    void make(int stretch, Window window) {
        const Number spans = clip(stretch, window);
        build(stretch, spans > spans_all_held ? spans / tables_kept : 0);
    }

    // A derivation of a span uses no columns outside it, so spans that leave the window are dead.
    // Returns how many are left in the tables that are not filled.
    Number clip(int stretch, Window window) {
        if (stretch < 0 || !tables_[stretch].has.empty()) return 0;
        Stretch& own = nest_.stretches[stretch];
        for (int width = own.narrowest; auto& [begin, end] : own.starts) {
            begin = std::int16_t(std::max<int>(begin, window.first));
            end =
                std::int16_t(std::max<int>(begin, std::min<int>(end, window.second - width++ + 1)));
            tables_[stretch].add_line(end - begin);
        }
        return tables_[stretch].count + clip(own.inner, window) + clip(own.second, window);
    }

    // Returns the spans that it would take to make it again. A part that takes few is dropped.
    Number build(int stretch, Number few) {
        if (stretch < 0 || !tables_[stretch].has.empty()) return few;
        const Stretch& own = nest_.stretches[stretch];
        const std::pair<int, Number> parts[] = {{own.inner, build(own.inner, few)},
                                                {own.second, build(own.second, few)}};
        fill(stretch);
        Number spans = tables_[stretch].count;
        for (const auto& [part, of_part] : parts)
            if (of_part < few) spans += of_part, tables_[part] = {};
        return spans;
    }

    // From the widest span down, so that all that is made of a span has been seen before it.
    void hand_down(int stretch) {
        Stretch& own = nest_.stretches[stretch];
        for (const int part : {own.inner, own.second})
            if (part >= 0) make(part, windows_[stretch]), tables_[part].open();
        const auto lower = [this](Line made, Line one, Line other, int start, int count) {
            const Score* wants = made.wants(start);
            for (int turn = 0; turn < 2 && one.table != &zeros_; ++turn, std::swap(one, other)) {
                change(one.wants(start), count,
                       [=, beside = other.has(start)](int at, Score least) {
                           const Score rest = std::max(wants[at], beside[at]) - beside[at];
                           return std::min<Score>(least, wants[at] == never ? never : rest);
                       });
            }
        };
        Window window{INT16_MAX, 0};
        quickly([&] {
            for (int index = int(own.starts.size()) - 1; index >= 0; --index) {
                auto& [begin, end] = own.starts[index];
                const int width = own.narrowest + index;
                const Line all = line(stretch, width, 0);
                const auto [from, to] = all.reaching();
                tables_[stretch].offsets[index] += from - begin;
                begin = std::int16_t(from), end = std::int16_t(to);
                if (begin < end)
                    window = {std::min<int>(window.first, begin),
                              std::max(window.second, end - 1 + width)};
                for_each_rule(stretch, width, 0, lines_joined(own), lower);
            }
        });
        for (const int part : {own.inner, own.second})
            if (part >= 0) windows_[part] = window;
        const auto is_empty = [](auto starts) { return starts[0] == starts[1]; };
        while (!own.starts.empty() && is_empty(own.starts.back())) own.starts.pop_back();
        const auto first = std::ranges::find_if_not(own.starts, is_empty);
        own.narrowest += int(first - own.starts.begin());
        own.starts = {first, own.starts.end()};
        tables_[stretch] = {};
    }

    Nest& nest_;
    const Score needed_;
    std::vector<Table> tables_;   // by stretch
    std::vector<Window> windows_; // by stretch: it holds the live spans of the one around
    Table weights_, bonds_, zeros_;
    std::vector<std::multimap<int, Line>> bond_lines_; // by first row and width
};

// Several checkers may divide the work, each reading all the steps. A region that lies a fixed
// number of cuts and splits below all matches is dealt to one, and the others take it for empty.
// Depth only grows, also into parts, so that one sees all that follows.
struct Turn {
    int own, of;
    Number memory; // bytes for open regions, beside the copies of all matches
};

class Checker {
public:
    Checker(const Instance& instance, Numbers& numbers, Turn turn)
        : instance_(instance), numbers_(numbers), turn_(turn), rows_(instance.letters[0]),
          columns_(instance.letters[1]) {
        for (const auto& letters : instance.letters)
            for (const int letter : letters) letter_count_ = std::max(letter_count_, letter + 1);
        price_.resize(instance.rule == Rule::repetition_free ? letter_count_ : arc_count());
        for (const int side : {0, 1}) {
            require(std::ssize(instance.letters[side]) <= longest &&
                        std::ssize(instance.arcs[side]) <= longest,
                    "a sequence is too long");
            cost_[side].resize(instance.letters[side].size());
            arcs_from_[side].resize(instance.letters[side].size());
            for (int arc = 0; arc < std::ssize(instance.arcs[side]); ++arc)
                arcs_from_[side][instance.arcs[side][arc].first].push_back(arc);
        }
    }

    // If this returns in every turn, no solution has more than `claim` matches.
    void verify(Number claim) {
        require(0 <= claim && claim <= std::ssize(rows_), "the claim is out of range");
        Region all = all_matches();
        room_ = turn_.memory + copies_of_all * bytes_of(all);
        prove(std::move(all), claim, 0, 0);
        require(numbers_.at_end(), "it goes on after the proof has ended");
    }

private:
    enum Step { end, filter, cut, split, done, parts, sweep, nest, nested_filter };

    struct Open {
        Region region;
        Number depth;
        std::shared_ptr<const Nest> nest; // null if it has none
    };

    static Number bytes_of(const Region& region, const Nest* own = nullptr) {
        Number bytes = bytes_of_region + bytes_of_match * std::ssize(region);
        if (own)
            for (const Stretch& stretch : own->stretches)
                bytes += sizeof(stretch) + stretch.starts.size() * sizeof(stretch.starts[0]);
        return bytes;
    }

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

    // After each step, any solution in `whole` that is longer than the claim lies wholly in one of
    // the open regions. So if none is open at the end, there is no such solution.
    void prove(Region whole, Number claim, Number first_depth, int nesting) {
        require(nesting <= deepest_parts, "its parts are nested too deeply");
        std::map<Number, Open> open;
        const auto put = [&](Number name, Open own) {
            if (own.region.size() < own.region.capacity() / 2) own.region.shrink_to_fit();
            if ((room_ -= bytes_of(own.region, own.nest.get())) < 0) throw NoRoom();
            require(open.emplace(name, std::move(own)).second, "two open regions share a name");
        };
        put(0, {std::move(whole), first_depth, nullptr});
        for (Number step; (step = numbers_.below(nested_filter + 1)) != end;) {
            const Number name = numbers_.next();
            require(open.contains(name), "a step names a region that is not open");
            auto [region, depth, own_nest] = std::move(open.extract(name).mapped());
            const Number held = bytes_of(region, own_nest.get());
            if (step == filter) {
                put(name, {filtered(std::move(region), claim), depth, own_nest});
            } else if (step == nest) {
                own_nest = std::make_shared<Nest>(read_nest(region));
                put(name, {std::move(region), depth, own_nest});
            } else if (step == nested_filter) {
                require(own_nest != nullptr, "a nested filter has no nest");
                const auto next = std::make_shared<Nest>(*own_nest);
                put(name, {filtered(std::move(region), claim, next.get()), depth, next});
            } else if (step == cut || step == split) {
                const Match at{int(numbers_.below(std::ssize(rows_))),
                               int(numbers_.below(std::ssize(columns_)))};
                const Number new_name = numbers_.next();
                if (depth == dealt_at_depth && new_name % turn_.of != turn_.own) region.clear();
                auto [first, second] = step == cut ? cut_at(region, at) : split_on(region, at);
                put(name, {std::move(first), depth + 1, own_nest});
                put(new_name, {std::move(second), depth + 1, own_nest});
            } else if (step == done) {
                require(plain_bound(region) <= claim, "a region is closed that may beat the claim");
            } else if (step == sweep) {
                require(instance_.rule == Rule::repetition_free, "only RFLCS has sweeps");
                require(longest_by_sweep(region, rows_) <= claim, "a solution beats the claim");
            } else {
                add_up(region, claim, depth, nesting);
            }
            room_ += held;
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

    static Region without(const Region& region, const auto& is_dropped) {
        Region rest(region.size());
        std::size_t kept = 0;
        for (const Match match : region) rest[kept] = match, kept += !is_dropped(match);
        rest.resize(kept);
        return rest;
    }

    // No chain has both a match above and right of the corner, and one below and left of it.
    static std::array<Region, 2> cut_at(const Region& region, Match at) {
        return {
            without(region, [&](Match own) { return own.row < at.row && own.column >= at.column; }),
            without(region,
                    [&](Match own) { return own.row >= at.row && own.column < at.column; })};
    }

    // A solution lacks the chosen match, or else lacks all that conflict with it.
    std::array<Region, 2> split_on(const Region& region, Match chosen) const {
        const auto is_rival = [&](Match own) {
            return own != chosen && conflict(std::min(own, chosen), std::max(own, chosen));
        };
        return {without(region, [&](Match own) { return own == chosen; }),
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
    void add_up(const Region& region, Number claim, Number depth, int nesting) {
        std::vector<bool> taken(region.size());
        for (Number left = numbers_.below(std::ssize(rows_) + 1); left > 0; --left) {
            const Number own_claim = numbers_.next();
            require((claim -= own_claim) >= 0, "the parts' claims add up to more than the claim");
            Region part;
            for (const Number row : numbers_.ascending_below(std::ssize(rows_))) {
                auto match = std::ranges::lower_bound(region, row, {}, &Match::row);
                for (; match != region.end() && match->row == row; ++match) {
                    part.push_back(*match);
                    taken[match - region.begin()] = true;
                }
            }
            prove(std::move(part), own_claim, depth, nesting + 1);
        }
        require(std::ranges::count(taken, false) == 0, "a match lies in no part");
    }

    Nest read_nest(const Region& region) {
        require(instance_.rule == Rule::arc_preserving, "only LAPCS has nests");
        Nest own;
        own.side = int(numbers_.below(2));
        const int rows = int(instance_.letters[own.side].size());
        const int columns = int(instance_.letters[1 - own.side].size());
        require(std::max(rows, columns) <= longest_nested, "a sequence is too long for a nest");
        own.partner.assign(rows, -1);
        const auto& arcs = instance_.arcs[own.side];
        for (const Number name : numbers_.ascending_below(arc_count())) {
            const Number arc = name - own.side * std::ssize(instance_.arcs[0]);
            require(0 <= arc && arc < std::ssize(arcs), "an exact arc is of the other sequence");
            const auto [left, right] = arcs[arc];
            require(own.partner[left] < 0 && own.partner[right] < 0, "exact arcs share an end");
            own.partner[left] = right, own.partner[right] = left;
        }
        require(numbers_.next() == rows + 1, "a corridor has the wrong number of borders");
        for (std::vector<int>* limits : {&own.least, &own.most})
            for (int limit = 0; std::ssize(*limits) <= rows;)
                limits->push_back(limit += int(numbers_.below(columns - limit + 1)));
        own.require_corridor_of(region, columns);
        own.narrow_to(region);
        own.require_corridor_of(region, columns);
        Number spans = 0;
        own.divide(0, rows, spans);
        return own;
    }

    // Names ascend. Those below price_.size() have a price; the others, pairings, have a share.
    struct Prices {
        Number unit;
        std::vector<Number> names, values;
    };

    Number arc_count() const {
        return std::ssize(instance_.arcs[0]) + std::ssize(instance_.arcs[1]);
    }

    Prices read_prices() {
        const Number pairings = std::ssize(instance_.arcs[0]) * std::ssize(instance_.arcs[1]);
        Prices prices{numbers_.below(largest_unit + 1), {}, {}};
        require(prices.unit > 0, "a unit is 0");
        prices.names = numbers_.ascending_below(std::ssize(price_) + pairings);
        prices.values.resize(prices.names.size());
        for (Number& value : prices.values) value = numbers_.below(2 * prices.unit + 1);
        return prices;
    }

    // In units, no solution is longer than the weight of its matches plus all prices.
    Region filtered(Region region, Number claim, Nest* own_nest = nullptr) {
        const Prices prices = read_prices();
        const Number needed = (claim + 1) * prices.unit - charge(prices, +1);
        std::vector<Bond> bonds;
        const std::vector<Number> weights = instance_.rule == Rule::repetition_free
                                                ? weights_by_letters(region, prices)
                                                : weights_by_arcs(region, prices, own_nest, bonds);
        charge(prices, -1);
        require(!own_nest || needed < NestedFilter::never, "a nested filter's unit is too large");
        if (region.empty() || needed <= 0) return region;
        return own_nest ? NestedFilter(*own_nest, needed).apply(region, weights, bonds)
                        : reaching(std::move(region), weights, needed);
    }

    // Adds the prices to price_ and cost_, or takes them off again. Returns their sum.
    Number charge(const Prices& prices, int sign) {
        Number sum = 0;
        for (std::size_t index = 0; index < prices.names.size(); ++index) {
            const Number name = prices.names[index], price = sign * prices.values[index];
            if (name >= std::ssize(price_)) break;
            price_[name] += price;
            sum += price;
            if (instance_.rule == Rule::repetition_free) continue;
            const int side = name >= std::ssize(instance_.arcs[0]);
            const auto [left, right] = instance_.arcs[side][name - side * instance_.arcs[0].size()];
            cost_[side][left] += price;
            cost_[side][right] += price;
        }
        return sum;
    }

    // A solution pays for no letter twice.
    std::vector<Number> weights_by_letters(const Region& region, const Prices& prices) const {
        std::vector<Number> weights(region.size());
        for (std::size_t place = 0; place < region.size(); ++place)
            weights[place] = prices.unit - price_[rows_[region[place].row]];
        return weights;
    }

    // A solution pays for an arc twice only if it pairs it with an arc of the other sequence. The
    // two matches of that pairing then get both prices back, however those are shared.
    std::vector<Number> weights_by_arcs(const Region& region, const Prices& prices,
                                        const Nest* own_nest, std::vector<Bond>& bonds) const {
        const auto& [row_arcs, column_arcs] = instance_.arcs;
        std::vector<Number> weights(region.size(), prices.unit);
        for (std::size_t place = 0; place < region.size() && (own_nest || !prices.names.empty());
             ++place) {
            const auto [row, column] = region[place];
            weights[place] -= cost_[0][row] + cost_[1][column];
            for (const int row_arc : arcs_from_[0][row])
                for (const int column_arc : arcs_from_[1][column]) {
                    const Match far{row_arcs[row_arc].second, column_arcs[column_arc].second};
                    if (rows_[far.row] != columns_[far.column]) continue;
                    const auto found = std::lower_bound(region.begin(), region.end(), far);
                    if (found == region.end() || *found != far) continue;
                    const Number refund = price_[row_arc] + price_[row_arcs.size() + column_arc];
                    if (own_nest && own_nest->partner[own_nest->turned(region[place]).row] ==
                                        own_nest->turned(far).row) {
                        bonds.push_back({int(place), int(found - region.begin()), refund});
                        continue;
                    }
                    const Number name =
                        arc_count() + row_arc * std::ssize(column_arcs) + column_arc;
                    const Number share = std::min(refund, value_of(name, prices));
                    weights[place] += share;
                    weights[found - region.begin()] += refund - share;
                }
        }
        return weights;
    }

    static Number value_of(Number name, const Prices& prices) {
        const auto found = std::ranges::lower_bound(prices.names, name);
        const bool listed = found != prices.names.end() && *found == name;
        return listed ? prices.values[found - prices.names.begin()] : 0;
    }

    const Instance& instance_;
    Numbers& numbers_;
    const Turn turn_;
    const std::vector<int>& rows_; // the letter of each
    const std::vector<int>& columns_;
    int letter_count_ = 0;
    std::array<std::vector<std::vector<int>>, 2> arcs_from_; // by their left end
    std::vector<Number> price_;                              // by letter or arc; 0 between steps
    std::array<std::vector<Number>, 2> cost_;                // of the arcs at each position
    Number room_ = 0;
};

} // namespace checker
