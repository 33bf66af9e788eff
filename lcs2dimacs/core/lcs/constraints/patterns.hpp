// Follows how much of each pattern a solution holds so far, with one counter for each.
//
// The counters of all patterns are numbered in one run. One to avoid counts up and one to contain
// counts down, so that the lower is always the better, as with places.
#pragma once

#include "base/constraints.hpp"

namespace core::lcs {

class Patterns {
public:
    static constexpr int no_letter = -1; // is awaited once the whole pattern is held

    // The strings begin at the places `starts`, and hold every pattern to contain.
    Patterns(const Constraints& constraints, const std::vector<Sequence>& strings,
             const std::vector<int>& starts);

    // The patterns to contain come first.
    int count() const { return int(first_.size()); }
    int count_contained() const { return contained_; }
    int counters() const { return int(awaited_.size()); }
    const std::vector<int>& first_counters() const { return first_; }

    // The letter that moves a counter, and by how much.
    int awaited(int counter) const { return awaited_[counter]; }
    int step(int pattern) const { return pattern < contained_ ? -1 : 1; }

    // The counters after a letter, which has led to these places. False if it completes a pattern
    // to avoid, or if what is left of one to contain no longer fits in some string.
    bool advance(const int* before, int letter, std::span<const int> places, int* after) const {
        for (int pattern = 0; pattern < count(); ++pattern) {
            const int counter = after[pattern] =
                before[pattern] + step(pattern) * (awaited_[before[pattern]] == letter);
            if (awaited_[counter] == no_letter) {
                if (pattern >= contained_) return false;
            } else if (pattern < contained_) {
                const int* const latest = &latest_[counter * places.size()];
                int signs = 0;
                for (std::size_t string = 0; string < places.size(); ++string)
                    signs |= latest[string] - places[string];
                if (signs < 0) return false;
            }
        }
        return true;
    }

    bool are_all_contained(const auto* counters) const {
        return std::all_of(counters, counters + contained_,
                           [&](int counter) { return awaited_[counter] == no_letter; });
    }

private:
    int contained_;
    std::vector<int> first_;   // by pattern
    std::vector<int> awaited_; // by counter
    std::vector<int> latest_;  // by counter and string: the last place after which the rest fits
};

} // namespace core::lcs
