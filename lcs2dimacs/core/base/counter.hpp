// A Fenwick tree that counts points by column.
#pragma once

#include <vector>

namespace core {

class ColumnCounter {
public:
    explicit ColumnCounter(int columns) : tree_(columns + 1) {}

    void add(int column, int amount = 1) {
        for (int node = column + 1; node < int(tree_.size()); node += node & -node)
            tree_[node] += amount;
    }

    int below(int column) const {
        int count = 0;
        for (int node = column; node > 0; node &= node - 1) count += tree_[node];
        return count;
    }

private:
    std::vector<int> tree_;
};

} // namespace core
