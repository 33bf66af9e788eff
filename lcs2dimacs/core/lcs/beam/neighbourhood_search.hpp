// Large-neighbourhood search: clears a window of the solution, and solves what lies between its two
// sides again.
#pragma once

#include "common/random.hpp"
#include "lcs/beam/incumbent.hpp"
#include "lcs/beam/strings.hpp"

namespace core::lcs {

// Belongs to one thread.
class NeighbourhoodSearch {
public:
    NeighbourhoodSearch(const std::vector<Sequence>& sequences, Incumbent& incumbent,
                        std::size_t memory, std::uint64_t seed, SharedState& shared);

    // Goes once along the whole solution. These two return their work.
    double improve_all();
    double improve_any_window();

private:
    enum class Start { solution, progressive };

    // A window's problem: the distinct pieces, with only the letters common to all, renumbered.
    struct Pieces {
        std::vector<Sequence> sequences;
        Sequence solution;
        std::vector<int> old_letters;
        Constraints patterns;
    };

    Pieces pieces_of(const Window& window);
    double improve(int first, int end, Start start);
    Sequence solve(Pieces& pieces, Start start);
    Sequence progressive_in_any_order(std::vector<Sequence>& pieces);
    Sequence by_probability(const Strings& strings, const Sequence& solution, int width);
    Sequence alternate_passes(const Strings (&directions)[2], const Constraints& patterns,
                              Sequence solution, int width);
    int draw_width();

    const std::vector<Sequence>& sequences_;
    Incumbent& incumbent_;
    const std::size_t memory_;
    SharedState& shared_;
    Random random_;
    std::vector<int> tally_; // by letter; all 0 between windows
    int most_window_;
    double work_ = 0;
};

} // namespace core::lcs
