// Narrows the gap by proofs that no solution has a given length, from the bound downwards.
#pragma once

#include <optional>

#include "progress.hpp"

namespace core {

// Each unit less of target multiplies a proof's work, so the high targets cost little beside
// the last one, and each yields a better bound.
template <class Proof> class Ladder {
public:
    // Gaps up to `direct_gap` take one proof. Up to twice that, steps of `stride` lead there.
    Ladder(int direct_gap, int stride) : direct_gap_(direct_gap), stride_(stride) {}

    // False once a proof has outgrown the memory. The time left then goes to better solutions.
    bool usable() const { return usable_; }

    const std::optional<Proof>& proof() const { return proof_; }

    // start(slot, target) puts a new proof in the slot, and returns the work that took.
    template <class Start>
    void climb(std::int64_t work, int threads, Progress& progress, Start start) {
        try {
            while (usable_ && work > 0 && !progress.done()) {
                if (!proof_) work -= start(proof_, next_target(progress));
                work = proof_->advance(work, threads, progress);
                // A proof that was stopped may have dropped subproblems.
                if (!proof_->complete() || progress.stopped()) return;
                progress.tighten(proof_->target() - 1);
                proof_.reset();
            }
        } catch (const TooLarge&) {
            usable_ = false;
            proof_.reset();
        }
    }

private:
    int next_target(const Progress& progress) const {
        const int gap = progress.bound() - progress.length();
        if (gap <= direct_gap_) return progress.target();
        return progress.bound() - (gap > 2 * direct_gap_ + 1 ? 0 : (gap - 1) % stride_);
    }

    int direct_gap_, stride_;
    bool usable_ = true;
    std::optional<Proof> proof_;
};

} // namespace core
