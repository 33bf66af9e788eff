// Improves a solution by clearing a window of it, and solving what lies between its two sides.
#pragma once

#include "common/random.hpp"
#include "lcs/incumbent.hpp"
#include "lcs/strings.hpp"

namespace core::lcs {

// Belongs to one thread.
class Reworker {
public:
    Reworker(const std::vector<Sequence>& sequences, Incumbent& incumbent, std::size_t memory,
             std::uint64_t seed, Scoreboard& board);

    // Goes once along the whole solution. These three return their work.
    double rework_all();
    double rework_any_window();

    // Looks for a first solution near a merge, which need not keep the patterns' rules.
    double start_from_merge() { return rework(0, INT32_MAX, Start::merge); }

private:
    enum class Start { solution, merge, chance };

    // A window's problem: the essential pieces, with only the letters common to all, renumbered.
    struct Pieces {
        std::vector<Sequence> sequences;
        Sequence solution;
        std::vector<int> old_letters;
        Constraints patterns;
    };

    Pieces pieces_of(const Window& window);
    double rework(int first, int end, Start start);
    Sequence solve(Pieces& pieces, Start start);
    Sequence merge_in_any_order(std::vector<Sequence>& pieces);
    Sequence by_chance(const Strings& strings, const Sequence& solution, int width);
    Sequence sweep(const Strings (&directions)[2], const Constraints& patterns, Sequence solution,
                   int width);
    int draw_width();

    const std::vector<Sequence>& sequences_;
    Incumbent& incumbent_;
    const std::size_t memory_;
    Scoreboard& board_;
    Random random_;
    std::vector<int> tally_; // by letter; all 0 between windows
    int most_window_;
    double work_ = 0;
};

} // namespace core::lcs
