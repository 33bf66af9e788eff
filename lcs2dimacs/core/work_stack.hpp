// The open subproblems of a depth-first search that several threads share.
#pragma once

#include <condition_variable>
#include <mutex>
#include <vector>

#include "parallel.hpp"

namespace core {

// A `Problem` reports its size through bytes().
template <class Problem> class WorkStack {
public:
    explicit WorkStack(std::size_t memory) : memory_(memory) {}

    bool empty() const { return open_.empty(); }
    const std::vector<Problem>& open() const { return open_; }

    // Throws TooLarge when the open subproblems outgrow the memory.
    void push(Problem problem) {
        const std::lock_guard lock(mutex_);
        if ((bytes_ += problem.bytes()) > memory_) throw TooLarge();
        open_.push_back(std::move(problem));
        changed_.notify_one();
    }

    // Calls expand(problem, thread), which pushes what remains of the problem and returns the
    // work it did, until about `work` is done. Unless the stop is set, no subproblem is lost.
    // Returns the work left.
    template <class Expand>
    std::int64_t run(std::int64_t work, int threads, const Progress& progress, Expand expand) {
        int busy = 0;
        in_parallel(threads, [&](int thread) {
            std::unique_lock lock(mutex_);
            for (;;) {
                changed_.wait(lock, [&] { return !open_.empty() || busy == 0 || work <= 0; });
                if (open_.empty() || work <= 0 || progress.done()) break;
                Problem problem = std::move(open_.back());
                open_.pop_back();
                bytes_ -= problem.bytes();
                ++busy;
                lock.unlock();
                try {
                    const std::int64_t done = expand(std::move(problem), thread);
                    lock.lock();
                    work -= done;
                    --busy;
                } catch (...) {
                    lock.lock();
                    work = 0;
                    changed_.notify_all();
                    throw;
                }
            }
            changed_.notify_all();
        });
        return work;
    }

private:
    const std::size_t memory_;
    std::size_t bytes_ = 0;
    std::vector<Problem> open_;
    std::mutex mutex_;
    std::condition_variable changed_;
};

} // namespace core
