// Works out and lowers the Lagrangian bound of a region; region.hpp says why it is a bound.
#pragma once

#include "lapcs/grid.hpp"
#include "lapcs/region.hpp"
#include "progress.hpp"

namespace core::lapcs {

// Holds the scratch space of one thread.
class Relaxation {
public:
    static constexpr int unit = 1 << 14; // the weight that stands for a length of 1

    Relaxation(const Instance& instance, std::size_t most_links)
        : instance_(instance), most_links_(most_links) {}

    // Moves the region's prices towards a bound below `target`, and returns the bound, in units.
    // Some of the chains met are repaired and offered as solutions.
    Weight improve(Region& region, int steps, double boldness, int target, Progress& progress);

    // The usage when the best solution's matches weigh a little more. It leaves that solution
    // only where the relaxation really gains, and so shows where to branch among many ties.
    const std::vector<float>& usage_against_best(Region region, int steps, Progress& progress);

    // The rest describes the last `improve`.

    // For each match, the bound on the solutions that hold it, in units.
    std::vector<Weight> promise(const Region& region);

    // The heaviest chain at the final prices, ascending.
    std::vector<Match> chain(const Region& region) const;

    // How often each match was on the heaviest chain in the later steps.
    const std::vector<float>& usage() const { return usage_; }

private:
    void prepare(Region& region);
    Weight evaluate(const Region& region);
    void find_slope(const Region& region);

    const Instance& instance_;
    std::size_t most_links_;
    Grid forwards_, backwards_;
    std::vector<Weight> weights_, row_worth_, column_worth_;
    std::vector<int> chain_, price_, favoured_;
    std::vector<float> slope_, usage_, on_chain_, row_used_, column_used_;
    Weight prices_ = 0;
};

} // namespace core::lapcs
