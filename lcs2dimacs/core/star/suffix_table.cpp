#include "star/suffix_table.hpp"

#include <cmath>
#include <cstring>

#include "common/wide.hpp"
#include "star/tuning.hpp"

namespace core::star {
namespace {

constexpr int lanes = 8, padding = 2 * lanes, no_letter = -1;

int round_down(int column) { return column / lanes * lanes; }

// Turns the row below into this one, in place and in whole vectors, and copies them to `copy` if
// that is given. Cells beside the band hold zeros or the values of earlier rows. Those are weights
// of real paths, so a value may come out above the best within the band, but never below it.
void step_up(int* values, const int* letters, int first, int last, int letter, int weight,
             int* copy = nullptr) {
    using Lanes = int __attribute__((vector_size(lanes * sizeof(int))));
    Lanes right, best_to_the_right = {};
    std::memcpy(&right, values + round_down(last) + lanes, sizeof right);
    for (int column = round_down(last), end = round_down(first); column >= end; column -= lanes) {
        Lanes below, column_letters;
        std::memcpy(&below, values + column, sizeof below);
        std::memcpy(&column_letters, letters + column, sizeof column_letters);
        const Lanes diagonal = __builtin_shufflevector(below, right, 1, 2, 3, 4, 5, 6, 7, 8);
        Lanes best = (column_letters == letter) & (diagonal + weight);
        const auto raise = [&](const Lanes& other) { best = best > other ? best : other; };
        raise(right = below);
        // Each cell may also skip letters of the other sequence: a running maximum, from the right.
        raise(__builtin_shufflevector(best, best, 1, 2, 3, 3, 5, 6, 7, 7));
        raise(__builtin_shufflevector(best, best, 2, 3, 3, 3, 6, 7, 7, 7));
        raise(__builtin_shufflevector(best, best, 4, 4, 4, 4, 4, 5, 6, 7));
        const Lanes leftmost = __builtin_shufflevector(best, best, 0, 0, 0, 0, 0, 0, 0, 0);
        raise(best_to_the_right);
        best_to_the_right = leftmost > best_to_the_right ? leftmost : best_to_the_right;
        std::memcpy(values + column, &best, sizeof best);
        if (copy) std::memcpy(copy + column - end, &best, sizeof best);
    }
}

// The cube root makes a block, the kept rows of a section and those between sections equally large.
// A small table is one block.
int rows_of_block(int rows, double cells) {
    return cells <= tuning::most_cells_in_one_block ? rows + 1 : int(std::cbrt(rows)) + 1;
}

} // namespace

// Such a path skips few letters of either sequence.
Band Band::holding(int target, int rows, int columns) {
    Band band;
    for (int row = 0; row <= rows; ++row) {
        band.first.push_back(std::clamp(row - std::max(rows - target, 0), 0, columns));
        band.last.push_back(std::clamp(row + std::max(columns - target, 0), 0, columns));
    }
    return band;
}

void Band::intersect(const Band& other) {
    for (std::size_t row = 0; row < first.size(); ++row) {
        first[row] = std::clamp(other.first[row], first[row], last[row]);
        last[row] = std::clamp(other.last[row], first[row], last[row]);
    }
}

double Band::cells() const {
    double cells = 0;
    for (std::size_t row = 0; row < first.size(); ++row) cells += last[row] - first[row] + padding;
    return cells;
}

SuffixTable::SuffixTable(const Sequence& centre, const Sequence& other, Band band)
    : centre_(centre), columns_(int(other.size())), letters_(other), positions_(other),
      current_(columns_ + padding) {
    letters_.resize(columns_ + padding, no_letter);
    set_band(std::move(band));
}

double SuffixTable::bytes(int target, int rows, int columns) {
    constexpr int arrays = 4; // as long as each sequence
    const double width = std::clamp(rows + columns - 2 * target, 0, columns) + padding;
    const int kept = std::min(3 * rows_of_block(rows, rows * width), rows + 1);
    return sizeof(int) * (width * kept + arrays * (rows + columns));
}

void SuffixTable::set_band(Band band) {
    band_ = std::move(band);
    block_rows_ = rows_of_block(rows(), band_.cells());
    section_tops_.assign(last_block() / block_rows_ + 1, {});
    block_tops_.assign(std::min(block_rows_, last_block() + 1), {});
    block_values_ = std::vector<int>();
    block_starts_.resize(block_rows_ + 1);
}

// A section has as many blocks as a block has rows.
std::vector<int>& SuffixTable::top_of(int block) {
    return block % block_rows_ == 0 ? section_tops_[block / block_rows_]
                                    : block_tops_[block % block_rows_];
}

void SuffixTable::compute_block(int block, bool keeps_rows) {
    const int top = block * block_rows_, bottom = std::min(top + block_rows_, rows());
    const int *const first = band_.first.data(), *const last = band_.last.data();
    // The same start gives the same values each time.
    std::fill_n(&current_[round_down(first[top])], last[bottom] + padding - round_down(first[top]),
                0);
    if (block < last_block()) std::ranges::copy(top_of(block + 1), &current_[first[bottom]]);
    block_ = keeps_rows ? block : -1;
    if (keeps_rows) {
        std::size_t size = 0;
        for (int row = top; row <= bottom; ++row) {
            block_starts_[row - top] = size;
            size += round_down(last[row]) + lanes - round_down(first[row]);
        }
        block_values_.resize(std::max(size, block_values_.size()));
        std::copy(&current_[round_down(first[bottom])], &current_[last[bottom] + 1],
                  &block_values_[block_starts_[bottom - top]]);
    }
    cpu::wide([&] {
        for (int row = bottom - 1; row >= top; --row)
            step_up(current_.data(), letters_.data(), first[row], last[row], centre_[row],
                    weights_[row], keeps_rows ? &block_values_[block_starts_[row - top]] : nullptr);
    });
    top_of(block).assign(&current_[first[top]], &current_[last[top] + 1]);
}

int SuffixTable::fill(std::vector<int> weights, const SharedState& shared) {
    weights_ = std::move(weights);
    for (int block = last_block(); block >= 0 && !shared.stopped(); --block)
        compute_block(block, block == 0);
    return current_[band_.first[0]];
}

SuffixTable::Row SuffixTable::row(int row) {
    if (block_ < 0 || unsigned(row - block_ * block_rows_) >= unsigned(block_rows_)) {
        const int block = row / block_rows_, section = block / block_rows_;
        if (block_ < 0 || section != block_ / block_rows_)
            for (int later = std::min((section + 1) * block_rows_ - 1, last_block());
                 later > section * block_rows_; --later)
                compute_block(later, false);
        compute_block(block, true);
    }
    const int first = band_.first[row];
    const std::size_t start = block_starts_[row - block_ * block_rows_];
    return {first, band_.last[row], &block_values_[start + first % lanes]};
}

SuffixTable::Path SuffixTable::heaviest_path(const SharedState& shared) {
    Path path{std::vector<int>(rows() + 1), std::vector<char>(rows())};
    for (int index = 0, column = 0; index < rows() && !shared.stopped(); ++index) {
        const Row below = row(index + 1);
        const int after = next(centre_[index], column) + 1;
        column = std::max(column, below.first);
        path.takes[index] = after > 0 && after <= below.last &&
                            weights_[index] + below[std::max(after, column)] >= below[column];
        path.columns[index + 1] = column = path.takes[index] ? std::max(after, column) : column;
    }
    return path;
}

// The prefixes are the suffixes of the mirror image.
Band SuffixTable::band_reaching(int least, const SharedState& shared) {
    Sequence mirrored(letters_.rend() - columns_, letters_.rend());
    mirrored.resize(letters_.size(), no_letter);
    std::vector<int> prefixes(letters_.size());
    Band band = band_;
    for (int index = 0; index <= rows() && !shared.stopped(); ++index) {
        const Row suffixes = row(index);
        int &first = band.first[index], &last = band.last[index];
        if (index > 0) {
            first = std::max(first, band.first[index - 1]); // paths never go left
            cpu::wide([&] {
                step_up(prefixes.data(), mirrored.data(), columns_ - last, columns_ - first,
                        centre_[index - 1], weights_[index - 1]);
            });
        }
        const auto is_light = [&](int column) {
            return prefixes[columns_ - column] + suffixes[column] < least;
        };
        while (first < last && is_light(first)) ++first;
        while (first < last && is_light(last)) --last;
    }
    for (int index = rows(); index > 0; --index)
        band.last[index - 1] = std::min(band.last[index - 1], band.last[index]);
    return shared.stopped() ? band_ : band;
}

} // namespace core::star
