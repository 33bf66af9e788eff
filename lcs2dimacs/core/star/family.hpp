// Three or more sequences with the rule of their problem, prepared for a search along one of them.
#pragma once

#include "base/arcs.hpp"

namespace core::star {

enum class Restriction { none, repetition_free, arc_preserving };

// The first sequence is the centre. Letters that some sequence lacks are left out.
class Family {
public:
    // `members` are the numbers of those to take. Arcs are given as in `Input`.
    Family(const std::vector<Sequence>& all, const std::vector<std::vector<int>>& all_arcs,
           Restriction restriction, std::vector<int> members);

    const Sequence& centre() const { return sequences[0]; }
    int rows() const { return int(centre().size()); }
    int others() const { return int(sequences.size()) - 1; }

    // The same matches in the sequences as they were given, with -1 for those that are no members.
    Positions as_given(const Positions& matches) const;

    std::vector<Sequence> sequences;
    std::vector<Arcs> arcs; // of each sequence, if they must be preserved
    // A letter is limited if a common subsequence could hold it twice, but a solution may not.
    std::vector<char> is_limited;

private:
    std::size_t given_;
    std::vector<int> members_;
    std::vector<std::vector<int>> origins_; // by member and position
};

} // namespace core::star
