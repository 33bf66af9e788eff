// A portfolio of beam searches of growing width over the whole strings. No one way to guide them
// suits all strings, so several compete, from both ends.
#pragma once

#include <optional>

#include "lcs/beam/beam.hpp"
#include "lcs/beam/configurations.hpp"
#include "lcs/beam/incumbent.hpp"
#include "lcs/guides/gap_guide.hpp"
#include "lcs/guides/pattern_guide.hpp"
#include "lcs/guides/probability_guide.hpp"

namespace core::lcs {

class BeamPortfolio {
public:
    // The tables take up to half the memory of the settings, and each beam takes `beam_memory`.
    // `progressive` is a common subsequence, which need not keep the constraints.
    BeamPortfolio(const std::vector<Sequence>& sequences, const Constraints& constraints,
                  const Sequence& progressive, const Settings& settings, std::size_t beam_memory,
                  Incumbent& incumbent, SharedState& shared);

    // False once a round has had the widest beams that fit, or if there is no room for any.
    bool is_open() const { return is_open_; }

    // Returns the work that the round is likely to take.
    double begin_round();
    int configurations() const { return is_open_ ? int(configurations_.size()) : 0; }
    // Different configurations may run at once.
    void run(int configuration);
    void end_round();

    // Returns the share by which the longest beam of the last round fell short of the best
    // solution.
    double shortfall() const { return 1 - (longest_ + 1.0) / (shared_.length() + 1); }

private:
    struct Direction {
        Strings strings;
        std::optional<Probabilities> probabilities = {};
        std::optional<PatternProbabilities> of_patterns = {};
    };

    bool lacks_solution() const { return owed_ > 0 && shared_.length() == 0; }
    int width_of(int configuration) const;
    double prepare_probabilities(int most_letters);
    BeamResult search(const Direction& direction, const BeamConfiguration& configuration,
                      BeamPlan plan, bool only_wanted = false);

    const Sequence& progressive_;
    const Settings& settings_;
    const std::size_t beam_memory_;
    Incumbent& incumbent_;
    SharedState& shared_;
    std::vector<Direction> directions_; // limits on gaps hold only forwards
    std::optional<GapProbabilities> gap_probabilities_;
    Random random_;
    std::vector<BeamConfiguration> configurations_;
    int round_ = 0, width_ = 0, widest_ = 0, target_ = 0, longest_ = 0;
    int prepared_for_ = 0; // the most letters that the probabilities look ahead
    int owed_ = 0;         // the letters of the patterns to contain
    bool is_open_ = true;
};

} // namespace core::lcs
