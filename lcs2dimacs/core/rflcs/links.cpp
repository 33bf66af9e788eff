#include "rflcs/links.hpp"

#include <climits>
#include <cstring>
#include <ranges>
#include <utility>

#include "common/wide.hpp"

namespace core::rflcs {
namespace {

// For each position, the one before it with the same letter, or -1.
std::vector<int> previous_copies(const Sequence& sequence) {
    std::vector<int> last(alphabet_size(sequence), -1), previous;
    for (const int letter : sequence)
        previous.push_back(std::exchange(last[letter], int(previous.size())));
    return previous;
}

// The live matches as plain columns of numbers, which a vectorised loop can test.
class Candidates {
public:
    Candidates(const std::vector<Match>& matches, const std::vector<int>& previous_row,
               const std::vector<int>& previous_column, const LiveMatches::Reach& weights,
               const LiveMatches::Reach& lengths)
        : weight_(weights.starting.begin(), weights.starting.end()),
          length_(lengths.starting.begin(), lengths.starting.end()), flags_(matches.size()) {
        for (const Match match : matches) {
            column_.push_back(match.column);
            previous_row_.push_back(previous_row[match.row]);
            previous_column_.push_back(previous_column[match.column]);
        }
    }

    void find(int begin, int end, Match from, int weight, int length, std::vector<int>& found) {
        cpu::wide([=, this] {
            const int *columns = column_.data(), *weights = weight_.data(),
                      *lengths = length_.data();
            const int *above = previous_row_.data(), *left = previous_column_.data();
            std::uint8_t* __restrict flags = flags_.data();
            const auto [row, column] = from;
            const int last = end, least_weight = weight, least_length = length;
            for (int index = begin; index < last; ++index)
                flags[index] = (columns[index] > column) & (above[index] <= row) &
                               (left[index] <= column) & (weights[index] >= least_weight) &
                               (lengths[index] >= least_length);
        });
        found.clear();
        for (int index = begin; index < end; ++index) {
            const void* next = std::memchr(&flags_[index], 1, end - index);
            if (!next) break;
            found.push_back(index = int(static_cast<const std::uint8_t*>(next) - flags_.data()));
        }
    }

private:
    std::vector<int> column_, previous_row_, previous_column_, weight_, length_;
    std::vector<std::uint8_t> flags_;
};

} // namespace

Links::Links(const Instance& instance, LiveMatches& live, int target, std::size_t memory,
             const Progress& progress) {
    const Sequence &rows = instance.rows, &columns = instance.columns, &letters = instance.letters;
    const std::vector<Match>& matches = live.matches();
    const LiveMatches::Reach lengths = live.reach(false), weights = live.reach(true);
    const Groups columns_of(columns), matches_of(live.letters());
    const int row_count = int(rows.size());

    const std::vector<int> previous_row = previous_copies(rows);
    Candidates candidates(matches, previous_row, previous_copies(columns), weights, lengths);
    std::vector<int> live_letter(alphabet_size(letters), -1);
    // What the rows from each one on can offer at best, to know when a scan may end.
    std::vector<int> row_begin(row_count + 1, live.size());
    std::vector<Weight> heaviest(row_count + 1, INT_MIN), longest(heaviest);
    for (int row = row_count - 1, index = live.size(); row >= 0; --row) {
        heaviest[row] = heaviest[row + 1];
        longest[row] = longest[row + 1];
        for (; index > 0 && matches[index - 1].row == row;) {
            live_letter[letters[row]] = live.letters()[--index];
            heaviest[row] = std::max(heaviest[row], weights.starting[index]);
            longest[row] = std::max(longest[row], lengths.starting[index]);
        }
        row_begin[row] = index;
    }

    std::vector<int> heads;
    std::vector<std::pair<int, int>> passed; // column and letter of the next occurrences so far
    for (int tail = 0; tail <= live.size(); ++tail) {
        const bool start = tail == live.size();
        const Match from = start ? Match{-1, -1} : matches[tail];
        const Weight weight_needed =
            Weight{target} * live.unit() - weights.prices - (start ? 0 : weights.ending[tail]);
        const Weight length_needed = target - (start ? 0 : lengths.ending[tail]);
        const auto can_be_used = [&](int letter) {
            if (letter < 0) return false;
            for (const int index : matches_of[letter]) {
                if (matches[index].row >= from.row) break;
                if (matches[index].column < from.column) return true;
            }
            return false;
        };

        // The live matches that can come next: next occurrences, heavy and long enough.
        const int begin = row_begin[from.row + 1];
        const auto last_row = std::ranges::partition_point(
            std::views::iota(from.row + 1, row_count + 1), [&](int row) {
                return heaviest[row] >= weight_needed && longest[row] >= length_needed;
            });
        const int end = progress.stopped() ? begin : row_begin[*last_row];
        candidates.find(begin, end, from, int(weight_needed), int(length_needed), heads);
        std::erase_if(heads, [&](int head) {
            return !start && letters[matches[head].row] == letters[from.row];
        });
        int limit = 0;
        for (const int head : heads) limit = std::max(limit, matches[head].column + 1);

        // From here on, a step to `limit` or past it jumps over a letter that cannot be used.
        passed.clear();
        int row = from.row + 1;
        for (const int head : heads) {
            const Match to = matches[head];
            for (; row < to.row && to.column < limit; ++row) {
                if (previous_row[row] > from.row || (!start && letters[row] == letters[from.row]))
                    continue;
                const int column = columns_of.next(rows[row], from.column);
                if (column < 0 || column > limit) continue;
                if (can_be_used(live_letter[letters[row]]))
                    passed.emplace_back(column, live_letter[letters[row]]);
                else
                    limit = column;
            }
            if (to.column >= limit) continue;
            head_.push_back(head);
            for (const auto& [column, letter] : passed)
                if (column < to.column) jumped_.push_back(letter);
            jumped_begin_.push_back(int(jumped_.size()));
        }
        first_.push_back(size());
        if (jumped_.size() + 2 * head_.size() > std::min<std::size_t>(memory / 48, INT_MAX / 2))
            throw TooLarge();
    }
}

} // namespace core::rflcs
