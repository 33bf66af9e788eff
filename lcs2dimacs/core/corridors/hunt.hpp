// Looks for a longer solution by going first where the relaxation is nearest to being one.
//
// Bounds alone hardly tell the corridor that holds the optimum from its neighbours, and a proof
// may meet it last. The length that a region's heaviest chains keep, once repaired, tells it well.
#pragma once

#include "common/random.hpp"
#include "corridors/worker.hpp"

namespace core::corridors {

// Belongs to one thread.
template <class Problem> class Hunt {
public:
    Hunt(std::size_t memory, std::uint64_t seed) : memory_(memory), random_(seed) {}

    // `root` holds every solution that beats the best one.
    void advance(const Region& root, std::int64_t work, Worker<Problem>& worker,
                 Scoreboard& board) {
        for (work_left_ += work; work_left_ > 0 && !board.done();) {
            if (pool_.empty() || nodes_left_ <= 0) restart(root);
            const int count = worker.batch_size(pool_);
            std::vector<Region> batch(std::move_iterator(pool_.end() - count),
                                      std::move_iterator(pool_.end()));
            pool_.resize(pool_.size() - count);
            nodes_left_ -= count;
            work_left_ -= worker.expand(batch, board.target());
            std::ranges::move(batch, std::back_inserter(pool_));
            keep_the_best();
            // A hunt that has followed every region to its end is a proof.
            if (pool_.empty() && complete_) board.tighten(0);
        }
    }

private:
    // Each hunt is longer than the last, and weighs the two signs in its own way.
    void restart(const Region& root) {
        pool_ = {root};
        complete_ = true;
        nodes_left_ = allowance_;
        allowance_ = std::min<std::int64_t>(allowance_ * tuning::hunt_growth, INT32_MAX);
        trust_ = float(tuning::least_trust +
                       (tuning::most_trust - tuning::least_trust) * random_.fraction());
    }

    void keep_the_best() {
        std::ranges::stable_sort(pool_, {}, [&](const Region& region) {
            return region.pricing.bound + trust_ * region.pricing.repaired;
        });
        std::size_t kept = 0, bytes = 0;
        while (kept < std::min<std::size_t>(pool_.size(), tuning::most_hunted) && bytes <= memory_)
            bytes += pool_.end()[-std::ptrdiff_t(++kept)].bytes();
        complete_ &= kept == pool_.size();
        pool_.erase(pool_.begin(), pool_.end() - kept);
    }

    std::size_t memory_;
    Random random_;
    std::vector<Region> pool_; // the most promising last
    bool complete_ = false;    // no region has been dropped
    float trust_ = 0;          // in the repaired length, beside the bound
    std::int64_t work_left_ = 0, nodes_left_ = 0, allowance_ = tuning::first_hunt_nodes;
};

} // namespace core::corridors
