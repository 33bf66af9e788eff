// A distance matrix that threads fill while Python watches. Python owns the storage.
#pragma once

#include <atomic>
#include <cstdint>

namespace core {

// 1 less the length of a solution over the mean length of its two sequences.
inline double distance_of(double length, double both_lengths) {
    return both_lengths > 0 ? 1 - 2 * length / both_lengths : 0;
}

// A table is square, or has rows for the first sequences and columns for all the others.
struct DistanceTable {
    DistanceTable(double* all_distances, bool* all_proved, std::size_t all_columns,
                  std::size_t first_of_columns)
        : distances(all_distances), proved(all_proved), columns(all_columns),
          first_column(first_of_columns) {}

    double* row(std::size_t index) { return distances + index * columns; }

    // The arguments are the numbers of two sequences. In an oblong table, the first must have a
    // row.
    void set(std::size_t first, std::size_t second, double distance) {
        row(first)[second - first_column] = distance;
        if (first_column == 0) row(second)[first] = distance;
    }

    void enter(std::size_t first, std::size_t second, double distance, bool is_proved) {
        set(first, second, distance);
        ++done;
        if (is_proved) return;
        if (proved) proved[first * columns + second - first_column] = false;
        if (proved && first_column == 0) proved[second * columns + first] = false;
        ++unproved;
    }

    double* const distances;
    bool* const proved;                      // null if no one asks
    const std::size_t columns, first_column; // that is the number of its sequence; 0 if square
    std::atomic<std::int64_t> done = 0, unproved = 0; // pairs
    std::atomic<std::int64_t> nanoseconds_searching = 0;
};

} // namespace core
