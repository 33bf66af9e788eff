// Best-first primal search: looks for a longer solution where the relaxation is nearest to one.
//
// Bounds alone hardly tell the corridor that holds the optimum from its neighbours, and the
// depth-first search may meet it last. So a region is ranked by its bound plus the length that its
// heaviest chains keep once they are repaired.
#pragma once

#include <condition_variable>
#include <deque>

#include "base/parallel.hpp"
#include "branch_and_bound/worker.hpp"
#include "common/random.hpp"

namespace core::branch_and_bound {

// The threads share one pool of regions: with one each, they would mostly repeat one another.
template <class Problem> class BestFirstSearch {
public:
    BestFirstSearch(std::deque<Worker<Problem>>& workers, std::size_t memory, std::uint64_t seed,
                    SharedState& shared, const proofs::ProofLog& proof_log)
        : workers_(workers), memory_(memory), random_(seed), shared_(shared),
          proof_log_(proof_log) {}

    // Call the next two only between advances. A best-first search that was stopped starts again,
    // with the same number of nodes.
    void note_in(proofs::ScheduleState& schedule) const {
        schedule.best_first_nodes =
            nodes_left_ > 0 ? int(allowance_ / tuning::best_first_growth) : allowance_;
        schedule.best_first_owed =
            int(std::clamp<std::int64_t>(visits_left_, 0, tuning::largest_round_visits));
    }
    void resume(const proofs::ScheduleState& schedule) {
        allowance_ = std::max(allowance_, schedule.best_first_nodes);
        visits_left_ = schedule.best_first_owed;
    }

    // `root` holds every solution that beats the best one. Each thread calls `first` before it
    // joins.
    void advance(const Region& root, std::int64_t visits, int threads, const auto& first) {
        visits_left_ += visits;
        in_parallel(threads, [&](int thread) {
            first(thread);
            std::unique_lock lock(mutex_);
            try {
                serve(root, workers_[thread], lock);
            } catch (...) {
                if (!lock) lock.lock();
                visits_left_ = 0;
                complete_ = false;
                changed_.notify_all();
                throw;
            }
        });
    }

    // The next best-first search starts from the root again.
    void give_up() { pool_.clear(); }

    bool has_work() {
        const std::lock_guard lock(mutex_);
        return visits_left_ > 0;
    }

private:
    void serve(const Region& root, Worker<Problem>& worker, std::unique_lock<std::mutex>& lock) {
        for (;;) {
            const auto can_go_on = [&] { return !pool_.empty() && nodes_left_ > 0; };
            changed_.wait(lock, [&] { return can_go_on() || busy_ == 0 || visits_left_ <= 0; });
            if (visits_left_ <= 0 || shared_.done()) return;
            if (!can_go_on()) restart(root);
            const int count = worker.batch_size(pool_);
            std::vector<Region> batch(std::move_iterator(pool_.end() - count),
                                      std::move_iterator(pool_.end()));
            pool_.resize(pool_.size() - count);
            nodes_left_ -= count;
            ++busy_;
            proofs::Attempt* const attempt = complete_ ? attempt_->if_kept() : nullptr;
            lock.unlock();
            const std::int64_t done = worker.expand(batch, shared_.target(), attempt);
            lock.lock();
            --busy_;
            visits_left_ -= done;
            std::ranges::move(batch, std::back_inserter(pool_));
            keep_the_best();
            // A best-first search that has followed every region to its end is a proof.
            if (pool_.empty() && busy_ == 0 && complete_) attempt_->finish(0);
            changed_.notify_all();
        }
    }

    // Each best-first search is longer than the last, and weighs the two signs in its own way.
    void restart(const Region& root) {
        pool_ = {root};
        complete_ = true;
        attempt_.emplace(proof_log_);
        nodes_left_ = allowance_;
        allowance_ = int(std::min<double>(allowance_ * tuning::best_first_growth,
                                          tuning::most_best_first_nodes));
        repair_weight_ =
            float(tuning::least_repair_weight +
                  (tuning::most_repair_weight - tuning::least_repair_weight) * random_.fraction());
    }

    void keep_the_best() {
        std::ranges::stable_sort(pool_, {}, [&](const Region& region) {
            return region.dual.bound + repair_weight_ * region.dual.repaired;
        });
        std::size_t kept = 0, bytes = 0;
        while (kept < std::min<std::size_t>(pool_.size(), tuning::most_best_first_regions) &&
               bytes <= memory_)
            bytes += pool_.end()[-std::ptrdiff_t(++kept)].bytes();
        complete_ &= kept == pool_.size();
        pool_.erase(pool_.begin(), pool_.end() - kept);
    }

    std::deque<Worker<Problem>>& workers_; // by thread
    std::size_t memory_;
    Random random_;
    SharedState& shared_;
    const proofs::ProofLog& proof_log_;
    std::optional<proofs::Attempt> attempt_;
    std::mutex mutex_;
    std::condition_variable changed_;
    int busy_ = 0;             // threads that hold a batch
    std::vector<Region> pool_; // the most promising last
    bool complete_ = false;    // no region has been dropped
    float repair_weight_ = 0;  // in the repaired length, beside the bound
    std::int64_t visits_left_ = 0, nodes_left_ = 0;
    int allowance_ = tuning::first_best_first_nodes;
};

} // namespace core::branch_and_bound
