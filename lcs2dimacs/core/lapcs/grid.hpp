// The heaviest chain over dense matches, for many sets of weights in turn.
//
// With four letters a match has two or three nearest predecessors, so following those links is
// several times as fast as the Fenwick tree of chain.hpp. Weights may be negative.
#pragma once

#include "chain.hpp"

namespace core::lapcs {

class Grid {
public:
    // `matches` ascend. With `mirrored`, chains run from the last match to the first.
    // Throws TooLarge past `most_links`.
    void link(const std::vector<Match>& matches, bool mirrored, std::size_t most_links);

    // Returns the weight of the heaviest chain.
    Weight solve(const std::vector<Weight>& weights);

    // After `solve`: the heaviest chain strictly before a match.
    Weight before(int match) const { return before_[node_of(match)]; }

    // After `solve`: the matches of one heaviest chain, last first.
    void trace(std::vector<int>& chain) const;

private:
    // Node 0 is the empty chain; the others are the matches, in the order of travel.
    int node_of(int match) const { return mirrored_ ? size_ - match : match + 1; }

    struct Node {
        int in_row, in_column; // the previous match in the same row, and in the same column
        int nearest[3];        // maximal matches strictly before it, padded with node 0
        int more_end;          // where its further ones end in `more_`
    };

    int size_ = 0;
    bool mirrored_ = false;
    std::vector<Node> nodes_;
    std::vector<int> more_;
    std::vector<Weight> within_, before_; // by node: chains up to it, and strictly before it
    int heaviest_node_ = 0;
};

} // namespace core::lapcs
