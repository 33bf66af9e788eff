// The LCS of the suffixes of three strings, wherever a subsequence of a target's length can pass.
//
// The table has a slice for each number of letters. For a match of the first two strings, a slice
// holds the latest place in the third after which the three still share that many. A cell is left
// out if two of its prefixes share too little to make up the rest of the target.
#pragma once

#include <array>
#include <utility>

#include "lcs/exact/contours.hpp"

namespace core::lcs {

struct Triple {
    const Occurrences &first, &second, &third;
    const Contours &first_second, &first_third, &second_third;
};

class TripleTable {
    struct Row {
        std::uint32_t begin;
        Place first_rank, size; // of its matches in the second string
    };

public:
    static constexpr std::size_t bytes_of_row = sizeof(Row);

    // Only matches past these places of the three strings are of interest.
    using Corner = std::array<int, 3>;

    // Fills the table, or throws TooLarge. After a stop, it must not be read.
    TripleTable(const Triple& triple, int target, const Corner& corner, double memory,
                const SharedState& shared);

    // The LCS past the corner, if a subsequence of the target's length can end with it.
    int longest() const { return longest_; }

    struct SliceView {
        const Row* rows;
        const Place* cells;
        int last_row;
        unsigned size;

        // Whether enough letters follow a match, whose place in the second string is given by its
        // rank. The answer is hard to predict, so this has no branch.
        bool allows(int first, int rank, int third) const {
            const Row row = rows[std::min(unsigned(last_row - first), size - 1)];
            const auto column = unsigned(rank - row.first_rank);
            return third <= cells[(row.begin + column) * (column < row.size)];
        }
    };

    // Only some slices are kept, and those between two are computed again when they are read. That
    // is quick if `letters` falls from call to call. The corner may only rise.
    SliceView slice(int letters, const Corner& corner);

    double take_work() { return std::exchange(work_, 0); }
    double bytes() const { return bytes_; }

private:
    // The last row is empty and the first cell is 0. They stand for all that is left out.
    struct Slice {
        int last_row = 0;
        std::vector<Row> rows = {{}}; // by place in the first string, downwards
        std::vector<Place> cells = {0};
    };
    class Filler;

    const Triple triple_;
    const int target_, stride_;
    int longest_ = 0, first_of_block_ = 0;
    std::vector<Slice> kept_, block_;
    double work_ = 0, bytes_ = 0;
};

} // namespace core::lcs
