// The matches that may still lie on a longer repetition-free solution, with their bounds.
//
// Letter a has a price p(a), and its matches weigh 1 - p(a). A solution pays for no letter twice,
// so its length is at most its weight plus the prices of all letters.
#pragma once

#include "chain.hpp"
#include "prices.hpp"
#include "progress.hpp"

namespace core::rflcs {

// Offers a chain of matches, after dropping the later copies of each letter.
bool offer_without_repeats(const Sequence& row_letters, std::vector<Match> chain,
                           Progress& progress);

class LiveMatches {
public:
    LiveMatches(const Sequence& row_letters, std::vector<Match> matches);

    int size() const { return int(matches_.size()); }
    const std::vector<Match>& matches() const { return matches_; }

    // Letters are renumbered to those that still have a match.
    int letter_count() const { return prices_.size(); }
    const std::vector<int>& letters() const { return letters_; }
    const Prices& prices() const { return prices_; }

    // The weight that stands for a length of 1. Sums of weights and prices fit 31 bits.
    int unit() const { return unit_; }

    // Moves the prices to lower the bound, and returns that bound on the live matches.
    // The chains met on the way are offered as solutions.
    int improve_prices(int steps, Progress& progress);

    // For each match, the Lagrangian bound on the solutions through it, in units.
    std::vector<Weight> promise();

    // Drops the matches that cannot be on a solution of length `target`.
    void filter(int target);
    void keep_only(const std::vector<bool>& kept);

    // Chains through each match, its own weight included, with the prices and without.
    struct Reach {
        std::vector<Weight> ending, starting;
        Weight prices = 0;
    };
    Reach reach(bool priced);

private:
    Weight weigh(bool priced, std::vector<Weight>& weights) const;
    void filter_by_letter_count(const Reach& lengths, int target, std::vector<bool>& kept) const;

    const Sequence* row_letters_;
    std::vector<Match> matches_;
    std::vector<int> letters_;
    Prices prices_;
    Chains chains_;
    int unit_;
    double boldness_ = 0.15;
};

} // namespace core::rflcs
