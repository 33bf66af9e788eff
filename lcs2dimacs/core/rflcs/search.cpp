#include "rflcs/search.hpp"

#include "lcs/pair.hpp"
#include "rflcs/heuristic.hpp"

namespace core::rflcs {
namespace {

// For each row, the matches nearest to the diagonal: at most about `most` in all.
std::vector<Match> matches_near_diagonal(const Sequence& rows, const Sequence& columns,
                                         std::size_t most) {
    const Groups columns_of(columns);
    const std::size_t row_count = std::min(rows.size(), most / 2);
    const std::ptrdiff_t each_side = std::ptrdiff_t(most / 2 / row_count);
    std::vector<Match> matches;
    for (std::size_t row = 0; row < row_count; ++row) {
        const auto group = columns_of[rows[row]];
        const auto middle =
            std::ranges::lower_bound(group, int(row * columns.size() / rows.size()));
        for (const int column : std::span(middle - std::min(each_side, middle - group.begin()),
                                          middle + std::min(each_side, group.end() - middle)))
            matches.push_back({int(row), column});
    }
    return matches;
}

// With too many matches to hold, a part of them is searched. Its bounds say nothing of the whole.
void search_near_diagonal(const Instance& instance, std::size_t most, const Settings& settings,
                          Scoreboard& board) {
    constexpr std::size_t most_near_diagonal = 500'000;
    const Problem problem(
        instance.letters,
        matches_near_diagonal(instance.rows, instance.columns, std::min(most, most_near_diagonal)));
    Scoreboard own(board, board.bound(),
                   [&](const Scoreboard& changed) { board.offer(changed.best()); });
    corridors::Rounds(problem, settings, own, proofs::Sheet(nullptr, own)).run();
}

// The parts of an earlier run hold its work, and the filters might not give the same ones again.
bool resumed_in_parts(const Instance& instance, const Settings& settings, Scoreboard& board,
                      const proofs::Sheet& sheet) {
    if (!sheet.past() || board.done()) return false;
    const std::vector<Match> live = sheet.past()->division.live;
    const auto is_match = [&](Match match) {
        return match.row < std::ssize(instance.rows) &&
               match.column < std::ssize(instance.columns) &&
               instance.rows[match.row] == instance.columns[match.column];
    };
    if (!std::ranges::is_sorted(live) || !std::ranges::all_of(live, is_match))
        throw proofs::Garbled();
    return solve_in_parts(instance.letters, live, settings, board, sheet) ||
           solve_in_loose_parts(instance.letters, live, settings, board, sheet);
}

} // namespace

std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Scoreboard& board, const proofs::Sheet& sheet) {
    if (resumed_in_parts(instance, settings, board, sheet)) return std::nullopt;
    const Sequence &rows = instance.rows, &columns = instance.columns;
    if (settings.heuristics)
        offer_without_repeats(instance.letters, greedy_solution(rows, columns), board);
    if (!board.done()) {
        const std::vector<Match> relaxed = longest_common(rows, columns, board);
        if (board.stopped()) return std::nullopt;
        sheet.settle(std::ssize(relaxed));
        if (settings.heuristics) offer_without_repeats(instance.letters, relaxed, board);
    }
    if (board.length() >= board.bound()) return std::vector<Match>();

    const std::size_t most = corridors::most_matches(settings);
    std::vector<Match> matches;
    try {
        for (const Match match : matches_reaching(rows, columns, board.target(), most, board))
            matches.push_back(match);
    } catch (const TooLarge&) {
        search_near_diagonal(instance, most, settings, board);
        return std::nullopt;
    }
    if (board.stopped()) return std::nullopt;
    const Problem problem(instance.letters, std::move(matches));
    corridors::Rounds rounds(problem, settings, board, sheet);
    rounds.run();
    return rounds.open_matches();
}

} // namespace core::rflcs
