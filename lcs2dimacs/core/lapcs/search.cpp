#include "lapcs/search.hpp"

#include "lapcs/heuristic.hpp"
#include "pairwise/pair.hpp"
#include "pairwise/windows.hpp"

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
void anneal_only(const Instance& instance, std::int64_t total_visits, const Settings& settings,
                 SharedState& shared) {
    std::int64_t moves = 4 * std::ssize(instance.rows);
    for (Random seeds(settings.seed); total_visits > 0 && !shared.done(); moves *= 2) {
        const std::uint64_t seed = seeds.next();
        const std::vector<Match> start = matches_of(shared.best());
        in_parallel(settings.threads, [&](int thread) {
            Random random(seed + thread);
            anneal(instance, start, moves, random, shared);
        });
        total_visits -= moves * visits_of_move;
    }
}

} // namespace

std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         SharedState& shared) {
    if (shared.length() >= shared.bound()) return std::vector<Match>();
    const proofs::ProofLog proof_log(settings.journal, shared);
    const std::vector<Match> relaxed = matches_of(longest_or_good(
        instance.rows, instance.columns, settings.memory, shared, [&](const Runs& good) {
            shared.offer(positions_of(repaired(instance, matches_of(good)).matches()));
        }));
    if (shared.stopped()) return std::nullopt;
    proof_log.settle(std::ssize(relaxed));
    const bool is_resumed =
        proof_log.resume_state() && proof_log.resume_state()->schedule.round > 0;
    if (Random random(settings.seed); settings.heuristics && !is_resumed)
        anneal(instance, relaxed, first_moves(instance), random, shared);
    if (shared.length() >= shared.bound()) return std::vector<Match>();

    const std::int64_t visits = branch_and_bound::allowed_visits(settings);
    const std::size_t most = branch_and_bound::most_matches(settings);
    try {
        std::vector<Match> matches;
        for (const Match match :
             matches_reaching(instance.rows, instance.columns, shared.target(), most, shared))
            matches.push_back(match);
        if (shared.stopped()) return std::nullopt;
        const Problem problem(instance, std::move(matches), int(relaxed.size()), most, shared);
        branch_and_bound::Scheduler scheduler(problem, settings, shared, proof_log);
        scheduler.run();
        return scheduler.open_matches();
    } catch (const TooLarge&) {
        anneal_only(instance, visits, settings, shared);
        return std::nullopt;
    } catch (const nested_dp::Stopped&) {
        return std::nullopt;
    }
}

} // namespace core::lapcs
