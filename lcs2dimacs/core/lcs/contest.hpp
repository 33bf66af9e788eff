// Beams of growing width over the whole strings. No one way to guide them suits all strings, so
// several compete, from both ends.
#pragma once

#include <optional>

#include "lcs/chance_guide.hpp"
#include "lcs/incumbent.hpp"

namespace core::lcs {

class Contest {
public:
    // Its tables take up to half the memory of the settings, and each beam `beam_memory`.
    Contest(const std::vector<Sequence>& sequences, const Settings& settings,
            std::size_t beam_memory, Incumbent& incumbent, Scoreboard& board);

    // False once a round has had the widest beams that fit.
    bool is_open() const { return is_open_; }

    // Returns the work that the round is likely to take.
    double begin_round();
    int entrants() const { return is_open_ ? int(entrants_.size()) : 0; }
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
        std::optional<Chances> chances;
    };

    struct Entrant {
        bool backwards;
        double reach;
        int length = 0;
        double standing = 0;
    };

    double prepare_chances(int most_letters);

    const Settings& settings_;
    const std::size_t beam_memory_;
    Incumbent& incumbent_;
    Scoreboard& board_;
    Direction directions_[2];
    std::vector<Entrant> entrants_;
    int round_ = 0, width_ = 0, widest_ = 0, aim_ = 0, longest_ = 0;
    bool is_open_ = true;
};

} // namespace core::lcs
