#include "rflcs/search.hpp"

#include "pairwise/pair.hpp"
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
                          SharedState& shared) {
    constexpr std::size_t most_near_diagonal = 500'000;
    const Problem problem(
        instance.letters,
        matches_near_diagonal(instance.rows, instance.columns, std::min(most, most_near_diagonal)));
    SharedState band_state(shared, shared.bound(),
                           [&](const SharedState& changed) { shared.offer(changed.best()); });
    branch_and_bound::Scheduler(problem, settings, band_state,
                                proofs::ProofLog(nullptr, band_state))
        .run();
}

// The parts of an earlier run hold its work, and the filters might not give the same ones again.
bool resumed_in_parts(const Instance& instance, const Settings& settings, SharedState& shared,
                      const proofs::ProofLog& proof_log) {
    if (!proof_log.resume_state() || shared.done()) return false;
    const std::vector<Match> live = proof_log.resume_state()->division.live;
    const auto is_match = [&](Match match) {
        return match.row < std::ssize(instance.rows) &&
               match.column < std::ssize(instance.columns) &&
               instance.rows[match.row] == instance.columns[match.column];
    };
    if (!std::ranges::is_sorted(live) || !std::ranges::all_of(live, is_match))
        throw proofs::CorruptCheckpoint();
    return solve_in_parts(instance.letters, live, settings, shared, proof_log) ||
           solve_in_relaxed_parts(instance.letters, live, settings, shared, proof_log);
}

} // namespace

std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         SharedState& shared, const proofs::ProofLog& proof_log) {
    if (resumed_in_parts(instance, settings, shared, proof_log)) return std::nullopt;
    const Sequence &rows = instance.rows, &columns = instance.columns;
    if (settings.heuristics)
        offer_without_repeats(instance.letters, greedy_solution(rows, columns), shared);
    if (!shared.done()) {
        const std::vector<Match> relaxed =
            longest_common(rows, columns, shared, {.memory = settings.memory});
        if (shared.stopped()) return std::nullopt;
        proof_log.settle(std::ssize(relaxed));
        if (settings.heuristics) offer_without_repeats(instance.letters, relaxed, shared);
    }
    if (shared.length() >= shared.bound()) return std::vector<Match>();

    const std::size_t most = branch_and_bound::most_matches(settings);
    std::vector<Match> matches;
    try {
        for (const Match match : matches_reaching(rows, columns, shared.target(), most, shared))
            matches.push_back(match);
    } catch (const TooLarge&) {
        search_near_diagonal(instance, most, settings, shared);
        return std::nullopt;
    }
    if (shared.stopped()) return std::nullopt;
    const Problem problem(instance.letters, std::move(matches));
    branch_and_bound::Scheduler scheduler(problem, settings, shared, proof_log);
    scheduler.run();
    return scheduler.open_matches();
}

} // namespace core::rflcs
