#include "lcs/search.hpp"

#include <cmath>
#include <optional>

#include "graph/paper_reduction.hpp"
#include "lcs/beam.hpp"
#include "lcs/pair.hpp"
#include "lcs/windows.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

// Work is counted in look-ups of a beam search, about 1 ns each.
constexpr double work_of_heuristic = 1e8, work_of_reduction = 4e8;

// UB2, over as many pairs as about a second allows: neighbours first, as in the paper.
void bound_by_pairs(const std::vector<Sequence>& sequences, Scoreboard& board) {
    const int count = int(sequences.size());
    double words = 0;
    for (int apart = 1; apart < count; ++apart)
        for (int first = 0; first + apart < count && !board.done(); ++first) {
            const Sequence &rows = sequences[first], &columns = sequences[first + apart];
            if (words > 2e8) return;
            words += words_of_table(rows, columns);
            const std::size_t length = longest_common(rows, columns, board).size();
            if (!board.stopped()) board.tighten(std::int64_t(length));
        }
}

// With a large alphabet the matches are often few. The longest chain of them is then found by
// comparing each with all before it, which needs no table.
void solve_if_matches_are_few(const std::vector<Sequence>& sequences, Scoreboard& board) {
    const std::size_t count = sequences.size();
    Positions matches;
    try {
        const auto most = std::size_t(std::sqrt(6e10 / double(count)));
        matches = reduce_as_paper(sequences, LetterBound::none, board.target(), most, board);
    } catch (const TooLarge&) {
        return;
    }
    const int size = int(matches.size() / count);
    const auto is_before = [&](int first, int second) {
        for (std::size_t string = 0; string < count; ++string)
            if (matches[first * count + string] >= matches[second * count + string]) return false;
        return true;
    };
    // A match that follows a chain of some length follows one of each lesser length too.
    std::vector<std::vector<int>> ending_with_length;
    std::vector<int> previous(size, -1);
    for (int match = 0; match < size && !board.stopped(); ++match) {
        const auto level = std::ranges::partition_point(ending_with_length, [&](const auto& ends) {
            return std::ranges::any_of(ends, [&](int end) { return is_before(end, match); });
        });
        if (level != ending_with_length.begin())
            previous[match] =
                *std::ranges::find_if(level[-1], [&](int end) { return is_before(end, match); });
        (level == ending_with_length.end() ? ending_with_length.emplace_back() : *level)
            .push_back(match);
    }
    if (board.stopped()) return;
    Positions chain(ending_with_length.size() * count);
    for (int match = size ? ending_with_length.back()[0] : -1, end = int(chain.size()); match >= 0;
         match = previous[match])
        std::copy_n(&matches[match * count], count, &chain[end -= int(count)]);
    board.offer(chain);
    board.tighten(0);
}

// One end to read the strings from.
struct Direction {
    bool backwards;
    Strings strings;
    std::optional<Guide> guide;
};

// No one way to guide the beam suits all strings, so several compete as the width grows.
struct Entrant {
    int direction;
    double reach;
    double standing = 0;
};

class BeamContest {
public:
    BeamContest(const std::vector<Sequence>& sequences, const Settings& settings, Scoreboard& board)
        : settings_(settings), board_(board) {
        std::vector<Sequence> reversed = sequences;
        for (Sequence& sequence : reversed) std::ranges::reverse(sequence);
        directions_.push_back({false, Strings(sequences, settings.memory / 8, board), {}});
        directions_.push_back({true, Strings(reversed, settings.memory / 8, board), {}});
        for (const double reach : {1.0, 0.9, 1.1, 0.8})
            for (const int direction : {0, 1}) entrants_.push_back({direction, reach});
    }

    void run(double work_left) {
        const Strings& strings = directions_[0].strings;
        // A first, greedy pass tells how far to look ahead, and which letters solutions use.
        prepare_guides(0);
        aim_ = board_.bound() / 2;
        enter(entrants_[0], 1);
        for (int width = 4, round = 0; !board_.done() && work_left > 0; ++round) {
            aim_ = board_.target();
            if (round == 0 || round == 2) prepare_guides(aim_ + aim_ / 8 + 2);
            const int threads = std::min(settings_.threads, int(entrants_.size()));
            const int widest = widest_beam(strings, aim_, settings_.memory / 2 / threads);
            in_parallel(threads, [&](int thread) {
                for (std::size_t index = thread; index < entrants_.size(); index += threads)
                    if (!board_.done()) enter(entrants_[index], std::min(width, widest));
            });
            if (width >= widest) return;
            work_left -= double(entrants_.size()) * width * aim_ *
                         (strings.count() * (std::min(strings.letters(), 256) + 8) + 300);
            std::ranges::stable_sort(entrants_, std::greater(), &Entrant::standing);
            if (width >= 200)
                entrants_.resize(std::max<std::size_t>(
                    entrants_.size() / 2,
                    std::min<std::size_t>(entrants_.size(), std::max(2, threads))));
            width *= width < 4000 ? 4 : 2;
        }
    }

private:
    void prepare_guides(int most_letters) {
        const Strings& strings = directions_[0].strings;
        std::vector<double> frequencies(strings.letters());
        const Positions best = board_.best();
        // Mostly from the best solution: solutions favour common letters more than strings do.
        const double share = best.empty() ? 0 : 0.7;
        for (int string = 0; string < strings.count(); ++string)
            for (const int letter : strings[string])
                frequencies[letter] += (1 - share) / strings.count() / strings.length(string);
        for (std::size_t index = 0; index < best.size(); index += strings.count())
            frequencies[strings[0][best[index]]] += share * strings.count() / double(best.size());
        const std::size_t memory = most_letters ? settings_.memory / 8 : 0;
        const int threads = most_letters > 30 ? std::min(2, settings_.threads) : 1;
        in_parallel(threads, [&](int thread) {
            for (int index = thread; index < 2; index += threads) {
                Direction& direction = directions_[index];
                direction.guide.emplace(direction.strings, frequencies, most_letters, memory,
                                        board_);
            }
        });
    }

    void enter(Entrant& entrant, int width) {
        const Direction& direction = directions_[entrant.direction];
        // Equal lengths are let through, so that each entrant gets a length to be judged by.
        const BeamPlan plan{width, aim_, entrant.reach, std::max(0, board_.length() - 4)};
        auto [subsequence, bound] = beam_search(direction.strings, *direction.guide, plan, board_);
        entrant.standing = entrant.standing / 2 + double(subsequence.size());
        if (direction.backwards) std::ranges::reverse(subsequence);
        board_.offer(directions_[0].strings.embed(subsequence));
        board_.tighten(bound);
    }

    const Settings& settings_;
    Scoreboard& board_;
    std::vector<Direction> directions_;
    std::vector<Entrant> entrants_;
    int aim_ = 0;
};

} // namespace

void search(const std::vector<Sequence>& sequences, const Settings& settings, Scoreboard& board) {
    if (board.done()) return;
    if (sequences.size() == 2) {
        const auto offer = [&](const std::vector<Match>& found) {
            board.offer(positions_of(found));
        };
        const std::vector<Match> solution =
            longest_or_good(sequences[0], sequences[1], board, offer);
        if (board.stopped()) return;
        offer(solution);
        board.tighten(0);
        return;
    }
    if (std::ranges::adjacent_find(sequences, is_slow_pair) != sequences.end())
        board.offer(common_by_windows(sequences, board));
    bound_by_pairs(sequences, board);
    if (alphabet_size(sequences[0]) > 256) solve_if_matches_are_few(sequences, board);
    if (board.done()) return;
    BeamContest(sequences, settings, board)
        .run(settings.effort == Effort::heuristic ? work_of_heuristic
             : settings.effort == Effort::reduce  ? work_of_reduction
                                                  : HUGE_VAL);
}

} // namespace core::lcs
