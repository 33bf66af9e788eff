// The Lagrangian bound on a diagram: its heaviest path, plus the prices of its letters.
#pragma once

#include "rflcs/diagram.hpp"

namespace core::rflcs {

// Holds the scratch space of one thread.
class Pricing {
public:
    Pricing(const Sequence& row_letters, const LiveMatches& live, const Links& links)
        : row_letters_(row_letters), live_(live), links_(links) {}

    // Moves the diagram's prices, and offers the paths met on the way as solutions.
    // Returns false once the bound shows that no solution in it reaches its target.
    bool improve(Diagram& diagram, int steps, Progress& progress);

    // After `improve`: flags the edges whose heaviest path still reaches the target.
    void flag_edges(const Diagram& diagram, Flags& kept);

    // After `flag_edges`: by how much the heaviest path through an edge exceeds the target.
    int slack(const Edge& edge) const {
        return before_[edge.tail] + weights_[edge.letter] + after_[edge.head] - needed_;
    }
    int price(int letter) const { return live_.unit() - weights_[letter]; }

    // After `improve`: the dearest letter that the heaviest path repeats, or -1.
    int repeated_letter(const Diagram& diagram) const;

private:
    void index_edges(Diagram& diagram);
    void weigh_paths(const Diagram& diagram);
    void trace(const Diagram& diagram, Progress& progress);

    const Sequence& row_letters_;
    const LiveMatches& live_;
    const Links& links_;
    std::vector<int> weights_, before_, after_, first_edge_, path_;
    std::vector<float> slope_;
    int needed_ = 0; // the weight that a path must have
};

} // namespace core::rflcs
