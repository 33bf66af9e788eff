// A seaweed enters the table at the top of each column and at the left of each row. Two that meet
// in a cell cross, unless the cell is a match or they have crossed before. The LCS with a window
// is its length, less the seaweeds that both enter and leave within its columns.
#include "orientations/seaweeds.hpp"

#include <numeric>

#include "common/wide.hpp"
#include "pairwise/bit_rows.hpp"

namespace core::orientations {
namespace {

// Sixteen bits put twice as many cells in a vector. Letters that are cut short can only match
// more often, which keeps a bound a bound.
using Short = std::uint16_t;

constexpr int strip_height = 2048; // so that an antidiagonal stays in the first cache

// Seaweeds are numbered in their order at entry, so two have crossed if they are out of order.
void comb_antidiagonal(const Short* __restrict row_letters, const Short* __restrict column_letters,
                       Short* __restrict across, Short* __restrict down, int cells) {
    for (int cell = 0; cell < cells; ++cell) {
        const Short left = across[cell], top = down[cell];
        const bool match = row_letters[cell] == column_letters[cell];
        const Short lesser = std::min(left, top), greater = std::max(left, top);
        across[cell] = match ? top : lesser;
        down[cell] = match ? left : greater;
    }
}

// The rows are given last first, so that both sequences run forwards along an antidiagonal.
void comb_strip(std::span<const Short> rows_upwards, std::span<const Short> columns, Short* down) {
    const int height = int(rows_upwards.size()), width = int(columns.size());
    std::vector<Short> across(height, 0);
    for (int shift = 1 - height; shift < width; ++shift) {
        const int row = std::max(0, -shift), column = row + shift;
        comb_antidiagonal(&rows_upwards[row], &columns[column], &across[row], down + column,
                          std::min(height - row, width - column));
    }
}

} // namespace

std::vector<int> window_bounds(const Sequence& rows, const Sequence& columns, int windows,
                               int target, const SharedState& shared) {
    const int height = int(rows.size()), width = int(columns.size()), length = width - windows + 1;
    const std::vector<Short> upwards(rows.rbegin(), rows.rend());
    const std::vector<Short> letters(columns.begin(), columns.end());
    // A seaweed's number is that of the windows which start no later than it enters. Equal numbers
    // do no harm, since no window tells those seaweeds apart.
    std::vector<Short> down(width);
    for (int column = 0; column < width; ++column)
        down[column] = Short(std::min(column + 1, windows));

    // Outside the band, seaweeds meet for the first time. To skip a cell there is to let them
    // cross, as if it were no match, and a solution of `target` letters has no match there.
    const Diagonals band = Diagonals::holding(target, rows, columns);
    for (int first = 0; first < height && !shared.stopped(); first += strip_height) {
        const int end = std::min(first + strip_height, height);
        const int right = std::min(width, end + band.above);
        const int left = std::max(0, first - band.below);
        if (left >= right) continue;
        cpu::widest([&] {
            comb_strip(std::span(upwards).subspan(height - end, end - first),
                       std::span(letters).subspan(left, right - left), &down[left]);
        });
    }

    std::vector<int> changes(windows + 1); // of the LCS, from each window to the next
    changes[0] = length;
    for (int column = 0; column < width; ++column)
        if (const int first = std::max(0, column - length + 1); first < down[column])
            --changes[first], ++changes[down[column]];
    changes.pop_back();
    std::partial_sum(changes.begin(), changes.end(), changes.begin());
    for (int& bound : changes) bound = std::max(bound, target - 1);
    return changes;
}

} // namespace core::orientations
