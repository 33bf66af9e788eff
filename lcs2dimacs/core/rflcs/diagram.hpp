// A relaxed decision diagram: every canonical solution of length `target` or more is a path in it.
//
// A node is a match at a depth, and, for each refined letter, whether that letter was used.
// Paths may repeat the other letters, which is what the prices charge for.
#pragma once

#include "rflcs/links.hpp"

namespace core::rflcs {

struct Edge {
    int tail, head;
    int letter; // of the head; the end has a letter of its own, the last, which weighs nothing
    int link;
};

using Flags = std::vector<std::uint8_t>;

struct Diagram {
    // Nodes are numbered by depth, then by diagonal: node 0 is the start, the last one the end.
    std::vector<Edge> edges;      // ascending by tail
    std::vector<int> layer_begin; // the first node of each depth, then the end node
    std::vector<int> diagonal;    // row less column of each node's match
    int target = 0;
    Prices prices;

    bool empty() const { return edges.empty(); }
    int end() const { return layer_begin.back(); }
    int depths() const { return int(layer_begin.size()) - 1; }
    std::size_t bytes() const {
        return edges.size() * sizeof(Edge) + diagonal.size() * sizeof(int);
    }
};

// Throws TooLarge past `most_edges`.
Diagram build_diagram(LiveMatches& live, const Links& links, int target, std::size_t most_edges,
                      const Progress& progress);

// The part of a diagram whose paths take only edges with a set flag. Changes the flags.
Diagram restricted(const Diagram& diagram, Flags& kept);

// Splits nodes by whether `letter` was used, where it still lies ahead, so no path repeats it.
Diagram refined(const Diagram& diagram, const Links& links, int letter);

// Every path crosses a layer once, on one side or the other of a boundary between its nodes.
struct Cut {
    int begin = 0, boundary = 0, end = 0;
};

// A cut that parts the paths into two corridors with little in common; empty if there is none.
Cut choose_cut(const Diagram& diagram);

} // namespace core::rflcs
