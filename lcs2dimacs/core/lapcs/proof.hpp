// Decides whether a solution of a given length exists, by branch and bound on regions.
#pragma once

#include "lapcs/relaxation.hpp"
#include "work_stack.hpp"

namespace core::lapcs {

// How many links each of a thread's grids may hold.
inline std::size_t most_links(const Settings& settings) {
    return std::clamp<std::size_t>(settings.memory / 128 / settings.threads, 1 << 14, 1 << 28);
}

// `advance` throws TooLarge when the regions would outgrow the memory.
class Proof {
public:
    // `root` holds every solution of length `target` or more.
    Proof(const Instance& instance, Region root, int target, const Settings& settings);

    int target() const { return target_; }

    // Unless the stop is set: no solution reaches the target and beats the best one.
    bool complete() const { return stack_.empty(); }

    // Searches on for about `work` visits to a match. Returns the work left.
    std::int64_t advance(std::int64_t work, int threads, Progress& progress);

    const std::vector<Region>& open() const { return stack_.open(); }

private:
    std::int64_t expand(Region region, Relaxation& relaxation, Progress& progress);

    const Instance& instance_;
    int target_;
    WorkStack<Region> stack_;
    std::vector<Relaxation> relaxations_;
};

} // namespace core::lapcs
