// The RFLCS heuristic of Braun, Hanauer and Vötsch (2026): sweeps over letter sets.
//
// Each match remembers one chain before it and one after it. A backward sweep gives each match
// the successor whose chain has the most distinct letters together with the match's own chain
// before; a forward sweep does the mirror image. We add noise to that choice, and cool it.
#pragma once

#include "common/bits.hpp"
#include "common/random.hpp"
#include "rflcs/instance.hpp"

namespace core::rflcs {

class Sweeps {
public:
    static constexpr int most_bits = 4096; // in a set of letters

    // `matches` ascend.
    Sweeps(const Sequence& row_letters, std::vector<Match> matches, std::size_t memory,
           const SharedState& shared);

    // Sweeps from empty chains until they settle, and offers the solutions. Returns its work.
    std::int64_t anneal(Random& random, SharedState& shared);

private:
    struct Side {
        std::vector<int> first_link, links; // each match's nearest neighbours on this side
        std::vector<int> chosen;            // the next match of its chain, or -1
        std::vector<int> singles;        // how many of its letters, its own included, have no bit
        std::vector<bits::Word> letters; // the others
    };

    int size() const { return int(matches_.size()); }
    void link(std::size_t most_links, const SharedState& shared);
    void assign_bits(std::size_t most_words);
    void reset();
    template <int Words> std::pair<int, int> sweep(int side, int noise, Random& random);
    std::vector<Match> chain_through(int middle) const;

    const Sequence* row_letters_;
    std::vector<Match> matches_;
    std::vector<int> bit_; // of each match's letter; -1 if no chain can hold the letter twice
    int words_ = 0;
    Side sides_[2]; // before and after
};

} // namespace core::rflcs
