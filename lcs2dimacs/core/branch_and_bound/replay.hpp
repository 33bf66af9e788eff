// Makes the regions that an earlier run left open, by taking again the steps that led to them.
#pragma once

#include "base/chain.hpp"
#include "branch_and_bound/worker.hpp"
#include "proofs/proof_log.hpp"

namespace core::branch_and_bound {

// The filters take their integers as they are. The subgradient solver would drop the multipliers
// that no longer matter, and so might drop a match that a checker keeps.
template <class Problem> class Replay {
public:
    Replay(const Problem& problem, const proofs::Origin& origin, const SharedState& shared)
        : problem_(problem), origin_(origin), shared_(shared) {}

    // A region whose states do not fit goes without, and is left larger by its nested filters.
    Region nested(Region region, const proofs::NestedArcs& nested_arcs, std::size_t memory) const {
        if constexpr (HasNestedBound<Problem>)
            region.states = Problem::NestedBound::states_of(problem_, nested_arcs, memory);
        return region;
    }

    Region filtered(Region region, proofs::Step step, std::string_view bytes, int target) const {
        const proofs::IntegerMultipliers integers = proofs::Reader(bytes).integers(origin_);
        if (step == proofs::Step::nested_filter) {
            if constexpr (HasNestedBound<Problem>)
                if (region.states)
                    return Problem::NestedBound::filtered(problem_, std::move(region), integers,
                                                          target);
            return region;
        }
        LagrangianWeights lagrangian = problem_.weigh(region, integers);
        const std::vector<Weight>& weights = lagrangian.weights;
        Chains chains(region.matches(problem_.matches()));
        std::vector<Weight> ending, starting;
        const Weight heaviest = chains.ending(weights, ending);
        chains.starting(weights, starting);
        const Weight needed = Weight{target} * integers.unit - lagrangian.constant;
        std::size_t place = 0;
        region.drop(problem_.matches(), [&](Match) {
            const std::size_t member = place++;
            return ending[member] + starting[member] - weights[member] < needed;
        });
        region.dual = {std::move(lagrangian.multipliers),
                       float(double(heaviest + lagrangian.constant) / integers.unit)};
        return region;
    }

    // The oldest first, as on a stack. Some are missing if the shared state has stopped. Throws
    // TooLarge when they outgrow the memory.
    std::vector<Region> open_regions(const Region& root, const proofs::OpenAttempt& attempt,
                                     std::size_t memory) const {
        const int target = std::max(attempt.target, shared_.target());
        std::map<std::int64_t, Region> by_age;
        std::vector<std::pair<const proofs::Trail*, Region>> way{{nullptr, root}};
        std::size_t bytes = 0;
        for (const auto& [path, number] : paths_of(attempt)) {
            std::size_t shared = 1;
            while (shared < std::min(way.size(), path.size()) && way[shared].first == path[shared])
                ++shared;
            way.resize(shared);
            while (way.size() < path.size() && !shared_.stopped()) {
                const proofs::Trail* next = path[way.size()];
                way.emplace_back(next, after(way.back().second, *next, target));
            }
            if (shared_.stopped()) break;
            Region& region = by_age[path.back() ? path.back()->order : 0] = way.back().second;
            region.number = number;
            if ((bytes += region.bytes()) > memory) throw TooLarge();
        }
        std::vector<Region> regions;
        for (auto& [order, region] : by_age) regions.push_back(std::move(region));
        return regions;
    }

private:
    using Path = std::vector<const proofs::Trail*>; // from the root, which is null

    // Each path maps to the number of its region. Paths that begin alike come together.
    static std::map<Path, std::int64_t> paths_of(const proofs::OpenAttempt& attempt) {
        std::map<Path, std::int64_t> paths;
        for (const auto& [number, trail] : attempt.regions) {
            Path path{trail.get()};
            while (path.back()) path.push_back(path.back()->parent.get());
            paths.emplace(Path(path.rbegin(), path.rend()), number);
        }
        return paths;
    }

    Region after(Region region, const proofs::Trail& step, int target) const {
        if (!step.integers.empty())
            return filtered(std::move(region), step.branching.step, step.integers, target);
        const Match at = proofs::within_part(step.branching.at, origin_);
        return branch_of(problem_, std::move(region), {{step.branching.step, at}, step.is_second});
    }

    const Problem& problem_;
    const proofs::Origin& origin_;
    const SharedState& shared_;
};

} // namespace core::branch_and_bound
