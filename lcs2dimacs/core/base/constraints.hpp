// What a user may ask of a common subsequence beyond its length.
#pragma once

#include "base/sequence.hpp"

namespace core {

struct Constraints {
    // Patterns, none of them empty, that it must and must not have as subsequences.
    std::vector<Sequence> contained, avoided;
    // By string and position: how many letters may lie between a match there and the one before.
    // Empty if there are no such limits.
    std::vector<std::vector<int>> gaps;

    bool has_patterns() const { return !contained.empty() || !avoided.empty(); }
    bool empty() const { return !has_patterns() && gaps.empty(); }

    bool patterns_allow(std::span<const int> letters) const;

    // Whether a pattern to contain is missing from a string, or holds one to avoid.
    bool is_plainly_impossible(const std::vector<Sequence>& strings) const;

    // This leaves out the constraints that every common subsequence keeps.
    Constraints binding_on(const std::vector<Sequence>& strings) const;

    // The patterns, for the strings read from their ends.
    Constraints reversed_patterns() const;

    // What the patterns ask of the letters between the two ends of a solution.
    Constraints patterns_between(std::span<const int> before, std::span<const int> after) const;
};

} // namespace core
