// Tells which states cannot reach a target, by the tables of all triples among the first strings.
// More strings join those as their tables become worth the work.
#pragma once

#include <memory>

#include "lcs/exact/triple_table.hpp"

namespace core::lcs {

class TripleBound {
public:
    // States are asked about in batches, laid out by string, so that the loops are vectorised.
    static constexpr int batch = 32;
    using Batch = std::array<Place, batch>;

    TripleBound(const std::vector<Occurrences>& strings, double memory, int threads,
                const SharedState& shared);

    int tabled() const { return tabled_; }
    int longest_of_first() const { return tables_[0]->longest(); }
    double work() const { return work_; }
    double bytes() const { return bytes_; }

    // Guesses the work of the tables that so many strings still lack. It is infinite if there is
    // no room for them.
    double work_for(int tabled, int target) const;
    // The corner has a place for each string, and all later states lie past it. Throws TooLarge.
    void extend_to(int tabled, int target, std::span<const Place> corner);

    // Prepares for states after which so many letters are needed.
    void move_to(int needed, std::span<const Place> corner);
    // Lists those of the first `size` states that may be followed by that many, and counts them.
    // Each must be a match, or have a place past the end of its string.
    int filter(const Batch* places, int size, int* passing) const;

private:
    const std::vector<Occurrences>& strings_;
    const double memory_;
    const int threads_;
    const SharedState& shared_;
    int tabled_ = 0, needed_ = 0;
    std::vector<std::unique_ptr<Contours>> contours_; // by pair
    std::vector<std::array<int, 3>> triples_;
    std::vector<std::unique_ptr<TripleTable>> tables_; // by triple, as are the slices
    std::vector<TripleTable::SliceView> slices_;
    double work_ = 0, bytes_ = 0;
    double share_of_matches_ = 0; // among the cells of two strings
};

} // namespace core::lcs
