// The ways to guide a beam that take part in a portfolio, and which of them stay.
#pragma once

#include "common/random.hpp"
#include "lcs/beam/strings.hpp"

namespace core::lcs {

enum class Guidance { probability, pair, gaps, progressive };

struct BeamConfiguration {
    bool backwards = false;
    Guidance guidance = Guidance::probability;
    // The share that it looks ahead: of what a solution still needs, or under limits on gaps, of
    // the bound.
    double lookahead = 1;
    double weight = 1;  // of the patterns
    double power = 0;   // of the guide for gaps
    double resumed = 0; // the share of the best solution that it begins with
    int length = 0;     // in the last round
    double running_score = 0;
};

std::vector<BeamConfiguration> first_configurations(const Strings& strings, bool has_progressive,
                                                    Random& random);

// Under limits on gaps, the length of a beam hangs more on luck than on its width. So there the
// worse half is not dropped, but drawn anew.
void redraw_worse_half(std::vector<BeamConfiguration>& ranked, const Strings& strings,
                       Random& random);

} // namespace core::lcs
