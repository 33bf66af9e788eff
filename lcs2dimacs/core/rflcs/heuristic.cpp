#include "rflcs/heuristic.hpp"

#include "rflcs/sweeps.hpp"

namespace core::rflcs {
namespace {

constexpr int core_per_letter = 5;         // matches in the smallest core, for each of a solution
constexpr int core_visits_per_match = 500; // that a round must have to afford another core
constexpr int letters_per_visit = 8;       // in a set, which a run visits some 100 times

using SubgradientSolver = branch_and_bound::SubgradientSolver<Problem, branch_and_bound::Single>;

// The matches of a region, ranked by the bound on the solutions through each.
class Ranking {
public:
    Ranking(const branch_and_bound::Region& region, SubgradientSolver& solver,
            SharedState& shared) {
        solver.load({&region, 1});
        solver.descend({0, 0, 0}, shared);
        solver.filter(0);
        matches_ = solver.batch().matches;
        for (int place = 0; place < region.size; ++place)
            bounds_.push_back(solver.bound_through(place, 0));
    }

    // About the best `count`, ascending.
    std::vector<Match> best(int count) const {
        if (count >= std::ssize(matches_)) return matches_;
        std::vector<double> ranked = bounds_;
        std::ranges::nth_element(ranked, ranked.begin() + count - 1, std::greater());
        std::vector<Match> kept;
        for (std::size_t place = 0; place < matches_.size(); ++place)
            if (bounds_[place] >= ranked[count - 1]) kept.push_back(matches_[place]);
        return kept;
    }

private:
    std::vector<Match> matches_;
    std::vector<double> bounds_;
};

} // namespace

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

void Heuristic::run(const branch_and_bound::Region& root, branch_and_bound::Worker<Problem>& worker,
                    std::int64_t visits, SharedState& shared) {
    // On a whole genome one run would cost far more than the first rounds have, and gain little.
    const std::int64_t least_size = std::min(root.size, core_per_letter * shared.target());
    const int letters = std::min({problem_.variable_count(), root.size, Sweeps::most_bits});
    if (least_size == 0 || least_size * letters / letters_per_visit > visits) return;

    // How many matches it takes to hold the optimum is unknown, so doubling sizes share the work.
    const int all = root.size;
    std::vector<int> sizes{std::min(all, core_per_letter * shared.target())};
    while (sizes.back() < all && core_visits_per_match * std::ssize(sizes) * sizes.back() < visits)
        sizes.push_back(std::min(all, 2 * sizes.back()));
    const Ranking ranking(root, worker.solver(), shared);
    for (const int size : sizes) {
        if (shared.done()) return;
        Sweeps sweeps(problem_.row_letters(), ranking.best(size), memory_, shared);
        for (auto left = visits / std::ssize(sizes); left > 0 && !shared.done();)
            left -= sweeps.anneal(random_, shared);
    }
}

} // namespace core::rflcs
