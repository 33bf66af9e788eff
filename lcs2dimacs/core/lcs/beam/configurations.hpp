// The ways to guide a beam in a portfolio: from either end or, under limits on gaps, at random.
#pragma once

#include "common/random.hpp"
#include "lcs/beam/strings.hpp"

namespace core::lcs {

enum class Guidance { probability, gaps, progressive };

struct BeamConfiguration {
    bool backwards = false;
    Guidance guidance = Guidance::probability;
    // The next four are drawn at random under limits on gaps.
    double lookahead = 0; // as a share of the bound
    double weight = 1;    // of the patterns
    double power = 0;     // of the guide for gaps
    double resumed = 0;   // the share of the best solution that it begins with
    int length = 0;       // in the last round
    double running_score = 0;
};

std::vector<BeamConfiguration> first_configurations(const Strings& strings, bool has_progressive,
                                                    Random& random);

// Under limits on gaps, the length of a beam hangs more on luck than on its width. So there the
// worse half is drawn anew after each round.
void redraw_worse_half(std::vector<BeamConfiguration>& ranked, const Strings& strings,
                       Random& random);

} // namespace core::lcs
