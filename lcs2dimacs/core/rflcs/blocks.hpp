// Groups the live matches of an instance into parts.
//
// In related genomes the live matches fall into blocks, each wholly before the next. Blocks that
// share no letter, directly or through others, do not affect one another.
#pragma once

#include "proofs/steps.hpp"
#include "rflcs/instance.hpp"

namespace core::rflcs {

// The rows and columns of some blocks. A letter has a symbol of its own in each block, so that
// no match leads from one to another, across the blocks of other parts.
struct Part {
    Instance instance;
    proofs::Origin origin;

    bool is_one_letter() const { return origin.letters.size() == 1; }
};

// Parts come smallest first, and there are none if one would be nearly the whole. No solution of
// live matches is longer than those of the parts together.
class Blocks {
public:
    Blocks(const Sequence& row_letters, std::vector<Match> live);

    // The parts share no letter, so their solutions join to a solution of the whole.
    std::vector<Part> independent_parts() const;

    // The large ones of these may share any letter that is not `joined`. There are none unless
    // several are large.
    std::vector<Part> relaxed_parts(const std::vector<int>& joined) const;

private:
    std::vector<Part> parts_by(const std::vector<int>& part_of_block) const;

    const Sequence& row_letters_;
    std::vector<Match> live_;
    std::vector<int> block_; // by match
};

} // namespace core::rflcs
