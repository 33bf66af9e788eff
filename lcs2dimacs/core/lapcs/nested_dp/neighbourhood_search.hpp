// Lengthens a solution by exact steps in a very large neighbourhood.
//
// Once each relaxed arc has given up one of its ends, other than for an exact pairing, every nested
// chain is a solution. A step gives up ends that the solution does not use, and takes the heaviest
// chain.
#pragma once

#include <utility>

#include "common/random.hpp"
#include "lapcs/alignment.hpp"
#include "lapcs/nested_dp/tables.hpp"
#include "lapcs/problem.hpp"

namespace core::lapcs::nested_dp {

// Holds the scratch space of one thread.
class NeighbourhoodSearch {
public:
    explicit NeighbourhoodSearch(const Problem& problem);

    // Returns the best solution met in a nested region. The start may be any chain.
    std::vector<Match> improve(const branch_and_bound::Region& region,
                               const std::vector<Match>& start, Random& random,
                               SharedState& shared);

    std::int64_t take_work() { return std::exchange(work_, 0); }

private:
    void load(const branch_and_bound::Region& region);
    void give_up_ends(const Alignment& solution, Random& random);
    std::vector<Match> step(const Alignment& solution, Random& random);

    const Problem& problem_;
    const ParseTree& parse_tree_;
    Tables tables_;
    std::vector<Match> matches_;
    std::vector<ExactPairing> exact_pairings_;
    std::vector<int> partners_[2]; // for each row, and each column: the one that it may match
    std::int64_t work_ = 0;
};

} // namespace core::lapcs::nested_dp
