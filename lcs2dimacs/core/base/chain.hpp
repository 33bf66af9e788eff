// The heaviest chain of matches, in O(M log n): the kernel of every bound here.
#pragma once

#include "base/sequence.hpp"

namespace core {

// Weights are integers, so that no proof hangs on rounding.
using Weight = std::int64_t;

class Chains {
public:
    Chains() = default;

    // `matches` ascend by row, then by column.
    explicit Chains(const std::vector<Match>& matches);

    // For each match, the heaviest chain that ends in it, its own weight included.
    // Returns the heaviest of all, the empty chain included.
    Weight ending(const std::vector<Weight>& weights, std::vector<Weight>& result);

    // The mirror image: the heaviest chain that starts in each match.
    Weight starting(const std::vector<Weight>& weights, std::vector<Weight>& result);

    // The indexes, ascending, of one heaviest chain, from the result of `ending`.
    std::vector<int> trace(const std::vector<Weight>& weights, const std::vector<Weight>& ending,
                           Weight heaviest) const;

private:
    template <bool Forwards>
    Weight scan(const std::vector<Weight>& weights, std::vector<Weight>& result);

    std::vector<int> row_begin_; // of the rows that have matches
    std::vector<int> column_;    // ranks among the columns that have matches
    std::vector<Weight> tree_;
};

} // namespace core
