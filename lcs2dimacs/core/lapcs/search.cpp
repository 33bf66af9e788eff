#include "lapcs/search.hpp"

#include "lapcs/heuristic.hpp"
#include "lcs/pair.hpp"
#include "lcs/windows.hpp"

namespace core::lapcs {
namespace {

// A good first solution keeps most matches out of the search, which matters more the longer the
// sequences are.
std::int64_t first_moves(const Instance& instance) {
    constexpr std::int64_t most_per_row = 3, rows_per_move = 100;
    const std::int64_t rows = std::ssize(instance.rows);
    return std::min(most_per_row * rows, rows * rows / rows_per_move);
}

// What is left when the matches are too many to hold: ever longer runs from the best solution.
void anneal_only(const Instance& instance, std::int64_t total_work, const Settings& settings,
                 Scoreboard& board) {
    std::int64_t moves = 4 * std::ssize(instance.rows);
    for (Random seeds(settings.seed); total_work > 0 && !board.done(); moves *= 2) {
        const std::uint64_t seed = seeds.next();
        const std::vector<Match> start = matches_of(board.best());
        in_parallel(settings.threads, [&](int thread) {
            Random random(seed + thread);
            anneal(instance, start, moves, random, board);
        });
        total_work -= moves * work_of_move;
    }
}

} // namespace

std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Scoreboard& board) {
    if (board.length() >= board.bound()) return std::vector<Match>();
    const proofs::Sheet sheet(settings.journal, board);
    const std::vector<Match> relaxed = longest_or_good(
        instance.rows, instance.columns, board, [&](const std::vector<Match>& good) {
            board.offer(positions_of(repaired(instance, good).matches()));
        });
    if (board.stopped()) return std::nullopt;
    sheet.settle(std::ssize(relaxed));
    const bool is_resumed = sheet.past() && sheet.past()->pace.round > 0;
    if (Random random(settings.seed); settings.heuristics && !is_resumed)
        anneal(instance, relaxed, first_moves(instance), random, board);
    if (board.length() >= board.bound()) return std::vector<Match>();

    const std::int64_t work = corridors::work_for(settings);
    const std::size_t most = corridors::most_matches(settings);
    try {
        std::vector<Match> matches;
        for (const Match match :
             matches_reaching(instance.rows, instance.columns, board.target(), most, board))
            matches.push_back(match);
        if (board.stopped()) return std::nullopt;
        const Problem problem(instance, std::move(matches), int(relaxed.size()), most, board);
        corridors::Rounds rounds(problem, settings, board, sheet);
        rounds.run();
        return rounds.open_matches();
    } catch (const TooLarge&) {
        anneal_only(instance, work, settings, board);
        return std::nullopt;
    } catch (const nest::Stopped&) {
        return std::nullopt;
    }
}

} // namespace core::lapcs
