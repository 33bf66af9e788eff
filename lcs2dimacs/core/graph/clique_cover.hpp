// Covers every conflict by maximal cliques of conflicts: the rows of the tighter LP model.
#pragma once

#include "common/matrix.hpp"
#include "graph/adjacency.hpp"

namespace core {

class CliqueCover {
public:
    explicit CliqueCover(Adjacency& graph);

    // The next clique, ascending; empty once every conflict is covered.
    std::vector<int> next();

private:
    std::vector<int> grow(int first);

    bits::Matrix conflicts_, uncovered_;
    std::vector<int> gain_, order_;
    std::size_t cursor_ = 0;
};

} // namespace core
