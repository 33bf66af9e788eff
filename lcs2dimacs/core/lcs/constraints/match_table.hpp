// Solves few strings under constraints exactly, by dynamic programming: for each match of all the
// strings and each setting of the patterns' counters, the longest solution that ends there.
#pragma once

#include <optional>

#include "base/constraints.hpp"
#include "base/shared_state.hpp"

namespace core::lcs {

class MatchTable {
public:
    MatchTable(const std::vector<Sequence>& strings, const Constraints& constraints);

    bool fits(std::size_t memory) const { return bytes_ <= double(memory); }
    double work() const { return work_; }

    // Empty too if there is no solution. Nothing if stopped.
    std::optional<Sequence> longest(const SharedState& shared) const;

private:
    const std::vector<Sequence>& strings_;
    const Constraints& constraints_;
    double bytes_ = 0, work_ = 0;
};

} // namespace core::lcs
