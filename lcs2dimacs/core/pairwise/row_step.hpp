// One step of the bit-parallel recurrence: next = (row + matched) | (row - matched), where
// `matched` is the row's bits at the columns of a letter. The rows may be the same storage.
#pragma once

#include "common/bits.hpp"
#include "common/wide.hpp"

#ifdef CPU_CHOICE
#include <immintrin.h>
#endif

namespace core {

inline void step_by_words(const bits::Word* row, const bits::Word* mask, bits::Word* next,
                          int words, bits::Word carry) {
    for (int word = 0; word < words; ++word) {
        const bits::Word old = row[word], matched = old & mask[word];
        const bits::Word sum = old + matched, carried = sum + carry;
        carry = (sum < old) | (carried < sum);
        next[word] = carried | (old ^ matched);
    }
}

#ifdef CPU_CHOICE
// Four words are added at once. Each then either makes a carry, or passes one on if it is all
// ones, and one small addition of those flags tells which words receive one.
[[gnu::target("avx2")]] inline void step_by_vectors(const bits::Word* row, const bits::Word* mask,
                                                    bits::Word* next, int words) {
    const __m256i ones = _mm256_set1_epi64x(-1), lanes = _mm256_setr_epi64x(0, 1, 2, 3);
    unsigned carry = 0;
    int word = 0;
    for (; word + 4 <= words; word += 4) {
        const __m256i old = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(row + word));
        const __m256i matched =
            old & _mm256_loadu_si256(reinterpret_cast<const __m256i*>(mask + word));
        const __m256i sum = _mm256_add_epi64(old, matched);
        const unsigned makes = _mm256_movemask_pd(_mm256_castsi256_pd(matched | (old & ~sum)));
        const unsigned passes =
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(sum, ones)));
        const unsigned flags = 2 * makes + passes + carry;
        carry = flags >> 4;
        const __m256i received = _mm256_srlv_epi64(_mm256_set1_epi64x(flags ^ passes), lanes) & 1;
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(next + word),
                            _mm256_add_epi64(sum, received) | (old ^ matched));
    }
    step_by_words(row + word, mask + word, next + word, words - word, carry);
}
#endif

inline void step_row(const bits::Word* row, const bits::Word* mask, bits::Word* next, int words) {
#ifdef CPU_CHOICE
    if (cpu::has_wide_instructions) return step_by_vectors(row, mask, next, words);
#endif
    step_by_words(row, mask, next, words, 0);
}

} // namespace core
