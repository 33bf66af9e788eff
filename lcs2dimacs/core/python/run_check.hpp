// Checks that runs are a common subsequence. It reads Python's own sequences, not the numbered
// letters, and includes nothing of ours, so that it shares no logic with any search.
#pragma once

#include <nanobind/nanobind.h>

#include <span>
#include <tuple>
#include <vector>

namespace core::python {

// Returns the letters: a string if the first sequence is one, or else a list. Returns None if the
// runs are no common subsequence. A run is its length, and its first position in each sequence.
nanobind::object common_letters(const nanobind::tuple& sequences, std::span<const int> runs);

// Returns how many steps from one match to the next go up in one sequence, and then the first, the
// least and the greatest 1-based position there. There must be a run.
std::tuple<int, int, int, int> course_of(std::span<const int> runs, int sequences, int side);

// A sequence's number, and how it is read: from which 1-based start, whether backwards, and around
// what length.
using Turn = std::tuple<int, int, bool, int>;

// Returns the runs in those sequences alone, with positions counted in the order of reading.
std::vector<int> turned(std::span<const int> runs, int sequences, const std::vector<Turn>& turns);

} // namespace core::python
