// A region is a node of the branch and bound: the matches that may still be used, and their
// multipliers.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/sequence.hpp"
#include "common/bits.hpp"
#include "proofs/steps.hpp"

namespace core::branch_and_bound {

// A multiplier of the problem's relaxation, from 0 to 1. Any values give a true bound.
struct Multiplier {
    int variable;
    float value;
};

inline int whole_units(float multiplier, int unit) { return int(multiplier * float(unit) + 0.5f); }

struct Branch {
    proofs::Branching branching;
    bool is_second;
};

// The multipliers that were last worked out for a region or its parent.
struct DualSolution {
    std::vector<Multiplier> multipliers; // those that are not 0
    // These guide the search, and prove nothing.
    float bound = 0;
    float repaired = 0;               // the mean length that the heaviest chains keep as solutions
    std::optional<Branch> cause = {}; // that made the region from that parent
};

// What a finer relaxation has left of its own tables; lapcs/nested_dp/layout.hpp has the form.
using States = std::vector<std::int16_t>;

struct Region {
    std::vector<bits::Word> members; // a bit for each of the problem's matches
    int size = 0;
    DualSolution dual;
    std::int64_t number = 0;                        // by which the steps of a proof name it
    std::shared_ptr<const States> states = nullptr; // null where heaviest chains bound it

    static Region of_all(int match_count, std::vector<Multiplier> multipliers) {
        Region region{std::vector<bits::Word>(bits::words_for(match_count)),
                      match_count,
                      {std::move(multipliers)}};
        bits::fill_first(region.members.data(), match_count);
        return region;
    }

    int words() const { return int(members.size()); }
    bool is_consistent() const {
        // A negative multiplier would make a bound false.
        const auto is_valid = [](Multiplier multiplier) { return multiplier.value >= 0; };
        return size == bits::count(members.data(), words()) &&
               std::ranges::all_of(dual.multipliers, is_valid);
    }
    std::size_t bytes() const {
        return sizeof(Region) + members.size() * sizeof(bits::Word) +
               dual.multipliers.size() * sizeof(Multiplier) +
               (states ? states->size() * sizeof(States::value_type) : 0);
    }

    // Takes in the matches of another region.
    void include(const Region& other) {
        for (int word = 0; word < words(); ++word) members[word] |= other.members[word];
        size = bits::count(members.data(), words());
    }

    // The matches are asked about in ascending order.
    void drop(const std::vector<Match>& all, auto is_dropped) {
        bits::for_each(members.data(), words(), [&](int index) {
            if (!is_dropped(all[index])) return;
            bits::erase(members.data(), index);
            --size;
        });
    }

    std::vector<Match> matches(const std::vector<Match>& all) const {
        std::vector<Match> included;
        included.reserve(size);
        bits::for_each(members.data(), words(), [&](int index) { included.push_back(all[index]); });
        return included;
    }
};

// What the integer multipliers of a filter make of a region.
struct LagrangianWeights {
    std::vector<std::int64_t> weights; // of its matches
    std::int64_t constant = 0;
    std::vector<Multiplier> multipliers; // to go on from
};

// Whether no solution has both of two different matches.
template <class Problem> bool conflict(const Problem& problem, Match one, Match other) {
    const auto [first, second] = std::minmax(one, other);
    return !precedes(first, second) || problem.forbids(first, second);
}

template <class Problem> bool lacks(const Problem& problem, Branch side, Match match) {
    const Match at = side.branching.at;
    if (side.branching.step == proofs::Step::cut)
        return side.is_second ? match.row >= at.row && match.column < at.column
                              : match.row < at.row && match.column >= at.column;
    return side.is_second ? match != at && conflict(problem, match, at) : match == at;
}

template <class Problem> Region branch_of(const Problem& problem, Region region, Branch side) {
    region.drop(problem.matches(), [&](Match match) { return lacks(problem, side, match); });
    return region;
}

} // namespace core::branch_and_bound
