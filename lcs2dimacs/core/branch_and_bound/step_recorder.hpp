// Writes down what one expansion does to a batch of regions, if the attempt is kept.
#pragma once

#include "branch_and_bound/region.hpp"
#include "proofs/proof_log.hpp"

namespace core::branch_and_bound {

class StepRecorder {
public:
    explicit StepRecorder(proofs::Attempt* attempt) : attempt_(attempt) {
        if (attempt) steps_.emplace(attempt->writer());
    }

    // The filter is recorded with the multipliers of the subgradient solver's last descent.
    void filter(std::span<const Region> regions, const auto& solver) {
        for (int lane = 0; steps_ && lane < std::ssize(regions); ++lane)
            steps_->filter(regions[lane].number, solver.integers(lane));
    }

    // Returns the number of the second side; the first keeps the region's.
    std::int64_t branching(std::int64_t region, proofs::Branching how) {
        if (!steps_) return 0;
        const std::int64_t second = attempt_->new_region();
        steps_->branching(region, how, second);
        return second;
    }

    void done(std::int64_t region) {
        if (steps_) steps_->close(region);
    }

    void hand_in() {
        if (steps_) attempt_->add(*steps_);
    }

private:
    proofs::Attempt* attempt_;
    std::optional<proofs::Writer> steps_;
};

} // namespace core::branch_and_bound
