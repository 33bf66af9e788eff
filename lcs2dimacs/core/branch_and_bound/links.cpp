#include "branch_and_bound/links.hpp"

#include <utility>

#include "branch_and_bound/tuning.hpp"
#include "common/wide.hpp"

namespace core::branch_and_bound {

const Kernels& kernels() {
#ifdef CPU_CHOICE
    if (cpu::has_widest_instructions) return avx512_kernels;
    if (cpu::has_wide_instructions) return avx2_kernels;
#endif
    return plain_kernels;
}

void Links::build(const Batch& batch, const std::vector<int>& classes, Offset stride) {
    const int count = batch.size();
    stride_ = stride;
    row_begin_.resize(count + 1);
    int rows = 0;
    for (int place = 0; place < count; ++place) {
        row_begin_[rows] = place;
        rows += place == 0 || batch.matches[place].row != batch.matches[place - 1].row;
    }
    row_begin_[rows] = count;
    row_begin_.resize(rows + 1);
    cell_of.resize(count);
    constexpr int deepest_tree = 32;
    listed_.resize(batch.columns + deepest_tree + Cell::links);
    if (!link_staircases(batch)) link_through_tree(batch);

    const std::uint32_t halves = stride == sizeof(Wide::Scores) ? 0x1'0001 : 1;
    traceback_cells.resize(count);
    place_at.resize(count);
    class_at.resize(count);
    for (int row = 0; row < rows; ++row) {
        TracebackCell* point = traceback_cells.data() + count - row_begin_[row + 1];
        for (int place = row_begin_[row]; place < row_begin_[row + 1]; ++place) {
            Cell& cell = cells[cell_of[place]];
            cell.weight = classes[place] * stride;
            cell.live = batch.live[place];
            place_at[point - traceback_cells.data()] = place;
            class_at[point - traceback_cells.data()] = classes[place];
            *point++ = {std::uint32_t(cell_of[place]), cell.weight, batch.ranks[place] * halves};
        }
    }
}

// Appends as many cells as the first `count` listed links need, and returns the last.
inline int Links::add(int count, int above, bool continues) {
    std::fill_n(&listed_[count], Cell::links, 0);
    for (int first = 0;; continues = true) {
        Cell& cell = cells.emplace_back();
        for (Offset& link : cell.before) link = listed_[first++] * stride_;
        cell.above = above * stride_;
        cell.continues = -LaneMask{continues};
        if (first >= count) return int(cells.size()) - 1;
    }
}

// Leftwards from a match, the nearest ones before it each lie in a later row than the last.
// Returns false if that takes too long, as it does between two reversed blocks.
bool Links::link_staircases(const Batch& batch) {
    const auto staircase = kernels().staircase;
    cells.assign(1, {});
    last_in_column_.assign(staircase_margin + batch.columns + 1, 0);
    int* last_in = last_in_column_.data() + staircase_margin;
    // Where the rows begin that begin further left than every later one, ascending.
    leftmost_.clear();
    int rightmost = 0;
    std::int64_t columns_left = tuning::columns_read_per_match * std::int64_t{batch.size()};
    const std::size_t most_cells = tuning::cells_per_match * (batch.size() + 1);

    // A match needs only the stairs since the previous one in its row.
    const auto link = [&](int begin, int column, int above, bool continues) {
        const int end = std::min(column, rightmost + 1);
        columns_left -= std::max(0, end - begin);
        return add(staircase(last_in, begin, end, listed_.data()), above, continues);
    };
    for (std::size_t row = 0; row + 1 < row_begin_.size(); ++row) {
        const int first = row_begin_[row], last = row_begin_[row + 1];
        // No staircase reaches past the start of the latest row that begins to its left.
        while (!leftmost_.empty() && leftmost_.back() >= batch.ranks[first]) leftmost_.pop_back();
        int begin = leftmost_.empty() ? batch.ranks[first] : leftmost_.back();
        for (int place = first; place < last; ++place) {
            const int column = batch.ranks[place];
            cell_of[place] =
                link(std::exchange(begin, column), column, last_in[column], place > first);
        }
        for (int place = first; place < last; ++place) last_in[batch.ranks[place]] = cell_of[place];
        leftmost_.push_back(batch.ranks[first]);
        rightmost = std::max(rightmost, batch.ranks[last - 1]);
        if (columns_left < 0 || cells.size() > most_cells) return false;
    }
    link(1, batch.columns + 1, 0, false);
    return true;
}

// A Fenwick tree over the columns, whose nodes become cells: O(log n) links for any match.
void Links::link_through_tree(const Batch& batch) {
    struct Node {
        int count = 0, pending[Cell::links];
    };
    cells.assign(1, {});
    std::vector<Node> tree(batch.columns + 1);
    const auto join = [&](Node& node) {
        std::copy_n(node.pending, node.count, listed_.data());
        node.pending[0] = add(node.count, 0, false);
        node.count = 1;
    };
    const auto link = [&](int column) {
        for (int index = column - 1; index > 0; index &= index - 1)
            if (tree[index].count > 1) join(tree[index]);
        int count = 0;
        for (int index = column - 1; index > 0; index &= index - 1)
            if (tree[index].count) listed_[count++] = tree[index].pending[0];
        return add(count, 0, false);
    };
    // A row is entered from its far end, so that none of its matches sees another.
    for (std::size_t row = 0; row + 1 < row_begin_.size(); ++row)
        for (int place = row_begin_[row + 1] - 1; place >= row_begin_[row]; --place) {
            const int column = batch.ranks[place], cell = cell_of[place] = link(column);
            for (int index = column; index <= batch.columns; index += index & -index) {
                Node& node = tree[index];
                if (node.count == Cell::links) join(node);
                node.pending[node.count++] = cell;
            }
        }
    link(batch.columns + 1);
}

} // namespace core::branch_and_bound
