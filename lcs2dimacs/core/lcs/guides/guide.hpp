// What tells a beam which of its states' children are the most promising.
#pragma once

#include <bit>
#include <cmath>
#include <cstring>
#include <numbers>

#include "lcs/beam/strings.hpp"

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

    // Whether scores are like logarithms of probabilities; if not, they are like negated inverses.
    virtual bool gives_logarithms() const { return true; }
};

// Good to 0.0001. Unlike std::log, it vectorises.
inline float logarithm(double value) {
    const auto high = int(std::bit_cast<std::uint64_t>(value) >> 32);
    const float mantissa = 1 + float(high & 0xfffff) * 0x1p-20f;
    const float ratio = (mantissa - 1) / (mantissa + 1), square = ratio * ratio;
    return float((high >> 20) - 1023) * std::numbers::ln2_v<float> +
           ratio * (2 + square * (2.0f / 3 + square * 0.4f));
}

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
