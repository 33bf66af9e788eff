// Narrows the gap by proofs that no solution has a given length, from the bound downwards.
//
// Each unit less of target multiplies a proof's work, so the high targets cost little beside
// the last one, and each yields a better bound.
#pragma once

#include <deque>
#include <optional>

#include "corridors/frontier.hpp"
#include "corridors/worker.hpp"

namespace core::corridors {

template <class Problem> class Prover {
public:
    Prover(std::deque<Worker<Problem>>& workers, std::size_t memory, Scoreboard& board)
        : workers_(workers), memory_(memory), board_(board) {}

    // False once a proof has outgrown the memory. The time left then goes to better solutions.
    bool usable() const { return usable_; }

    // The open regions of the proof under way.
    std::vector<const Region*> open() const {
        return frontier_ ? frontier_->regions() : std::vector<const Region*>();
    }

    // Whether those hold every solution that beats the best one.
    bool covers_all() const { return frontier_ && target_ <= board_.target(); }

    // `root` holds every solution that beats the best one. Returns the work left over.
    std::int64_t advance(const Region& root, std::int64_t work, int threads) {
        const Frontier::Steps steps{
            [this](const auto& stack, int thread) { return workers_[thread].batch_size(stack); },
            [this](auto& batch, int thread) {
                return workers_[thread].expand(batch, std::max(target_, board_.target()));
            }};
        try {
            while (usable_ && work > 0 && !board_.done()) {
                if (!frontier_) {
                    target_ = next_target();
                    frontier_.emplace(root, int(workers_.size()), memory_);
                }
                work = frontier_->run(work, threads, board_, steps);
                if (!frontier_->empty()) return work;
                board_.tighten(target_ - 1);
                frontier_.reset();
            }
        } catch (const TooLarge&) {
            usable_ = false;
            frontier_.reset();
        }
        return std::min<std::int64_t>(work, 0);
    }

private:
    // Gaps up to `direct_gap` take one proof. Up to twice that, steps of `stride` lead there.
    int next_target() const {
        const int gap = board_.bound() - board_.length(), direct = Problem::tuning.direct_gap;
        if (gap <= direct) return board_.target();
        return board_.bound() - (gap > 2 * direct + 1 ? 0 : (gap - 1) % Problem::tuning.stride);
    }

    std::deque<Worker<Problem>>& workers_; // by thread
    std::size_t memory_;
    Scoreboard& board_;
    std::optional<Frontier> frontier_;
    int target_ = 0;
    bool usable_ = true;
};

} // namespace core::corridors
