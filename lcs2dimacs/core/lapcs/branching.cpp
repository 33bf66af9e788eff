#include "lapcs/branching.hpp"

#include <climits>

namespace core::lapcs {
namespace {

// Every match counts for a little, so that a split exists even where usage says nothing.
using Mass = std::int64_t;

struct Corner {
    Match at{};
    double score = 0;
};

// No chain has a match both above and right of a corner, and one below and left of it.
Corner best_corner(const Region& region, const std::vector<Mass>& mass, int columns) {
    const std::vector<Match>& matches = region.matches;
    std::vector<Mass> above(columns), below(columns);
    for (int index = 0; index < region.size(); ++index) below[matches[index].column] += mass[index];
    Corner best;
    int first = 0, last = -1; // the columns where both sides have matches
    for (int index = 0; index < region.size();) {
        const int row = matches[index].row;
        for (; index < region.size() && matches[index].row == row; ++index) {
            above[matches[index].column] += mass[index];
            below[matches[index].column] -= mass[index];
            last = std::max(last, matches[index].column);
        }
        while (first < columns && below[first] == 0) ++first;
        Mass right = 0, left = 0;
        for (int column = first; column <= last; ++column) right += above[column];
        for (int column = first; column < last; ++column) {
            right -= above[column];
            left += below[column];
            const double score = double(left) * double(right);
            if (score > best.score) best = {{row, column}, score};
        }
    }
    return best;
}

bool conflict(const Instance& instance, Match first, Match second) {
    return (!precedes(first, second) && !precedes(second, first)) ||
           instance.row_arcs.joins(first.row, second.row) !=
               instance.column_arcs.joins(first.column, second.column);
}

// The match with the most to lose by being left out, and its rivals by its being taken.
std::pair<int, double> most_contested(const Instance& instance, const Region& region,
                                      const std::vector<Mass>& mass) {
    std::vector<Mass> in_row(instance.rows.size()), in_column(instance.columns.size());
    std::vector<Mass> paired(region.size());
    for (int index = 0; index < region.size(); ++index) {
        in_row[region.matches[index].row] += mass[index];
        in_column[region.matches[index].column] += mass[index];
    }
    for (const Pairing& pairing : region.pairings) {
        paired[pairing.left] += 2 * mass[pairing.right];
        paired[pairing.right] += 2 * mass[pairing.left];
    }
    std::pair<int, double> best{-1, 0};
    for (int index = 0; index < region.size(); ++index) {
        const auto [row, column] = region.matches[index];
        Mass rivals = in_row[row] + in_column[column] - 2 * mass[index] - paired[index];
        for (const Arcs::End end : instance.row_arcs.at(row)) rivals += in_row[end.partner];
        for (const Arcs::End end : instance.column_arcs.at(column))
            rivals += in_column[end.partner];
        const double score = double(mass[index]) * double(rivals);
        if (score > best.second) best = {index, score};
    }
    return best;
}

} // namespace

std::optional<Split> choose_split(const Instance& instance, const Region& region,
                                  const std::vector<float>& usage) {
    std::vector<Mass> mass;
    for (const float used : usage) mass.push_back(1 + Mass(10 * used));
    const Corner corner = best_corner(region, mass, int(instance.columns.size()));
    const auto [contested, score] = most_contested(instance, region, mass);
    if (corner.score == 0 && contested < 0) return std::nullopt;

    Split split;
    const bool at_corner = corner.score > score;
    for (int index = 0; index < region.size(); ++index) {
        const Match match = region.matches[index];
        if (at_corner) {
            split[0].push_back(match.row > corner.at.row || match.column <= corner.at.column);
            split[1].push_back(match.row <= corner.at.row || match.column > corner.at.column);
        } else {
            split[0].push_back(index != contested);
            split[1].push_back(index == contested ||
                               !conflict(instance, match, region.matches[contested]));
        }
    }
    return split;
}

} // namespace core::lapcs
