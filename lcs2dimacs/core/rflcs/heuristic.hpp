// Looks for long repetition-free solutions.
#pragma once

#include "branch_and_bound/scheduler.hpp"
#include "common/random.hpp"
#include "rflcs/problem.hpp"

namespace core::rflcs {

// Takes, again and again, the nearest match of a new letter. Linear, so it serves at any size.
std::vector<Match> greedy_solution(const Sequence& rows, const Sequence& columns);

// Anneals on the most promising matches only, which is faster than on all and finds more.
class Heuristic {
public:
    Heuristic(const Problem& problem, const Settings& settings, std::uint64_t seed)
        : problem_(problem), memory_(settings.memory / 4 / settings.threads), random_(seed) {}

    void run(const branch_and_bound::Region& root, branch_and_bound::Worker<Problem>& worker,
             std::int64_t visits, SharedState& shared);

private:
    const Problem& problem_;
    std::size_t memory_;
    Random random_;
};

} // namespace core::rflcs
