#include "rflcs/frontier_dp.hpp"

#include <array>
#include <climits>
#include <optional>
#include <tuple>

#include "branch_and_bound/links.hpp"
#include "common/wide.hpp"

namespace core::rflcs {
namespace {

constexpr int slot_words = 2, most_open = 64 * slot_words;
// Letters count as local if this many times as many repeat as are ever open at once.
constexpr int least_turnover = 2;
// A state is compared with this many of the longest; the others only remove its equals.
constexpr int most_compared = 64;
constexpr int visits_of_state = 4, comparisons_per_visit = 8;

using Slots = std::array<bits::Word, slot_words>;

// Where a letter's matches lie. While it is open it has a slot, which a later letter may get.
struct Span {
    int first_row = INT_MAX, last_row = -1, last_column = -1;
    int slot = -1;
};

// Returns the span of each letter, or nothing if the letters are not local.
std::optional<std::vector<Span>> spans_of(const Sequence& row_letters,
                                          const std::vector<Match>& live) {
    std::vector<Span> spans(alphabet_size(row_letters));
    for (const auto [row, column] : live) {
        Span& span = spans[row_letters[row]];
        span = {std::min(span.first_row, row), row, std::max(span.last_column, column)};
    }
    std::vector<int> busy_until; // by slot
    int repeated = 0;
    for (const Match match : live) {
        Span& span = spans[row_letters[match.row]];
        if (span.slot >= 0 || span.first_row == span.last_row) continue;
        const auto free =
            std::ranges::find_if(busy_until, [&](int row) { return row < match.row; });
        span.slot = int(free - busy_until.begin());
        if (span.slot == most_open) return std::nullopt;
        if (free == busy_until.end()) busy_until.emplace_back();
        busy_until[span.slot] = span.last_row;
        ++repeated;
    }
    if (repeated < least_turnover * std::ssize(busy_until)) return std::nullopt;
    return spans;
}

// A partial solution.
struct State {
    Slots used;
    int length;
    int last_step; // or -1
};

struct Step {
    int place, previous;
};

// Follows the links of the chain kernel, with a list of states where that has a score.
class FrontierDp {
public:
    FrontierDp(const Sequence& row_letters, const std::vector<Match>& live, std::vector<Span> spans)
        : row_letters_(row_letters), live_(live), spans_(std::move(spans)) {
        const auto all = branch_and_bound::Region::of_all(int(live.size()), {});
        branch_and_bound::Batch batch;
        batch.gather({&all, 1}, live);
        links_.build(batch, std::vector<int>(live.size()), 1);
        states_.resize(links_.cells.size());
        place_of_.resize(states_.size(), -1);
        for (int place = 0; place < batch.size(); ++place) place_of_[links_.cell_of[place]] = place;
        // A cell without a match belongs to the row of the next one that has.
        row_of_.resize(states_.size(), -1);
        for (int index = int(states_.size()) - 1, row = live.back().row; index > 0; --index)
            row_of_[index] = row = place_of_[index] < 0 ? row : live[place_of_[index]].row;
        states_[0] = {{{}, 0, -1}};
    }

    std::optional<std::vector<Match>> run(std::int64_t visits, std::size_t memory,
                                          const SharedState& shared) {
        std::vector<State> before, within;
        std::size_t held = 0;
        for (int index = 1; index < std::ssize(states_); ++index) {
            const branch_and_bound::Cell& cell = links_.cells[index];
            open_letter(row_of_[index]);
            if (!cell.continues) before.clear(), within.clear();
            for (const int link : cell.before) take_in(link, before);
            keep_the_best(before);
            take_in(cell.above, within);
            within.insert(within.end(), before.begin(), before.end());
            if (const int place = place_of_[index]; place >= 0) {
                extend(place, before, within);
                forget_closed_letters(live_[place], within);
            }
            keep_the_best(within);
            held += (states_[index] = within).size();
            const std::size_t bytes = held * sizeof(State) + 2 * steps_.size() * sizeof(Step);
            if (visits_ > visits || bytes > memory || shared.stopped()) return std::nullopt;
        }
        std::vector<Match> solution;
        for (int step = within[0].last_step; step >= 0; step = steps_[step].previous)
            solution.push_back(live_[steps_[step].place]);
        std::ranges::reverse(solution);
        return solution;
    }

private:
    void open_letter(int row) {
        if (const Span& span = spans_[row_letters_[row]]; span.slot >= 0) owners_[span.slot] = span;
    }

    template <class Test> Slots slots_where(Test test) const {
        Slots slots{};
        for (int slot = 0; slot < most_open && owners_[slot].slot >= 0; ++slot)
            slots[slot >> 6] |= bits::Word{test(owners_[slot])} << (slot & 63);
        return slots;
    }

    static void restrict_to(const Slots& slots, std::span<State> states) {
        for (State& state : states)
            for (int word = 0; word < slot_words; ++word) state.used[word] &= slots[word];
    }

    // A slot that has changed hands since the cell was made says nothing of its new letter.
    void take_in(int cell, std::vector<State>& states) const {
        if (cell == 0 && !states.empty()) return;
        states.insert(states.end(), states_[cell].begin(), states_[cell].end());
        restrict_to(slots_where([&](const Span& span) { return span.first_row <= row_of_[cell]; }),
                    std::span(states).last(states_[cell].size()));
    }

    void extend(int place, const std::vector<State>& before, std::vector<State>& within) {
        const int slot = spans_[row_letters_[live_[place].row]].slot;
        for (State state : before) {
            if (slot >= 0 && bits::test(state.used.data(), slot)) continue;
            if (slot >= 0) bits::insert(state.used.data(), slot);
            steps_.push_back({place, state.last_step});
            within.push_back({state.used, state.length + 1, int(steps_.size()) - 1});
        }
    }

    // A letter with no match after both the row and the column cannot be repeated.
    void forget_closed_letters(Match corner, std::vector<State>& states) const {
        restrict_to(slots_where([&](const Span& span) {
                        return span.last_row > corner.row && span.last_column > corner.column;
                    }),
                    states);
    }

    // Whatever completes `other` completes `state` too, less the letters that only `state` has
    // used.
    static bool dominates(const State& state, const State& other) {
        int lost = 0;
        for (int word = 0; word < slot_words; ++word)
            lost += std::popcount(state.used[word] & ~other.used[word]);
        return state.length - lost >= other.length;
    }

    // Leaves the longest first.
    void keep_the_best(std::vector<State>& states) {
        std::ranges::sort(states, [](const State& first, const State& second) {
            return std::tie(second.length, first.used, first.last_step) <
                   std::tie(first.length, second.used, second.last_step);
        });
        visits_ += visits_of_state * std::ssize(states);
        std::size_t kept = 0;
        for (const State state : states) {
            const auto rivals = std::span(states).first(std::min<std::size_t>(kept, most_compared));
            const auto beats = [&](const State& rival) { return dominates(rival, state); };
            if ((kept && beats(states[kept - 1])) || std::ranges::any_of(rivals, beats)) continue;
            visits_ += std::ssize(rivals) / comparisons_per_visit;
            states[kept++] = state;
        }
        states.resize(kept);
    }

    const Sequence& row_letters_;
    const std::vector<Match>& live_;
    std::vector<Span> spans_;
    std::array<Span, most_open> owners_; // by slot
    branch_and_bound::Links links_;
    std::vector<std::vector<State>> states_; // by cell: the solutions within its rectangle
    std::vector<int> place_of_, row_of_;     // by cell
    std::vector<Step> steps_;
    std::int64_t visits_ = 0;
};

} // namespace

bool solve_by_frontier_dp(const Sequence& row_letters, const std::vector<Match>& live,
                          std::int64_t visits, std::size_t memory, SharedState& shared) {
    std::optional<std::vector<Span>> spans = spans_of(row_letters, live);
    if (!spans || live.empty()) return false;
    FrontierDp frontier_dp(row_letters, live, std::move(*spans));
    const auto solution = cpu::wide([&] { return frontier_dp.run(visits, memory, shared); });
    if (solution) shared.offer(positions_of(*solution));
    return solution.has_value();
}

} // namespace core::rflcs
