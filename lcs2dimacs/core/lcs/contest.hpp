// Beams of growing width over the whole strings. No one way to guide them suits all strings, so
// several compete, from both ends.
#pragma once

#include <optional>

#include "lcs/beam.hpp"
#include "lcs/chance_guide.hpp"
#include "lcs/entrants.hpp"
#include "lcs/gap_guide.hpp"
#include "lcs/incumbent.hpp"
#include "lcs/pattern_guide.hpp"

namespace core::lcs {

class Contest {
public:
    // Its tables take up to half the memory of the settings, and each beam `beam_memory`.
    // `merge` is a common subsequence, which need not keep the constraints.
    Contest(const std::vector<Sequence>& sequences, const Constraints& constraints,
            const Sequence& merge, const Settings& settings, std::size_t beam_memory,
            Incumbent& incumbent, Scoreboard& board);

    // False once a round has had the widest beams that fit.
    bool is_open() const { return is_open_; }

    // Returns the work that the round is likely to take.
    double begin_round();
    int entrants() const {
        return is_open_ ? int(entrants_.size()) + unconstrained_.has_value() : 0;
    }
    // Different entrants may run at once.
    void run(int entrant);
    void end_round();

    // By what share the longest of the last round fell short of the best solution.
    double shortfall() const { return 1 - (longest_ + 1.0) / (board_.length() + 1); }
    // Whether states are pruned well enough that a beam may never be cut.
    bool may_prove() const;

private:
    struct Direction {
        Strings strings;
        std::optional<Chances> chances = {};
        std::optional<PatternChances> of_patterns = {};
    };

    bool lacks_solution() const { return owed_ > 0 && board_.length() == 0; }
    int width_of(int entrant) const;
    double prepare_chances(int most_letters);
    BeamResult search(const Direction& direction, const Entrant& entrant, BeamPlan plan,
                      bool only_wanted = false);
    void run_unconstrained();

    const Sequence& merge_;
    const Settings& settings_;
    const std::size_t beam_memory_;
    Incumbent& incumbent_;
    Scoreboard& board_;
    std::vector<Direction> directions_; // limits on gaps hold only forwards
    // Where the constraints cost nothing, a beam without them proves that with far fewer states.
    std::optional<Direction> unconstrained_;
    std::optional<GapChances> gap_chances_;
    Random random_;
    std::vector<Entrant> entrants_;
    int round_ = 0, width_ = 0, widest_ = 0, aim_ = 0, longest_ = 0;
    int longest_unconstrained_ = 0;
    int prepared_for_ = 0; // the most letters that the chances look ahead
    int owed_ = 0;         // the letters of the patterns to contain
    bool is_open_ = true;
};

} // namespace core::lcs
