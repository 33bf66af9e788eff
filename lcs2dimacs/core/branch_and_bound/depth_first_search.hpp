// Depth-first branch and bound. Each run is a proof that no solution reaches a target length, and
// the targets descend from the upper bound to the best length plus one.
//
// Each unit less of target multiplies a proof's work, so the high targets cost little beside
// the last one, and each yields a better bound.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "branch_and_bound/open_regions.hpp"
#include "branch_and_bound/replay.hpp"
#include "branch_and_bound/worker.hpp"

namespace core::branch_and_bound {

template <class Problem> class DepthFirstSearch {
public:
    DepthFirstSearch(std::deque<Worker<Problem>>& workers, std::size_t memory, SharedState& shared,
                     const proofs::ProofLog& proof_log)
        : workers_(workers), memory_(memory), shared_(shared), proof_log_(proof_log) {}

    // Takes up the proof of an earlier run.
    void resume(const Region& root, const proofs::OpenAttempt& open,
                const Replay<Problem>& replay) {
        try {
            OpenRegions::Stack regions = replay.open_regions(root, open, memory_);
            if (shared_.stopped()) return;
            target_ = open.target;
            attempt_.emplace(proof_log_, open);
            open_.emplace(std::move(regions), int(workers_.size()), memory_);
        } catch (const TooLarge&) {
            usable_ = false;
        }
    }

    // The next proof starts from the root again.
    void give_up() {
        open_.reset();
        nodes_by_target_.clear();
    }

    // False once a proof has outgrown the memory. The time left then goes to better solutions.
    bool usable() const { return usable_; }

    // The open regions of the proof under way.
    std::vector<const Region*> open() const {
        return open_ ? open_->regions() : std::vector<const Region*>();
    }

    // Whether those hold every solution that beats the best one.
    bool covers_all() const { return open_ && target_ <= shared_.target(); }

    // Whether the last proof seems too far away to be worth much of the time.
    bool is_far_from_end() const {
        const std::optional<double> factor = growth();
        return factor && !covers_all() &&
               std::pow(*factor, shared_.bound() - shared_.length()) > Problem::tuning.longest_jump;
    }

    // `root` holds every solution that beats the best one. Returns the work left over.
    std::int64_t advance(const Region& root, std::int64_t visits, int threads) {
        const OpenRegions::Steps steps{
            [this](const auto& stack, int thread) { return workers_[thread].batch_size(stack); },
            [this](auto& batch, int thread) {
                const int target = std::max(target_, shared_.target());
                return workers_[thread].expand(batch, target, attempt_->if_kept());
            }};
        try {
            while (usable_ && visits > 0 && !shared_.done()) {
                if (!open_) {
                    target_ = next_target();
                    attempt_.emplace(proof_log_, target_);
                    open_.emplace(OpenRegions::Stack{root}, int(workers_.size()), memory_);
                }
                const std::int64_t before = shared_.nodes();
                visits = open_->run(visits, threads, shared_, steps);
                nodes_by_target_[target_] += shared_.nodes() - before;
                if (!open_->empty()) return visits;
                attempt_->finish(target_ - 1);
                open_.reset();
            }
        } catch (const TooLarge&) {
            usable_ = false;
            open_.reset();
        }
        return usable_ ? visits : 0;
    }

private:
    // The factor by which the last proofs grew with each unit of target; unknown at first.
    std::optional<double> growth() const {
        if (nodes_by_target_.empty() || Problem::tuning.longest_jump == 0) return std::nullopt;
        const auto last = nodes_by_target_.begin();
        const auto earlier = nodes_by_target_.lower_bound(last->first + tuning::growth_span);
        if (earlier == nodes_by_target_.end()) return std::nullopt;
        const double ratio = double(last->second + 1) / double(earlier->second + 1);
        return std::max(tuning::least_growth,
                        std::pow(ratio, 1.0 / (earlier->first - last->first)));
    }

    // Gaps up to `direct_gap` take one proof. Up to twice that, steps of `stride` lead there.
    // Where proofs grow slowly, those on the way would cost more than the last, so fewer are made.
    int next_target() const {
        const int gap = shared_.bound() - shared_.length(), direct = Problem::tuning.direct_gap;
        if (gap <= direct) return shared_.target();
        if (const auto factor = growth()) {
            if (std::pow(*factor, gap) <= Problem::tuning.longest_jump) return shared_.target();
            if (*factor < tuning::slow_growth) return shared_.bound() - 1;
        }
        return shared_.bound() - (gap > 2 * direct + 1 ? 0 : (gap - 1) % Problem::tuning.stride);
    }

    std::deque<Worker<Problem>>& workers_; // by thread
    std::size_t memory_;
    SharedState& shared_;
    const proofs::ProofLog& proof_log_;
    std::optional<proofs::Attempt> attempt_;
    std::optional<OpenRegions> open_;
    std::map<int, std::int64_t> nodes_by_target_;
    int target_ = 0;
    bool usable_ = true;
};

} // namespace core::branch_and_bound
