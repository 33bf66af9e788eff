#include "graph/paper_reduction.hpp"

#include <climits>

#include "base/counter.hpp"
#include "pairwise/pair.hpp"

namespace core {
namespace {

constexpr std::size_t steps_per_vertex = 100;                  // that may be kept
constexpr std::size_t room_per_vertex = 4, room_per_pair = 16; // in matches of two sequences

// Lowers each `before` to the number of other letters that occur in both prefixes. A
// repetition-free solution holds each at most once, and not the match's own letter.
void cap_by_distinct_letters(std::vector<BoundedMatch>& matches, const Sequence& rows,
                             const Sequence& columns) {
    const Groups rows_of(rows), columns_of(columns);
    ColumnCounter first_columns(int(columns.size()));
    int row = 0;
    for (BoundedMatch& match : matches) {
        for (; row < match.row; ++row)
            if (rows_of[rows[row]][0] == row && !columns_of[rows[row]].empty())
                first_columns.add(columns_of[rows[row]][0]);
        const bool is_letter_counted =
            rows_of[rows[row]][0] < row && columns_of[rows[row]][0] < match.column;
        match.before =
            std::min(match.before, first_columns.below(match.column) - is_letter_counted);
    }
}

void mirror(std::vector<BoundedMatch>& matches, Sequence& rows, Sequence& columns) {
    std::reverse(matches.begin(), matches.end());
    std::reverse(rows.begin(), rows.end());
    std::reverse(columns.begin(), columns.end());
    for (BoundedMatch& match : matches)
        match = {{int(rows.size()) - 1 - match.row, int(columns.size()) - 1 - match.column},
                 match.after,
                 match.before};
}

// Joins the surviving matches of consecutive pairs of sequences into matches of all. UB2 is the
// least pairwise LCS on each side, so a partial match that fails fails for all its completions.
class Join {
public:
    Join(const std::vector<Sequence>& sequences, std::vector<std::vector<BoundedMatch>> pairs,
         bool by_occurrences, int length, std::size_t most)
        : pairs_(std::move(pairs)), length_(length), most_(most), current_(sequences.size()) {
        if (by_occurrences)
            for (const Sequence& sequence : sequences) positions_of_.emplace_back(sequence);
    }

    // Depth first, with a stack of its own: there may be more sequences than calls can nest.
    Positions run(const SharedState& shared) {
        std::vector<Level> stack{{pairs_[0], INT_MAX, INT_MAX}};
        while (!stack.empty() && !shared.stopped()) {
            Level& level = stack.back();
            if (level.choices.empty()) {
                stack.pop_back();
                continue;
            }
            // Dead ends count too, or a huge instance could run for days and keep nothing.
            if (++steps_ > steps_per_vertex * most_ + kept_.size() + current_.size())
                throw TooLarge();
            const BoundedMatch match = level.choices.front();
            level.choices = level.choices.subspan(1);
            const int left = std::min(level.before, match.before);
            const int right = std::min(level.after, match.after);
            if (left + 1 + right < length_) continue;
            const std::size_t joined = stack.size();
            current_[joined - 1] = match.row;
            current_[joined] = match.column;
            if (joined == pairs_.size()) {
                keep(left, right);
                continue;
            }
            const auto& pairs = pairs_[joined];
            const auto first =
                std::ranges::lower_bound(pairs, match.column, {}, &BoundedMatch::row);
            const auto end = std::ranges::upper_bound(pairs, match.column, {}, &BoundedMatch::row);
            stack.push_back({{first, end}, left, right});
        }
        return std::move(kept_);
    }

private:
    struct Level {
        std::span<const BoundedMatch> choices; // of one pair, not yet tried
        int before, after;                     // the least so far
    };

    void keep(int before, int after) {
        if (!positions_of_.empty() && !passes_occurrence_bound(before, after)) return;
        if (kept_.size() / current_.size() >= most_) throw TooLarge();
        kept_.insert(kept_.end(), current_.begin(), current_.end());
    }

    // UB1: a common subsequence holds no letter more often than any one sequence does.
    bool passes_occurrence_bound(int before, int after) const {
        int left = 0, right = 0;
        for (int letter = 0; letter < positions_of_[0].size(); ++letter) {
            std::ptrdiff_t least_left = INT_MAX, least_right = INT_MAX;
            for (std::size_t index = 0; index < current_.size(); ++index) {
                const auto positions = positions_of_[index][letter];
                const auto here =
                    std::equal_range(positions.begin(), positions.end(), current_[index]);
                least_left = std::min(least_left, here.first - positions.begin());
                least_right = std::min(least_right, positions.end() - here.second);
            }
            left += int(least_left);
            right += int(least_right);
            if (std::min(before, left) + 1 + std::min(after, right) >= length_) return true;
        }
        return false;
    }

    std::vector<std::vector<BoundedMatch>> pairs_;
    std::vector<Groups> positions_of_;
    int length_;
    std::size_t most_, steps_ = 0;
    Positions current_, kept_;
};

} // namespace

Positions reduce_as_paper(const std::vector<Sequence>& sequences, LetterBound letter_bound,
                          int length, std::size_t most, const SharedState& shared) {
    std::vector<std::vector<BoundedMatch>> pairs;
    std::size_t room = room_per_vertex * most + room_per_pair * sequences.size();
    for (std::size_t index = 0; index + 1 < sequences.size(); ++index) {
        pairs.push_back(
            matches_reaching(sequences[index], sequences[index + 1], length, room, shared));
        room -= pairs.back().size();
    }
    if (letter_bound == LetterBound::distinct) {
        Sequence rows = sequences[0], columns = sequences[1];
        for (int side = 0; side < 2; ++side) {
            cap_by_distinct_letters(pairs[0], rows, columns);
            mirror(pairs[0], rows, columns);
        }
    }
    // For two sequences UB2 is exact, and UB1 can add nothing.
    const bool by_occurrences = letter_bound == LetterBound::occurrences && sequences.size() > 2;
    return Join(sequences, std::move(pairs), by_occurrences, length, most).run(shared);
}

Positions every_match(const std::vector<Sequence>& sequences) {
    const std::vector<Groups> positions_of(sequences.begin(), sequences.end());
    const int count = int(sequences.size());
    Positions matches;
    for (int first = 0; first < int(sequences[0].size()); ++first) {
        const int letter = sequences[0][first];
        if (std::ranges::any_of(positions_of, [&](auto& group) { return group[letter].empty(); }))
            continue;
        // An odometer over the letter's occurrences in the other sequences.
        std::vector<std::size_t> wheel(count);
        for (int turning = count; turning > 0;) {
            matches.push_back(first);
            for (int index = 1; index < count; ++index)
                matches.push_back(positions_of[index][letter][wheel[index]]);
            for (turning = count - 1; turning > 0; wheel[turning--] = 0)
                if (++wheel[turning] < positions_of[turning][letter].size()) break;
        }
    }
    return matches;
}

} // namespace core
