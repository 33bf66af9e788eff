// Links each match of a batch to the few whose scores cover all that lies before it.
#pragma once

#include "branch_and_bound/batch.hpp"
#include "branch_and_bound/kernel.hpp"

namespace core::branch_and_bound {

// Returns the kernels for the widest instructions that this processor has. All kernels give the
// same results.
const Kernels& kernels();

class Links {
public:
    // Matches of one class share an entry in the table of weights. `stride` is the size of an
    // entry, there and in the tables by cell.
    void build(const Batch& batch, const std::vector<int>& classes, Offset stride);

    std::vector<Cell> cells;
    std::vector<TracebackCell> traceback_cells;
    std::vector<int> cell_of;            // by place in the batch
    std::vector<int> place_at, class_at; // by traceback cell

private:
    bool link_staircases(const Batch& batch);
    void link_through_tree(const Batch& batch);
    int add(int count, int above, bool continues);

    Offset stride_ = 0;
    std::vector<int> row_begin_, last_in_column_, leftmost_, listed_;
};

} // namespace core::branch_and_bound
