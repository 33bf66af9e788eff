// The length of the LCS of three sequences.
#pragma once

#include "base/shared_state.hpp"

namespace core::lcs {

struct Triple {
    const Sequence &rows, &columns, &third;

    bool fits(int floor, std::size_t memory) const;

    // The greater of that length and `floor`, unless stopped. A higher floor leaves less to
    // compute.
    int longest(int floor, const SharedState& shared) const;
    double work(int floor) const;

private:
    std::size_t stride(int floor) const;
};

} // namespace core::lcs
