// How far a search may go, and with what means.
//
// Searches measure themselves in work, and never in seconds, so that a seed repeats a run exactly.
// One unit of work is a look-up in a table, which takes about a nanosecond.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace core {

namespace proofs {
class Journal;
}

enum class Effort {
    heuristic, // a good solution and a first bound
    reduce,    // also the filters, to shrink a graph
    solve,     // until the gap closes or the stop is set
};

// The work that a whole search may do at each of the limited efforts.
struct WorkByEffort {
    double heuristic, reduce;
};

struct Settings {
    Effort effort = Effort::solve;
    int threads = 1;
    std::uint64_t seed = 0;
    std::size_t memory = std::size_t{1} << 30; // bytes that the search may take
    bool heuristics = true;                    // off, the exact search must find the optimum itself
    bool shortcuts = true;       // off, it must branch even where a problem knows a better way
    double most_work = HUGE_VAL; // for a search that takes turns with others
    proofs::Journal* journal = nullptr; // where a branch and bound writes down its steps

    double allowed_work(WorkByEffort limits) const {
        return std::min(most_work, effort == Effort::heuristic ? limits.heuristic
                                   : effort == Effort::reduce  ? limits.reduce
                                                               : HUGE_VAL);
    }
};

} // namespace core
