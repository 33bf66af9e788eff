// The open regions of a depth-first search, shared among any number of threads.
//
// Each thread has a stack of its own, because regions that are near in the tree share most of
// their matches, and so make a cheap batch. A thread that runs dry takes from another's bottom.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>

#include "base/shared_state.hpp"
#include "branch_and_bound/region.hpp"

namespace core::branch_and_bound {

class OpenRegions {
public:
    using Stack = std::vector<Region>;

    // What a thread does in turn: choose how many regions to take from the top of its stack, and
    // replace them by their children, which returns the work done.
    struct Steps {
        std::function<int(const Stack& stack, int thread)> batch_size;
        std::function<std::int64_t(Stack& batch, int thread)> expand;
    };

    OpenRegions(Stack regions, int threads, std::size_t memory);

    // Goes on for about `visits`, and returns the work left. No region is lost, even at a stop.
    // Throws TooLarge when the regions outgrow the memory.
    std::int64_t run(std::int64_t visits, int threads, const SharedState& shared,
                     const Steps& steps);

    // Call the members below only between runs.
    bool empty() const { return count_ == 0; }
    std::vector<const Region*> regions() const;

private:
    void share_with(Stack& idle);

    const std::size_t memory_;
    std::size_t bytes_ = 0, count_ = 0;
    std::vector<Stack> stacks_;
    std::mutex mutex_;
    std::condition_variable changed_;
};

} // namespace core::branch_and_bound
