// Equation 1 of Blum et al. (2021), applied while the matches are enumerated.
#pragma once

#include "base/shared_state.hpp"

namespace core {

enum class LetterBound {
    none,        // UB2 alone
    occurrences, // also UB1: each letter as often as its rarest count
    distinct,    // also UB1 for RFLCS: each letter once. Two sequences only.
};

// The matches with UB(left) + 1 + UB(right) >= length, in lexicographic order.
// Throws TooLarge past `most` matches. The list is incomplete if stopped.
Positions reduce_as_paper(const std::vector<Sequence>& sequences, LetterBound letter_bound,
                          int length, std::size_t most, const SharedState& shared);

// Every match, in lexicographic order.
Positions every_match(const std::vector<Sequence>& sequences);

} // namespace core
