// Writes down what one expansion does to a batch of regions, if the attempt is kept.
#pragma once

#include "corridors/region.hpp"
#include "proofs/sheet.hpp"

namespace core::corridors {

class Transcript {
public:
    explicit Transcript(proofs::Attempt* attempt) : attempt_(attempt) {
        if (attempt) steps_.emplace(attempt->writer());
    }

    // By the prices of the pricer's last descent.
    void filter(std::span<const Region> regions, const auto& pricer) {
        for (int lane = 0; steps_ && lane < std::ssize(regions); ++lane)
            steps_->filter(regions[lane].number, pricer.tariff(lane));
    }

    // Returns the number of the second side; the first keeps the region's.
    std::int64_t fork(std::int64_t region, proofs::Fork how) {
        if (!steps_) return 0;
        const std::int64_t second = attempt_->new_region();
        steps_->fork(region, how, second);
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

} // namespace core::corridors
