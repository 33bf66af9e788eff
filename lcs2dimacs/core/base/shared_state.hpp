// What a search shares with its threads and with Python: the best solution, the bound, the stop.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>

#include "base/runs.hpp"
#include "base/settings.hpp"

namespace core {

class SharedState {
public:
    SharedState(int sequences, int upper_bound) : sequences_(sequences), bound_(upper_bound) {}

    // The state of a subproblem. It stops when its parent, `whole`, stops. `on_change` is called
    // after each better solution or bound, by one thread at a time. A subproblem has as many
    // sequences as its parent, unless another number is given.
    SharedState(SharedState& whole, int upper_bound,
                std::function<void(const SharedState&)> on_change = {}, int sequences = 0)
        : sequences_(sequences > 0 ? sequences : whole.sequences_), whole_(&whole),
          on_change_(std::move(on_change)), bound_(upper_bound) {}

    int sequences() const { return sequences_; }
    int length() const { return length_.load(std::memory_order_relaxed); }
    int bound() const { return bound_.load(std::memory_order_relaxed); }
    bool stopped() const {
        return stopped_.load(std::memory_order_relaxed) || (whole_ && whole_->stopped());
    }
    bool done() const { return stopped() || length() >= bound(); }
    void stop() { stopped_ = true; }
    void resume() { stopped_ = false; }

    // The regions that the branch and bound has expanded, or the windows and exact searches of
    // many sequences.
    std::int64_t nodes() const { return nodes_.load(std::memory_order_relaxed); }
    void count_nodes(std::int64_t more) {
        nodes_.fetch_add(more, std::memory_order_relaxed);
        if (whole_) whole_->count_nodes(more);
    }

    // The work of the searches that measure theirs, for benchmarks to compare.
    double work() const { return double(work_.load(std::memory_order_relaxed)); }
    double count_work(double more) {
        work_.fetch_add(std::int64_t(more), std::memory_order_relaxed);
        return whole_ ? whole_->count_work(more) : more;
    }

    // The shortest length still worth finding. Filters drop whatever cannot reach it.
    int target() const { return length() + 1; }

    // A subproblem calls this before it starts, if only solutions longer than `length` are of use.
    // `best` is empty until there is one.
    void look_past(int length) { length_ = length; }

    void offer(const Positions& positions) {
        assert(positions.size() % sequences_ == 0);
        const int size = int(positions.size()) / sequences_;
        if (size > length()) take(packed(positions, sequences_), size);
    }
    void offer_runs(const Runs& runs) {
        assert(sequences_ == 2);
        take(packed(runs), length_of(runs));
    }

    // Records a proof that no solution is longer than both `bound` and the best one.
    void tighten(std::int64_t bound) {
        const std::lock_guard lock(mutex_);
        bound = std::max<std::int64_t>(bound, length_);
        if (bound >= bound_) return;
        bound_ = int(bound);
        if (on_change_) on_change_(*this);
    }

    // Takes a bound from a checkpoint. A forged one may be false, which only verifying shows.
    void resume_at(int bound) {
        is_resumed_ = true;
        tighten(bound);
    }

    PackedRuns best_runs() const {
        const std::lock_guard lock(mutex_);
        return best_;
    }
    Positions best() const { return expanded(best_runs(), sequences_); }

    double seconds_since_best() const {
        const std::lock_guard lock(mutex_);
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - found_at_).count();
    }

private:
    void take(PackedRuns runs, int size) {
        const std::lock_guard lock(mutex_);
        if (size <= length_) return;
        assert(ascend_in_first(runs, sequences_));
        // A relaxed subproblem may pass the bound that it has from its parent.
        assert(whole_ || is_resumed_ || size <= bound_);
        best_ = std::move(runs);
        length_ = size;
        found_at_ = std::chrono::steady_clock::now();
        if (on_change_) on_change_(*this);
    }

    const int sequences_;
    SharedState* const whole_ = nullptr;
    const std::function<void(const SharedState&)> on_change_;
    mutable std::recursive_mutex mutex_;
    PackedRuns best_;
    std::chrono::steady_clock::time_point found_at_ = std::chrono::steady_clock::now();
    std::atomic<int> length_ = 0, bound_;
    std::atomic<std::int64_t> nodes_ = 0, work_ = 0;
    std::atomic<bool> stopped_ = false, is_resumed_ = false;
};

} // namespace core
