#include "lapcs/grid.hpp"

#include <climits>

namespace core::lapcs {

void Grid::link(const std::vector<Match>& matches, bool mirrored, std::size_t most_links) {
    size_ = int(matches.size());
    mirrored_ = mirrored;
    int width = 0;
    for (const Match match : matches) width = std::max(width, match.column + 1);
    std::vector<Match> at(size_ + 1, {INT_MIN, -1});
    for (int index = 0; index < size_; ++index) {
        const auto [row, column] = matches[index];
        at[node_of(index)] = mirrored ? Match{-row, width - 1 - column} : Match{row, column};
    }
    nodes_.assign(size_ + 1, {});
    more_.clear();
    std::vector<int> last_in(width); // each column's match in the latest of the rows passed
    // For each column, the latest row that has a match in it or to its left, and that match.
    // Entries from `filled` on all equal the last one before.
    std::vector<int> latest(width + 1);
    int filled = 0, passed_end = 0;
    for (int first = 1, last; first <= size_; first = last) {
        for (last = first; last <= size_ && at[last].row == at[first].row;) ++last;
        for (int node = first; node < last; ++node) {
            Node& links = nodes_[node];
            links.in_row = node > first ? node - 1 : 0;
            links.in_column = last_in[at[node].column];
            // Leftwards, each maximal match is in a later row than all to its right.
            int count = 0, row = INT_MIN, column = std::min(at[node].column, passed_end) - 1;
            const int final_row =
                column < 0 ? INT_MIN : at[latest[std::min(column, filled - 1)]].row;
            for (; row < final_row; --column) {
                const int other = last_in[column];
                if (at[other].row <= row) continue;
                row = at[other].row;
                if (count < 3)
                    links.nearest[count++] = other;
                else
                    more_.push_back(other);
            }
            links.more_end = int(more_.size());
        }
        if (more_.size() > most_links) throw TooLarge();
        for (int node = first; node < last; ++node) last_in[at[node].column] = node;
        passed_end = std::max(passed_end, at[last - 1].column + 1);
        const int column = at[first].column;
        for (; filled < column; ++filled) latest[filled] = filled ? latest[filled - 1] : 0;
        latest[column] = first;
        filled = column + 1;
    }
}

Weight Grid::solve(const std::vector<Weight>& weights) {
    within_.resize(size_ + 1);
    before_.resize(size_ + 1);
    Weight *within = within_.data(), *before = before_.data(), heaviest = 0;
    const Weight* weight = weights.data() + (mirrored_ ? size_ - 1 : 0);
    const int direction = mirrored_ ? -1 : 1, size = size_;
    const Node* nodes = nodes_.data();
    int heaviest_node = 0;
    for (int node = 1, next = 0; node <= size; ++node) {
        const Node& links = nodes[node];
        Weight value = std::max(within[links.nearest[0]], within[links.nearest[1]]);
        value = std::max(value, within[links.nearest[2]]);
        for (; next < links.more_end; ++next) value = std::max(value, within[more_[next]]);
        before[node] = value;
        value += std::max<Weight>(0, weight[(node - 1) * direction]);
        within[node] = value =
            std::max(std::max(value, within[links.in_column]), within[links.in_row]);
        heaviest_node = value > heaviest ? node : heaviest_node;
        heaviest = std::max(heaviest, value);
    }
    heaviest_node_ = heaviest_node;
    return heaviest;
}

void Grid::trace(std::vector<int>& chain) const {
    chain.clear();
    for (int node = heaviest_node_; within_[node] > 0;) {
        const Node& links = nodes_[node];
        const Weight value = within_[node];
        if (within_[links.in_row] == value || within_[links.in_column] == value) {
            node = within_[links.in_row] == value ? links.in_row : links.in_column;
            continue;
        }
        const Weight wanted = before_[node];
        if (value > wanted) chain.push_back(mirrored_ ? size_ - node : node - 1);
        int next = 0;
        for (const int other : links.nearest) next = within_[other] == wanted ? other : next;
        for (int index = nodes_[node - 1].more_end; index < links.more_end; ++index)
            next = within_[more_[index]] == wanted ? more_[index] : next;
        node = next;
    }
}

} // namespace core::lapcs
