// Two sequences, of which a solution may use each letter once.
#pragma once

#include "base/shared_state.hpp"

namespace core::rflcs {

struct Instance {
    // A row and a column match if their symbols are equal.
    Sequence rows, columns;
    // The letter of each row. Symbols are the letters, except in the parts of parts.hpp, where a
    // letter has several.
    Sequence letters;
};

// Offers a chain of matches, after dropping the later copies of each letter.
inline void offer_without_repeats(const Sequence& row_letters, std::vector<Match> chain,
                                  SharedState& shared) {
    std::vector<bool> used(alphabet_size(row_letters));
    std::erase_if(chain, [&](Match match) {
        const bool repeat = used[row_letters[match.row]];
        used[row_letters[match.row]] = true;
        return repeat;
    });
    shared.offer(positions_of(chain));
}

} // namespace core::rflcs
