// The heaviest common subsequences of the centre's suffixes and those of one other sequence, where
// each position of the centre has a weight of its own.
//
// Cell (row, column) stands for what is left after so many letters of the two. Only a band of cells
// is computed. Only the top rows of its sections are kept. A section is computed again when it is
// read, which keeps the top rows of its blocks, and so is a block, which keeps all its rows.
#pragma once

#include "base/shared_state.hpp"

namespace core::star {

// For each row, its first and last column. Both ascend with the rows.
struct Band {
    std::vector<int> first, last;

    // This band holds all paths through the table with at least `target` matches.
    static Band holding(int target, int rows, int columns);
    // Keeps what the other holds too, and at least one cell in each row.
    void intersect(const Band& other);
    double cells() const;
};

class SuffixTable {
public:
    struct Row {
        int first, last; // columns
        const int* values;

        bool holds(int column) const { return first <= column && column <= last; }
        int operator[](int column) const { return values[column - first]; }
    };

    SuffixTable(const Sequence& centre, const Sequence& other, Band band);
    // About what one takes that holds the paths with `target` matches.
    static double bytes(int target, int rows, int columns);

    const Band& band() const { return band_; }
    void set_band(Band band); // it must then be filled again

    // No path within the band is heavier than the result, and none from a cell than its value.
    // No weight may be negative. After a stop, the table must not be read.
    int fill(std::vector<int> weights, const SharedState& shared);

    // Quick for ascending rows. It is valid until the next call.
    Row row(int row);

    // For each row, the column at which a heaviest path enters it, and whether it takes its letter.
    struct Path {
        std::vector<int> columns;
        std::vector<char> takes;
    };
    Path heaviest_path(const SharedState& shared);

    // The band without the cells at its edges that lie on no path of weight `least`.
    Band band_reaching(int least, const SharedState& shared);

    // The first position from `column` on that holds the letter, or -1.
    int next(int letter, int column) const {
        for (const int end = column + letters_scanned; column < end; ++column)
            if (letters_[column] == letter) return column;
        return positions_.next(letter, column - 1);
    }

private:
    static constexpr int letters_scanned = 8;

    void compute_block(int block, bool keeps_rows);
    std::vector<int>& top_of(int block);
    int rows() const { return int(centre_.size()); }
    int last_block() const { return rows() / block_rows_; }

    const Sequence& centre_;
    const int columns_;
    Sequence letters_; // of the other sequence, padded with what matches nothing
    Groups positions_;
    Band band_;
    int block_rows_ = 0;
    std::vector<int> weights_, current_;                      // by row, and by column
    std::vector<std::vector<int>> section_tops_, block_tops_; // the latter in one section
    std::vector<int> block_values_;
    std::vector<std::size_t> block_starts_;
    int block_ = -1; // that these two hold
};

} // namespace core::star
