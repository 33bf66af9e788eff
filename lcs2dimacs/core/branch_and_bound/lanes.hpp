// Regions are bounded side by side, each in one lane of the processor's vector registers.
#pragma once

#include <cstdint>
#include <type_traits>

namespace core::branch_and_bound {

// Bit k speaks of lane k.
using LaneMask = std::uint32_t;

// One value for each lane. Loops over the lanes are left for the compiler to vectorise.
// GCC 12 does not align the room for a result that is discarded, and the callee then crashes.
template <class Value, int Count>
struct [[nodiscard]] alignas(Count == 1 ? sizeof(Value) : 64) Lanes {
    Value at[Count];

    Value& operator[](int lane) { return at[lane]; }
    const Value& operator[](int lane) const { return at[lane]; }
};

template <class ScoreType, int Count> struct Shape {
    static constexpr int lanes = Count;
    using Score = ScoreType; // holds the weight of a chain
    using Sum =
        std::conditional_t<Count == 1, std::int64_t, std::int32_t>; // of multipliers, in units
    using Scores = Lanes<Score, Count>;
    using Floats = Lanes<float, Count>;
    using Integers = Lanes<std::int32_t, Count>;
    using Totals = Lanes<Sum, Count>;
};

// This shape holds one region of any size.
using Single = Shape<std::uint64_t, 1>;

// Many regions with short chains. The count is the same on every processor, and so is the search.
struct Wide : Shape<std::uint16_t, 32> {
    // Within these, a sum of all multipliers, each counted twice, fits 31 bits.
    static constexpr int most_unit = 1024, most_multipliers = 1'000'000;
};

} // namespace core::branch_and_bound
