// A dynamic programme along the centre, which takes or skips one row after another. The star's
// tables bound what each state can still gain. With a limited width it is a beam search.
#pragma once

#include "star/star.hpp"

namespace core::star {

struct LayerPlan {
    int width;
    // Once the width has cut a state off, those that cannot beat that one are dropped too. They
    // might lead to a solution, but not to a better bound.
    bool seeks_bound_only;
    int threads;
};

struct LayerResult {
    Positions solution; // in the family's sequences; empty unless it beats the best one
    int bound;          // no solution is longer than both this and the best one
    bool is_cut;
    double work;
};

LayerResult search_layers(Star& star, LayerPlan plan, const SharedState& shared);

// About what a search takes for each unit of its width, if its solutions have that length.
double bytes_of_width(const Family& family, int length);

} // namespace core::star
