// The union of the regions that are bounded together, each of which has a lane.
#pragma once

#include "branch_and_bound/lanes.hpp"
#include "branch_and_bound/region.hpp"

namespace core::branch_and_bound {

struct Batch {
    // By place in the batch, ascending:
    std::vector<int> numbers; // the match's number among the problem's
    std::vector<Match> matches;
    std::vector<int> ranks;     // of its column among the batch's, from 1
    std::vector<LaneMask> live; // the lanes whose region holds it

    int lanes = 0, columns = 0;

    void gather(std::span<const Region> regions, const std::vector<Match>& all);

    int size() const { return int(numbers.size()); }

    // The place of one of the problem's matches, or -1.
    int place_of(int number) const {
        const bits::Word word = members_[number >> 6], bit = bits::Word{1} << (number & 63);
        return word & bit ? first_place_[number >> 6] + std::popcount(word & (bit - 1)) : -1;
    }

    int column_of_rank(int rank) const {
        return int(std::ranges::lower_bound(rank_of_column_, rank) - rank_of_column_.begin());
    }

    // For each of the first `lanes` lanes, the matches that `kept` gives it, without multipliers.
    std::vector<Region> regions(const std::vector<LaneMask>& kept) const;

private:
    void rank_columns();

    std::vector<bits::Word> members_;
    std::vector<int> first_place_, rank_of_column_;
};

} // namespace core::branch_and_bound
