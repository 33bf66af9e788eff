// One thread's means of working on a stack of regions: in lanes where that pays, else singly.
#pragma once

#include <optional>

#include "branch_and_bound/expander.hpp"
#include "branch_and_bound/nested_expander.hpp"

namespace core::branch_and_bound {

template <class Problem>
concept HasNestedBound = !std::is_void_v<typename Problem::NestedBound>;

template <class Problem> class Worker {
public:
    Worker(const Problem& problem, std::size_t memory, SharedState& shared)
        : problem_(problem), shared_(shared), single_(problem) {
        const double multipliers_per_match =
            problem.variable_count() / (problem.matches().size() + 1.0);
        const double bytes_per_match = tuning::wide_bytes_each * (1 + multipliers_per_match);
        most_in_union_ = int(std::min<double>(tuning::most_wide_matches, memory / bytes_per_match));
    }

    // Scratch space that others may use between batches.
    SubgradientSolver<Problem, Single>& solver() { return single_.solver(); }

    // The same, of the kind that the region needs.
    auto with_solver(const Region& region, const auto& use) {
        return with_expander(region, [&](auto& expander) { return use(expander.solver()); });
    }

    // How many regions from the top of the stack to expand together. A pass costs as much as
    // their union holds, so they had better share most of their matches.
    int batch_size(std::span<const Region> stack) {
        const int most = std::min(Wide::lanes, int(stack.size()));
        if (most == 1 || stack.back().states || wide_unit(stack.last(1)) == 0) return 1;
        union_.members = stack.back().members;
        int count = 1;
        cpu::wide([&] {
            for (; count < most; ++count) {
                union_.include(stack.end()[-1 - count]);
                if (union_.size > most_in_union_) break;
            }
        });
        return wide_unit(stack.last(count)) ? count : 1;
    }

    // Replaces a batch by its children, as Expander::expand describes. Returns the work done.
    // The steps go to `attempt`, unless that is null.
    std::int64_t expand(std::vector<Region>& batch, int target, proofs::Attempt* attempt) {
        assert(std::ranges::all_of(batch, &Region::is_consistent));
        shared_.count_nodes(std::ssize(batch));
        const auto expand_by = [&](auto& expander) {
            StepRecorder recorder(attempt);
            batch = expander.expand(batch, target, shared_, recorder);
            recorder.hand_in();
            return expander.solver().take_visits();
        };
        if (batch.size() == 1) return with_expander(batch[0], expand_by);
        if (!wide_) wide_.emplace(problem_);
        wide_->solver().set_unit(wide_unit(batch));
        return expand_by(*wide_);
    }

private:
    auto with_expander(const Region& region, const auto& use) {
        if constexpr (HasNestedBound<Problem>)
            if (region.states) return use(nested_ ? *nested_ : nested_.emplace(problem_));
        return use(single_);
    }

    // A chain seldom outweighs its region's bound, so 16 bits hold this many units to a length.
    // Returns 0 if that is too coarse, or the multipliers too many.
    int wide_unit(std::span<const Region> batch) const {
        float bound = 0;
        for (const Region& region : batch) bound = std::max(bound, region.dual.bound);
        const int unit = int(std::numeric_limits<Wide::Score>::max() / (bound + tuning::headroom));
        const bool fits =
            unit >= tuning::least_wide_unit && problem_.variable_count() <= Wide::most_multipliers;
        return fits ? std::min(unit, Wide::most_unit) : 0;
    }

    const Problem& problem_;
    SharedState& shared_;
    Expander<Problem, Single> single_;
    std::optional<Expander<Problem, Wide>> wide_;
    std::optional<std::conditional_t<HasNestedBound<Problem>, NestedExpander<Problem>, int>>
        nested_;
    Region union_;
    int most_in_union_;
};

} // namespace core::branch_and_bound
