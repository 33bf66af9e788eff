// Filters a diagram's edges by the letters on all paths, and on some path, before and after them.
#pragma once

#include "common/bits.hpp"
#include "rflcs/pricing.hpp"

namespace core::rflcs {

// The letters that the filter follows, as bits. Leaving a letter out only weakens the filter.
struct LetterBits {
    LetterBits(const LiveMatches& live, const Links& links, int target);

    int words;
    // Whether solutions need nearly every letter. Then all have a bit, their own number, and
    // the sets of letters on some path are worth their cost too.
    bool scarce;
    std::vector<bits::Word> of_letter, jumped_by_link; // `words` words each
};

// Holds the scratch space of one thread.
class LetterFilter {
public:
    explicit LetterFilter(const LetterBits& letters) : letters_(letters) {}

    // Clears the flags of edges that no canonical solution takes. `pricing` has flagged them.
    void apply(const Diagram& diagram, const Pricing& pricing, Flags& kept);

private:
    template <int Words, bool Scarce>
    void apply_as(const Diagram& diagram, const Pricing& pricing, Flags& kept);

    const LetterBits& letters_;
    std::vector<bits::Word> before_, after_;
    std::vector<int> alive_;
};

} // namespace core::rflcs
