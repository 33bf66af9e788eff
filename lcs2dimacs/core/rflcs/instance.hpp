// Two sequences, of which a solution may use each letter once.
#pragma once

#include "sequence.hpp"

namespace core::rflcs {

struct Instance {
    // A row and a column match if their symbols are equal.
    Sequence rows, columns;
    // The letter of each row. Symbols are the letters, except in the parts of parts.hpp, where a
    // letter has several.
    Sequence letters;
};

} // namespace core::rflcs
