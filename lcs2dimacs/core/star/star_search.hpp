// Shares the work between a star's subgradient steps, layered searches of growing width, and stars
// around other centres.
#pragma once

#include <memory>

#include "star/star.hpp"

namespace core::star {

class StarSearch {
public:
    // Takes each better solution. If not all sequences fit the memory, those that were left out
    // have the position -1, and may lack the solution's letters.
    using Offer = std::function<void(const Positions&)>;

    StarSearch(const std::vector<Sequence>& sequences, const std::vector<std::vector<int>>& arcs,
               Restriction restriction, const Settings& settings, SharedState& shared, Offer offer);

    // Takes one step, and returns its work.
    double advance();

    // False once the widest search has been run, or if no star fits the memory.
    bool is_open() const { return is_open_; }
    // Guesses at the work of the next step, and at the bound that further steps can reach.
    double next_work() const;
    double bound_within_reach() const;
    // The work that other searches should do before it takes more memory, if that is positive.
    double work_awaited() const;

private:
    std::vector<int> members_around(int centre) const;
    bool allow_more_members();
    std::unique_ptr<Star> star_around(int centre) const;
    double begin();
    double improve();
    double try_next_centre();
    double search();

    const std::vector<Sequence>& sequences_;
    const std::vector<std::vector<int>>& arcs_;
    const Restriction restriction_;
    const Settings& settings_;
    SharedState& shared_;
    const Offer offer_;
    std::vector<int> by_length_; // the order in which they are tried as the centre
    std::unique_ptr<Star> star_;
    int centres_tried_ = 1, width_;
    double memory_; // of one star, unless the limit allows less
    double work_of_stars_ = 0, work_of_searches_ = 0, last_work_ = 0;
    bool is_open_ = true, has_improved_ = true;
};

} // namespace core::star
