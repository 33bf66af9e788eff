// The steps from one match to the next that a canonical solution can take.
//
// Among the optimal solutions, the canonical one is the least in lexicographic order of positions.
// It always steps to the next occurrence of a letter in both sequences. And if a step jumps over
// another letter's next occurrence, that letter was used earlier: otherwise taking the occurrence,
// in place of the letter's later use or of the last match, would give a lesser solution.
#pragma once

#include "rflcs/instance.hpp"
#include "rflcs/live_matches.hpp"

namespace core::rflcs {

class Links {
public:
    // Leaves out the steps that no solution of length `target` takes. Throws TooLarge if the
    // links would outgrow `memory`.
    Links(const Instance& instance, LiveMatches& live, int target, std::size_t memory,
          const Progress& progress);

    // Links leave each live match, and the start, whose number is live.size().
    int first(int match) const { return first_[match]; }
    int last(int match) const { return first_[match + 1]; }
    int head(int link) const { return head_[link]; }

    // The live letters that a link jumps over.
    std::span<const int> jumped(int link) const {
        return {jumped_.data() + jumped_begin_[link], jumped_.data() + jumped_begin_[link + 1]};
    }
    int size() const { return int(head_.size()); }

    // The link of the edges into the end of a diagram. It jumps over nothing.
    static constexpr int to_end = 0;

private:
    std::vector<int> first_{1}, head_{-1}, jumped_begin_{0, 0}, jumped_;
};

} // namespace core::rflcs
