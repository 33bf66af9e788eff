// The few operations on lanes that kernel.cpp needs, in the registers that it is compiled for.
#pragma once

#ifdef __AVX2__
#include <immintrin.h>
#endif

#include "branch_and_bound/lanes.hpp"

namespace core::branch_and_bound {
namespace { // each build of kernel.cpp has its own

template <class Shape> struct Registers;

template <> struct Registers<Single> {
    using Value = Single::Score;
    using Mask = bool;

    static Value repeat(std::uint32_t value) { return value; }
    static Value larger(Value first, Value second) { return first > second ? first : second; }
    static Value larger_among(Mask mask, Value one, Value other) {
        return larger(one, only(mask, other));
    }
    static Value sum(Value first, Value second) { return first + second; }
    static Value only(Mask mask, Value value) { return value & -Value{mask}; }
    static Value difference(Value first, Value second) { return first - second; }
    static Value select(Mask mask, Value chosen, Value other) { return mask ? chosen : other; }
    static Mask equal(Value first, Value second) { return first == second; }
    static Mask at_least(Value first, Value second) { return first >= second; }
    static Mask both(Mask first, Mask second) { return first & second; }
    static Mask except(Mask mask, Mask excluded) { return mask & !excluded; }
    static Mask all_or_none(LaneMask bits) { return bits; }
    static Mask unpack(LaneMask bits) { return bits; }
    static LaneMask pack(Mask mask) { return mask; }
};

#ifdef __AVX512BW__

template <> struct Registers<Wide> {
    using Value = __m512i;
    using Mask = __mmask32;

    static Value repeat(std::uint32_t pair) { return _mm512_set1_epi32(int(pair)); }
    static Value larger(Value first, Value second) { return _mm512_max_epu16(first, second); }
    static Value larger_among(Mask mask, Value one, Value other) {
        return _mm512_mask_max_epu16(one, mask, one, other);
    }
    static Value sum(Value first, Value second) { return _mm512_adds_epu16(first, second); }
    static Value only(Mask mask, Value value) { return _mm512_maskz_mov_epi16(mask, value); }
    static Value difference(Value first, Value second) { return _mm512_sub_epi16(first, second); }
    static Value select(Mask mask, Value chosen, Value other) {
        return _mm512_mask_mov_epi16(other, mask, chosen);
    }
    static Mask equal(Value first, Value second) { return _mm512_cmpeq_epu16_mask(first, second); }
    static Mask at_least(Value one, Value other) { return _mm512_cmpge_epu16_mask(one, other); }
    static Mask both(Mask first, Mask second) { return _kand_mask32(first, second); }
    static Mask except(Mask mask, Mask excluded) { return _kandn_mask32(excluded, mask); }
    static Mask all_or_none(LaneMask bits) { return bits; }
    static Mask unpack(LaneMask bits) { return bits; }
    static LaneMask pack(Mask mask) { return mask; }
};

#else

// The lanes are spread over several registers. A mask has all bits set in its lanes.
template <> struct Registers<Wide> {
#ifdef __AVX2__
    static constexpr int width = 16;
#else
    static constexpr int width = 8;
#endif
    static constexpr int parts = Wide::lanes / width;
    using Part = Wide::Score __attribute__((vector_size(2 * width), may_alias));
    struct __attribute__((may_alias)) Value {
        Part part[parts];
    };
    using Mask = Value;

    template <class Make> static Value each(Make make) {
        Value value;
        for (int index = 0; index < parts; ++index) value.part[index] = Part(make(index));
        return value;
    }
    template <class Join> static Value join(const Value& first, const Value& second, Join join) {
        return each([&](int index) { return join(first.part[index], second.part[index]); });
    }
    static Part lane_bits() {
        Part bits{};
        for (int lane = 0; lane < width; ++lane) bits[lane] = Wide::Score(1 << lane);
        return bits;
    }

    static Value repeat(std::uint32_t pair) {
        using Pairs = std::uint32_t __attribute__((vector_size(2 * width)));
        return each([=](int) { return Pairs{} + pair; });
    }
    static Value larger(const Value& first, const Value& second) {
        return join(first, second, [](Part one, Part other) { return one > other ? one : other; });
    }
    static Value larger_among(const Mask& mask, const Value& one, const Value& other) {
        return larger(one, only(mask, other));
    }
    static Value sum(const Value& first, const Value& second) {
        return join(first, second, [](Part one, Part other) {
#ifdef __AVX2__
            return _mm256_adds_epu16(__m256i(one), __m256i(other));
#else
            const Part room = ~other;
            return (one < room ? one : room) + other;
#endif
        });
    }
    static Value only(const Mask& mask, const Value& value) { return both(mask, value); }
    static Value difference(const Value& first, const Value& second) {
        return join(first, second, [](Part one, Part other) { return one - other; });
    }
    static Value select(const Mask& mask, const Value& chosen, const Value& other) {
        return each([&](int index) {
            return (mask.part[index] & chosen.part[index]) |
                   (~mask.part[index] & other.part[index]);
        });
    }
    static Mask equal(const Value& first, const Value& second) {
        return join(first, second, [](Part one, Part other) { return one == other; });
    }
    static Mask at_least(const Value& first, const Value& second) {
        return equal(larger(first, second), first);
    }
    static Mask except(const Mask& mask, const Mask& excluded) {
        return join(mask, excluded, [](Part one, Part other) { return one & ~other; });
    }
    static Mask all_or_none(LaneMask bits) { return repeat(bits); }
    static Mask both(const Mask& first, const Mask& second) {
        return join(first, second, [](Part one, Part other) { return one & other; });
    }
    static Mask unpack(LaneMask bits) {
        return each([=](int index) {
            const Wide::Score part_bits = Wide::Score(bits >> index * width);
            return (lane_bits() & part_bits) == lane_bits();
        });
    }
    static LaneMask pack(const Mask& mask) {
#ifdef __AVX2__
        const __m256i bytes = _mm256_packs_epi16(__m256i(mask.part[0]), __m256i(mask.part[1]));
        return LaneMask(_mm256_movemask_epi8(_mm256_permute4x64_epi64(bytes, 0b11'01'10'00)));
#else
        // The multiplication adds up the four 16-bit quarters of a word in its top quarter.
        using Halves = std::uint64_t __attribute__((vector_size(16)));
        LaneMask bits = 0;
        for (int index = 0; index < parts; ++index) {
            const Halves halves = Halves(mask.part[index] & lane_bits());
            bits |= LaneMask((halves[0] | halves[1]) * 0x0001'0001'0001'0001 >> 48)
                    << index * width;
        }
        return bits;
#endif
    }
};

#endif

// Bit k says whether values[k] > floor, for `compared_at_once` values.
#if defined(__AVX512BW__)
constexpr int compared_at_once = 16;
inline unsigned above(const int* values, int floor) {
    return _mm512_cmpgt_epi32_mask(_mm512_loadu_si512(values), _mm512_set1_epi32(floor));
}
#elif defined(__AVX2__)
constexpr int compared_at_once = 16;
inline unsigned above(const int* values, int floor) {
    const auto half = [&](int first) {
        const __m256i loaded = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(values + first));
        const __m256i higher = _mm256_cmpgt_epi32(loaded, _mm256_set1_epi32(floor));
        return unsigned(_mm256_movemask_ps(__m256(higher))) << first;
    };
    return half(0) | half(8);
}
#else
constexpr int compared_at_once = 1;
inline unsigned above(const int* values, int floor) { return *values > floor; }
#endif

} // namespace
} // namespace core::branch_and_bound
