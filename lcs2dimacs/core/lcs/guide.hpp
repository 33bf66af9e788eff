// What tells a beam which of its states' children are the most promising.
#pragma once

#include <cmath>
#include <cstring>

#include "lcs/strings.hpp"

namespace core::lcs {

// Each state has as many slots, one for each letter that it may take next.
struct Children {
    static constexpr float impossible = -INFINITY;

    int slots = 0;
    std::vector<float> scores; // by state and slot; higher is better
    std::vector<int> letters;  // likewise, or empty if each slot's letter is its number
    bool complete = true;      // no possible letter lacks a slot
};

class Guide {
public:
    virtual ~Guide() = default;

    // The states are laid end to end, and their children have taken `depth` letters. After a stop,
    // some may be left as impossible.
    virtual void score(std::span<const int> states, int depth, Children& children) = 0;
};

inline Group group_at(const float* values) {
    Group loaded;
    std::memcpy(&loaded, values, sizeof loaded);
    return loaded;
}

// Two sums run side by side, so that an addition need not wait for the last.
template <class Term> Group sum_of(int count, const Term& term) {
    Group even{}, odd{};
    for (int index = 0; index + 1 < count; index += 2) even += term(index), odd += term(index + 1);
    return count % 2 ? even + odd + term(count - 1) : even + odd;
}

} // namespace core::lcs
