#include "base/chain.hpp"

#include <numeric>

namespace core {

Chains::Chains(const std::vector<Match>& matches) : column_(matches.size()) {
    std::vector<int> rank;
    for (int index = 0; index < int(matches.size()); ++index) {
        const auto [row, column] = matches[index];
        if (index == 0 || row != matches[index - 1].row) row_begin_.push_back(index);
        if (column >= int(rank.size())) rank.resize(column + 1);
        rank[column] = 1;
    }
    row_begin_.push_back(int(matches.size()));
    std::partial_sum(rank.begin(), rank.end(), rank.begin());
    for (std::size_t index = 0; index < matches.size(); ++index)
        column_[index] = rank[matches[index].column];
    tree_.resize(rank.empty() ? 1 : rank.back() + 1);
}

// A Fenwick tree holds prefix maxima over columns. A row is read from its far end, so that
// none of its matches sees another.
template <bool Forwards>
Weight Chains::scan(const std::vector<Weight>& weights, std::vector<Weight>& result) {
    result.resize(column_.size());
    std::fill(tree_.begin(), tree_.end(), 0);
    const int rows = int(row_begin_.size()) - 1, end = int(tree_.size());
    Weight* tree = tree_.data();
    Weight heaviest = 0;
    for (int step = 0; step < rows; ++step) {
        const int row = Forwards ? step : rows - 1 - step;
        const int first = row_begin_[row], count = row_begin_[row + 1] - first;
        for (int offset = 0; offset < count; ++offset) {
            const int index = first + (Forwards ? count - 1 - offset : offset);
            const int column = Forwards ? column_[index] : end - column_[index];
            Weight value = 0;
            for (int node = column - 1; node > 0; node &= node - 1)
                value = std::max(value, tree[node]);
            result[index] = value += weights[index];
            heaviest = std::max(heaviest, value);
            for (int node = column; node < end && tree[node] < value; node += node & -node)
                tree[node] = value;
        }
    }
    return heaviest;
}

Weight Chains::ending(const std::vector<Weight>& weights, std::vector<Weight>& result) {
    return scan<true>(weights, result);
}

Weight Chains::starting(const std::vector<Weight>& weights, std::vector<Weight>& result) {
    return scan<false>(weights, result);
}

std::vector<int> Chains::trace(const std::vector<Weight>& weights,
                               const std::vector<Weight>& ending, Weight heaviest) const {
    std::vector<int> chain;
    int limit = int(tree_.size());
    for (int row = int(row_begin_.size()) - 2; row >= 0 && heaviest > 0; --row)
        for (int index = row_begin_[row]; index < row_begin_[row + 1]; ++index) {
            if (column_[index] >= limit) break;
            if (ending[index] != heaviest) continue;
            chain.push_back(index);
            heaviest -= weights[index];
            limit = column_[index];
            break;
        }
    std::reverse(chain.begin(), chain.end());
    return chain;
}

} // namespace core
