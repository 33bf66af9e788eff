// One step of the search for a region that has states. These come singly, and are dear enough to
// have their forks chosen by experience.
#pragma once

#include "corridors/fork_memory.hpp"
#include "corridors/splitter.hpp"
#include "corridors/transcript.hpp"

namespace core::corridors {

// Holds the scratch space and the experience of one thread.
template <class Problem> class NestedExpander {
    using Chains = typename Problem::Nesting::Chains;

public:
    explicit NestedExpander(const Problem& problem)
        : problem_(problem), pricer_(problem), splitter_(problem, pricer_) {
        pricer_.set_unit(problem.plan()->unit());
    }
    NestedExpander(const NestedExpander&) = delete;

    Pricer<Problem, Single, Chains>& pricer() { return pricer_; }

    // As Expander::expand.
    std::vector<Region> expand(std::span<const Region> one, int target, Scoreboard& board,
                               Transcript& transcript) {
        const Region& region = one[0];
        pricer_.load(one);
        const bool is_open =
            pricer_.descend({Chains::stepping.steps, Chains::stepping.boldness, target}, board);
        transcript.filter(one, pricer_);
        if (const auto& cause = region.pricing.cause)
            memory_.learn(*cause, region.pricing.bound - pricer_.bound(0), !is_open);

        target = std::max(target, board.target());
        std::vector<Region> children;
        if (is_open) children = divide(region, target, board, transcript);
        if (children.empty()) transcript.done(region.number);
        for (const Region& child : children)
            if (child.size < target) transcript.done(child.number);
        std::erase_if(children, [&](const Region& child) { return child.size < target; });
        return children;
    }

private:
    // Returns nothing if what the filter leaves is a solution.
    std::vector<Region> divide(const Region& region, int target, Scoreboard& board,
                               Transcript& transcript) {
        const std::vector<LaneMask> kept = pricer_.filter(target);
        Region whole = pricer_.part_of(kept);
        whole.number = region.number;
        // A region that shrank much is worth pricing again before it is split.
        if (whole.size < std::max<double>(target, tuning::reprice_below * region.size))
            return {whole};
        splitter_.weigh_usage(kept, 1);
        if (Sides unused{kept, kept}; splitter_.split(1, kept, unused, board)) return {};

        const proofs::Fork fork = best_fork(kept, whole.pricing.bound - target);
        std::vector<Region> children;
        for (const Side side : {Side{fork, false}, Side{fork, true}})
            children.emplace_back(side_of(problem_, whole, side)).pricing.cause = side;
        children[1].number = transcript.fork(region.number, fork);
        if (children[0].size >= children[1].size) std::swap(children[0], children[1]);
        return children;
    }

    // A fork applies if each side loses a match that the recent chains used. So both sides shrink.
    proofs::Fork best_fork(const std::vector<LaneMask>& kept, double gap) {
        std::vector<Match> used;
        for (int place = 0; place < std::ssize(kept); ++place)
            if (kept[place] && int(pricer_.uses(place)[0]) >= tuning::least_uses)
                used.push_back(pricer_.batch().matches[place]);
        const auto loses = [&](Side side) {
            return std::ranges::any_of(used, [&](Match own) { return lacks(problem_, side, own); });
        };
        return memory_.choose(splitter_.fork(0), gap, [&](proofs::Fork fork) {
            return loses({fork, false}) && loses({fork, true});
        });
    }

    const Problem& problem_;
    Pricer<Problem, Single, Chains> pricer_;
    Splitter<Problem, Single, Chains> splitter_;
    ForkMemory memory_;
};

} // namespace core::corridors
