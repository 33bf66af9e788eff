// A chain's likelihood is the product of its positions' factors. Each iteration works out how
// likely each position is to be matched. An arc then lowers the factor of one end by how likely the
// other is, and each position is pushed a little further the way it leans, until one chain stands
// out.
#include "lapcs/belief_propagation.hpp"

#include <cmath>

namespace core::lapcs {
namespace {

constexpr int iterations = 50;
constexpr int iterations_of_band = 5; // after which it is narrowed
constexpr int reach = 60; // columns to each side of the given chain; far more would overflow
constexpr int margin = 3; // columns to each side of the matches that a narrowed band keeps
constexpr int widest_row = 4 * reach;    // even where no match is kept for many rows
constexpr double least_in_band = 1e-4;   // the chance of a match that is kept
constexpr double least_plausible = 0.01; // likewise
constexpr double coldness = 8;           // the logarithm of a match's factor
constexpr double noise = 0.15;           // in a position's share of that, so that runs differ
constexpr double last_push = 0.05;       // the share of its log odds by which a position is pushed
constexpr double most_lean = 5;
constexpr double least_chance = 1e-12;
constexpr double least_sum = 1e-280; // keeps the sums, and their inverses, within a double
constexpr int cells_per_visit = 3, visits_of_row = 8;

// What is believed of the positions of one sequence.
class Marginals {
public:
    Marginals(const Arcs& arcs, int length, Random& random)
        : factors(length), chances(length), arcs_(arcs), worths_(length), leans_(length),
          allowed_(arcs.size(), {1, 1}) {
        for (double& worth : worths_) worth = coldness * (0.5 + noise * (random.fraction() - 0.5));
    }

    void begin_iteration() {
        for (std::size_t position = 0; position < factors.size(); ++position)
            factors[position] = std::exp(worths_[position] + leans_[position]),
            chances[position] = 0;
        for (int arc = 0; arc < arcs_.size(); ++arc) {
            factors[arcs_.left(arc)] *= allowed_[arc].left;
            factors[arcs_.right(arc)] *= allowed_[arc].right;
        }
    }

    void end_iteration(double push) {
        for (int position = 0; position < std::ssize(leans_); ++position)
            leans_[position] = std::clamp(leans_[position] + push * std::log(odds(position)),
                                          -most_lean, most_lean);
        // An end is allowed as far as the other would be unmatched without this arc. Going only
        // half the way keeps the two from swinging.
        const auto towards = [](double old, double other_odds) {
            return std::sqrt(old * std::max(least_chance, 1 / (1 + other_odds)));
        };
        for (int arc = 0; arc < arcs_.size(); ++arc) {
            const auto [left, right] = allowed_[arc];
            allowed_[arc] = {towards(left, odds(arcs_.right(arc)) / right),
                             towards(right, odds(arcs_.left(arc)) / left)};
        }
    }

    std::vector<double> factors, chances;

private:
    struct Ends {
        double left, right;
    };

    double odds(int position) const {
        const double chance = std::clamp(chances[position], least_chance, 1 - least_chance);
        return chance / (1 - chance);
    }

    const Arcs& arcs_;
    std::vector<double> worths_, leans_; // logarithms
    std::vector<Ends> allowed_;          // by arc
};

// Sums over all chains in a band of the table.
class Band {
public:
    Band(const Instance& instance, const std::vector<Match>& around)
        : instance_(instance), sums_(instance.columns.size() + 1) {
        auto next = around.begin();
        for (int row = 0, middle = 0; row < std::ssize(instance.rows); ++row) {
            if (next != around.end() && next->row == row) middle = next++->column;
            add_row(middle - reach, middle + reach);
        }
    }

    void propagate(Marginals& rows, Marginals& columns) {
        go_down(rows, columns);
        go_up(rows, columns);
    }

    std::int64_t cells() const { return std::ssize(cells_); }

    // The matches come in ascending order.
    std::vector<Match> likelier_than(double least) const {
        std::vector<Match> matches;
        for (int row = 0; row < std::ssize(rows_); ++row)
            for (int column = rows_[row].begin; column < rows_[row].end; ++column)
                if (cells_[rows_[row].first + column - rows_[row].begin] > least)
                    matches.push_back({row, column});
        return matches;
    }

    // Nearly all the chance soon lies in a few columns of each row. The band keeps those, and a
    // margin into which the beliefs can move. Both its edges still ascend.
    void narrow() {
        const int count = int(rows_.size()), columns = int(instance_.columns.size());
        const std::vector<Match> kept = likelier_than(least_in_band);
        std::vector<int> least_from(count + 1, columns);
        for (const Match match : kept)
            least_from[match.row] = std::min(least_from[match.row], match.column);
        for (int row = count - 1; row >= 0; --row)
            least_from[row] = std::min(least_from[row], least_from[row + 1]);
        auto next = kept.begin();
        rows_.clear(), cells_.clear();
        for (int row = 0, past = 0; row < count; ++row) {
            const int begin = std::min(least_from[row], past);
            for (; next != kept.end() && next->row == row; ++next)
                past = std::max(past, next->column + 1);
            add_row(begin - margin, std::max(past, least_from[row + 1]) + margin);
        }
    }

private:
    struct Row {
        int begin, end, first; // its columns, and its first cell
        double scale;
    };

    void add_row(int begin, int end) {
        begin = std::max(begin, 0);
        end = std::min({end, begin + widest_row, int(instance_.columns.size())});
        rows_.push_back({begin, end, int(cells_.size()), 1});
        cells_.resize(cells_.size() + end - begin);
    }

    double factor(int row, int column, const Marginals& rows, const Marginals& columns) const {
        return rows.factors[row] * columns.factors[column] *
               (instance_.rows[row] == instance_.columns[column]);
    }

    // A sum is of the chains left of its column, and a cell of those that end in it.
    void go_down(const Marginals& rows, const Marginals& columns) {
        sums_[0] = 1;
        for (int row = 0, known = 0; row < std::ssize(rows_); ++row) {
            auto& [begin, end, first, scale] = rows_[row];
            for (; known < end; ++known) sums_[known + 1] = sums_[known];
            double* const cells = cells_.data() + first;
            double ending = 0, before = sums_[begin];
            for (int column = begin; column < end; ++column) {
                ending += cells[column - begin] = before * factor(row, column, rows, columns);
                before = sums_[column + 1];
                sums_[column + 1] += ending;
            }
            scale = 1 / sums_[end];
            for (int column = begin; column <= end; ++column)
                sums_[column] = std::max(least_sum, sums_[column] * scale);
        }
    }

    // This pass goes backwards. Each sum becomes what the sum of `go_down` counts for in the whole,
    // and each cell becomes the chance of its match.
    void go_up(Marginals& rows, Marginals& columns) {
        std::ranges::fill(sums_, 0);
        sums_.back() = 1;
        for (int row = int(rows_.size()) - 1, known = int(sums_.size()) - 1; row >= 0; --row) {
            const auto [begin, end, first, scale] = rows_[row];
            for (; known > end; --known) sums_[known - 1] += sums_[known];
            double* const cells = cells_.data() + first;
            double following = 0, starting = 0, chance = 0;
            for (int column = end - 1; column >= begin; --column) {
                const double scaled_sum = sums_[column + 1] * scale;
                sums_[column + 1] = scaled_sum + starting;
                starting = (following += scaled_sum) * factor(row, column, rows, columns);
                chance += cells[column - begin] *= following;
                columns.chances[column] += cells[column - begin];
            }
            sums_[begin] = sums_[begin] * scale + starting;
            rows.chances[row] = chance;
        }
    }

    const Instance& instance_;
    std::vector<Row> rows_;
    std::vector<double> sums_, cells_;
};

} // namespace

Beliefs propagate_beliefs(const Instance& instance, const std::vector<Match>& around,
                          Random& random, const SharedState& shared) {
    Marginals rows(instance.row_arcs, int(instance.rows.size()), random);
    Marginals columns(instance.column_arcs, int(instance.columns.size()), random);
    Band band(instance, around);
    Beliefs beliefs;
    for (int iteration = 1; iteration <= iterations && !shared.done(); ++iteration) {
        rows.begin_iteration(), columns.begin_iteration();
        band.propagate(rows, columns);
        for (Marginals* marginals : {&rows, &columns})
            marginals->end_iteration(last_push * iteration / iterations);
        beliefs.visits +=
            band.cells() / cells_per_visit + visits_of_row * std::ssize(instance.rows);
        if (iteration == iterations / 2) beliefs.plausible = band.likelier_than(least_plausible);
        if (iteration % iterations_of_band == 0 && iteration < iterations) band.narrow();
    }
    // Two matches that cross are never both in a chain, so their chances add up to 1 at most.
    for (const Match match : band.likelier_than(0.5))
        if (beliefs.chain.empty() || precedes(beliefs.chain.back(), match))
            beliefs.chain.push_back(match), beliefs.plausible.push_back(match);
    return beliefs;
}

} // namespace core::lapcs
