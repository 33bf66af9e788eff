#include "rflcs/heuristic.hpp"

#include "parallel.hpp"

namespace core::rflcs {

std::vector<Match> greedy_solution(const Sequence& rows, const Sequence& columns) {
    const int letters = std::max(alphabet_size(rows), alphabet_size(columns));
    const int row_count = int(rows.size()), column_count = int(columns.size());
    const Groups rows_of(rows), columns_of(columns);
    std::vector<bool> used(letters);
    std::vector<Match> solution;
    Match last{-1, -1};
    // Both sequences are read at one pace until a letter has come up in both.
    for (int reach = 1; last.row + reach < row_count || last.column + reach < column_count;) {
        const int row = std::min(last.row + reach, row_count - 1);
        const int column = std::min(last.column + reach++, column_count - 1);
        if (row == last.row || column == last.column) break;
        for (const int letter : {rows[row], columns[column]}) {
            if (used[letter]) continue;
            const Match next{rows_of.next(letter, last.row), columns_of.next(letter, last.column)};
            if (next.row < 0 || next.column < 0 || next.row > row || next.column > column) continue;
            used[letter] = true;
            solution.push_back(last = next);
            reach = 1;
            break;
        }
    }
    return solution;
}

void anneal_on_cores(const Sequence& row_letters, LiveMatches& live, std::int64_t work,
                     const Settings& settings, Random& random, Progress& progress) {
    // On a whole genome one run would cost far more than the first rounds have, and gain little.
    const std::int64_t least_size = std::min(live.size(), 5 * progress.target());
    if (least_size == 0 || least_size * std::min(live.letter_count(), 4096) / 8 > work) return;
    const std::vector<Weight> promise = live.promise();
    std::vector<Weight> ranked = promise;
    std::ranges::sort(ranked, std::greater());

    // An annealing run visits each match some 100 times; sizes that the work cannot pay for wait.
    std::vector<int> sizes{int(least_size)};
    while (sizes.back() < live.size() && 500 * std::ssize(sizes) * sizes.back() < work)
        sizes.push_back(std::min(live.size(), 2 * sizes.back()));

    const std::uint64_t seed = random.next();
    in_parallel(settings.threads, [&](int thread) {
        Random own(seed + thread);
        for (const int size : sizes) {
            if (progress.done()) return;
            std::vector<bool> kept;
            for (const Weight bound : promise) kept.push_back(bound >= ranked[size - 1]);
            LiveMatches part = live;
            part.keep_only(kept);
            Sweeps sweeps(row_letters, part, settings.memory / 4 / settings.threads, progress);
            for (auto left = work / std::ssize(sizes); left > 0 && !progress.done();)
                left -= sweeps.anneal(own, progress);
        }
    });
}

} // namespace core::rflcs
