#include "lcs/bounds/triple.hpp"

#include "common/wide.hpp"

namespace core::lcs {
namespace {

using Prefix = std::int16_t; // a number of letters of the third sequence

// For each prefix, the one that ends with the next such letter; past the end if there is none.
void fill_after(const Sequence& third, int letter, std::vector<Prefix>& after) {
    const auto none = Prefix(third.size() + 1);
    after.assign(third.size() + 2, none);
    for (int prefix = int(third.size()) - 1; prefix >= 0; --prefix)
        after[prefix] = third[prefix] == letter ? Prefix(prefix + 1) : after[prefix + 1];
}

} // namespace

// A subsequence longer than `floor` skips few columns, so a column has few lengths. These lie in
// a place of their own even if each column's table overlaps the next.
std::size_t Triple::stride(int floor) const {
    const int shortest = int(std::min({rows.size(), columns.size(), third.size()}));
    return std::clamp(int(columns.size()) - floor + 1, 1, shortest + 1);
}

bool Triple::fits(int floor, std::size_t memory) const {
    return third.size() < INT16_MAX &&
           2 * (columns.size() + 1) * (stride(floor) + 1) * sizeof(Prefix) <= memory;
}

// A cell holds, for prefixes of the first two and a length, the shortest prefix of the third in
// which they share that many letters. Only the cells that a subsequence longer than `floor` can
// pass are computed. The others keep what they held for fewer rows, which can still be achieved.
int Triple::longest(int floor, const SharedState& shared) const {
    const int height = int(rows.size()), width = int(columns.size());
    const int shortest = std::min({height, width, int(third.size())});
    if (shortest <= floor) return floor;
    const std::size_t lengths = stride(floor), cells = (width + 1) * (lengths + 1);
    const auto none = Prefix(third.size() + 1);
    std::vector<Prefix> above(cells, none), after;
    const int rows_spare = height - floor - 1, columns_spare = width - floor - 1;
    for (int column = 0; column <= columns_spare + 1; ++column) above[column * lengths] = 0;
    std::vector<Prefix> below = above;
    int longest = 0;
    const auto fill_row = [&](int row) {
        fill_after(third, rows[row - 1], after);
        const int last = std::min(width, row + columns_spare),
                  next_length = std::min(longest + 1, shortest);
        for (int column = std::max(1, row - rows_spare); column <= last; ++column) {
            const int low = std::max({1, row - rows_spare, column - columns_spare});
            const int high = std::min(column, next_length);
            Prefix* const current = &below[column * lengths];
            const Prefix *const up = &above[column * lengths], *const left = current - lengths;
            for (int length = low; length <= high; ++length)
                current[length] = std::min(up[length], left[length]);
            if (columns[column - 1] != rows[row - 1]) continue;
            const Prefix* const diagonal = up - lengths;
            for (int length = low; length <= high; ++length)
                current[length] = std::min(current[length], after[diagonal[length - 1]]);
            if (low <= high && high == next_length && current[high] < none) longest = next_length;
        }
    };
    for (int row = 1; row <= height && !shared.stopped(); ++row, above.swap(below))
        cpu::wide([&] { fill_row(row); });
    return std::max(floor, longest);
}

double Triple::work(int floor) const {
    constexpr double work_of_cell = 0.1, work_of_column = 20;
    const double height = double(rows.size()), width = double(columns.size());
    const double band = std::min(width, height + width - 2 * floor);
    const double lengths = std::min<double>(third.size(), std::min(height, width) - floor);
    return height * (band * (lengths * work_of_cell + work_of_column) + double(third.size()));
}

} // namespace core::lcs
