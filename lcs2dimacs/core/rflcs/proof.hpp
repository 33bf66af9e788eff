// Decides whether a solution of a given length exists, by branch and bound on diagrams.
#pragma once

#include "rflcs/letter_filter.hpp"
#include "work_stack.hpp"

namespace core::rflcs {

// The constructor and `advance` throw TooLarge when the diagrams would outgrow the memory.
class Proof {
public:
    // `live` holds every match of the canonical solution, if that has `target` letters or more.
    Proof(const Instance& instance, LiveMatches live, int target, const Settings& settings,
          const Progress& progress);

    int target() const { return target_; }

    // Unless the stop is set: no solution reaches the target and beats the best one.
    bool complete() const { return stack_.empty(); }

    // Searches on for about `work` edge visits. Returns the work left.
    std::int64_t advance(std::int64_t work, int threads, Progress& progress);

    // The matches in the subproblems that are still open, ascending.
    std::vector<Match> open_matches() const;

private:
    struct Scratch {
        Pricing pricing;
        LetterFilter filter;
        Flags kept;
    };

    std::int64_t expand(Diagram diagram, Scratch& scratch, Progress& progress);
    void branch(const Diagram& diagram, Cut cut, Scratch& scratch);

    LiveMatches live_;
    int target_;
    Links links_;
    LetterBits letter_bits_;
    WorkStack<Diagram> stack_;
    std::vector<Scratch> scratch_;
    std::size_t most_edges_;
};

} // namespace core::rflcs
