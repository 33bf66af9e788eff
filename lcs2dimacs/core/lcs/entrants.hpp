// The ways to guide a beam that take part in a contest, and which of them stay.
#pragma once

#include "common/random.hpp"
#include "lcs/strings.hpp"

namespace core::lcs {

enum class Guidance { chance, pair, gaps, merge };

struct Entrant {
    bool backwards = false;
    Guidance guidance = Guidance::chance;
    // The share that it looks ahead: of what a solution still needs, or under limits on gaps, of
    // the bound.
    double reach = 1;
    double weight = 1;  // of the patterns
    double power = 0;   // of the guide for gaps
    double resumed = 0; // the share of the best solution that it begins with
    int length = 0;     // in the last round
    double standing = 0;
};

std::vector<Entrant> first_entrants(const Strings& strings, bool has_merge, Random& random);

// Under limits on gaps, the length of a beam hangs more on luck than on its width. So there the
// worse half is not dropped, but drawn anew.
void redraw_worse_half(std::vector<Entrant>& ranked, const Strings& strings, Random& random);

} // namespace core::lcs
