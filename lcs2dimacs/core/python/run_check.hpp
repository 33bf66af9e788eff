// Checks that runs are a common subsequence. It reads Python's own sequences, not the numbered
// letters, and includes nothing of ours, so that it shares no logic with any search.
#pragma once

#include <nanobind/nanobind.h>

#include <span>

namespace core::python {

// Returns the letters: a string if the first sequence is one, or else a list. Returns None if the
// runs are no common subsequence. A run is its length, and its first position in each sequence.
nanobind::object common_letters(const nanobind::tuple& sequences, std::span<const int> runs);

} // namespace core::python
