// A distance matrix that threads fill while Python watches. Python owns the storage.
#pragma once

#include <atomic>
#include <cstdint>

namespace core {

// 1 less the length of a solution over the mean length of its two sequences.
inline double distance_of(double length, double both_lengths) {
    return both_lengths > 0 ? 1 - 2 * length / both_lengths : 0;
}

struct DistanceTable {
    DistanceTable(double* all_distances, bool* all_proved, std::size_t count)
        : distances(all_distances), proved(all_proved), size(count) {}

    double* row(std::size_t index) { return distances + index * size; }

    void set(std::size_t first, std::size_t second, double distance) {
        row(first)[second] = row(second)[first] = distance;
    }

    void mark_unproved(std::size_t first, std::size_t second) {
        if (proved) proved[first * size + second] = proved[second * size + first] = false;
        ++unproved;
    }

    double* const distances;
    bool* const proved; // null if no one asks
    const std::size_t size;
    std::atomic<std::int64_t> done = 0, unproved = 0; // pairs
    std::atomic<std::int64_t> nanoseconds_searching = 0;
};

} // namespace core
