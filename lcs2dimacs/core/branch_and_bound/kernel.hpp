// The inner loops of the branch and bound: heaviest chains over links, in every lane at once.
//
// kernel.cpp is compiled once for each instruction set. It must call no inline function that other
// files call too, or the linker might keep its copy for all of them; hence the plain pointers.
#pragma once

#include "branch_and_bound/lanes.hpp"

namespace core::branch_and_bound {

// The distance of an entry from the start of its table in bytes, which spares the loops a shift.
using Offset = std::uint32_t;

// A cell's score is the heaviest chain in the rectangle that ends at its match. Cell 0 scores
// 0, and fills the unused links. A cell that is live in no lane only makes room for more links.
struct Cell {
    static constexpr int links = 4;

    // These links, with the links of the cells that this one continues, cover every match that lies
    // strictly before its match.
    Offset before[links];
    Offset above; // the previous match in its column
    Offset weight;
    LaneMask live;
    LaneMask continues; // all lanes, or none where it begins a row
};

// A match as the way back meets it: rows descend, and columns ascend within a row.
struct TracebackCell {
    std::uint32_t cell;
    Offset weight;
    std::uint32_t column; // for 16-bit scores, in both halves
};

struct Visit {
    int traceback_cell;
    LaneMask lanes;
};

template <class Shape> struct ChainTables {
    using Scores = typename Shape::Scores;

    const Cell* cells;
    const TracebackCell* traceback_cells;
    int cell_count, traceback_cell_count;
    const Scores* weights;
    Scores* scores;  // by cell; the last cell covers all
    LaneMask* gains; // by cell: the lanes in which its own match gave the score
};

// Sums stop at the largest score, which callers must read as "unknown".
template <class Shape> struct ChainKernel {
    using Scores = typename Shape::Scores;

    // Fills the scores and the gains.
    void (*score)(const ChainTables<Shape>&);

    // Follows one heaviest chain in each lane. Lists the traceback cells that some chain takes,
    // with their lanes, and returns how many. The list needs room for one more than all.
    int (*trace)(const ChainTables<Shape>&, Visit* visits);

    // For each visit, adds one in its lanes to the entry of `counts` that its traceback cell has in
    // `places`.
    void (*count)(const Visit* visits, int visit_count, const int* places, Scores* counts);

    // Fills `through` with the heaviest chain through each cell's match. It must start as zeros.
    void (*weigh_through)(const ChainTables<Shape>&, Scores* through);

    // Clears from masks[k] the lanes in which through[cells[k]] is below `least`.
    void (*filter)(const Scores* through, const int* cells, const Scores& least, int count,
                   LaneMask* masks);
};

struct Kernels {
    ChainKernel<Single> single;
    ChainKernel<Wide> wide;

    // Reads from values[end - 1] down to values[begin], and lists each value above 0 and above
    // all read before. Returns how many. It may read `staircase_margin` entries further.
    int (*staircase)(const int* values, int begin, int end, int* listed);
};

inline constexpr int staircase_margin = 16;

extern const Kernels plain_kernels, avx2_kernels, avx512_kernels;

} // namespace core::branch_and_bound
