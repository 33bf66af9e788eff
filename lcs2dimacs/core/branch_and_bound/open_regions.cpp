#include "branch_and_bound/open_regions.hpp"

#include "base/parallel.hpp"
#include "branch_and_bound/lanes.hpp"

namespace core::branch_and_bound {

OpenRegions::OpenRegions(Stack regions, int threads, std::size_t memory)
    : memory_(memory), count_(regions.size()), stacks_(threads) {
    for (const Region& region : regions) bytes_ += region.bytes();
    stacks_[0] = std::move(regions);
}

std::int64_t OpenRegions::run(std::int64_t visits, int threads, const SharedState& shared,
                              const Steps& steps) {
    int busy = 0;
    const auto serve = [&](int thread, std::unique_lock<std::mutex>& lock) {
        Stack &stack = stacks_[thread], batch;
        for (;;) {
            changed_.wait(lock, [&] { return count_ > 0 || busy == 0 || visits <= 0; });
            if (count_ == 0 || visits <= 0 || shared.done()) return;
            if (stack.empty()) share_with(stack);
            const auto first = stack.end() - steps.batch_size(stack, thread);
            batch.assign(std::move_iterator(first), std::move_iterator(stack.end()));
            stack.erase(first, stack.end());
            for (const Region& region : batch) bytes_ -= region.bytes();
            count_ -= batch.size();
            ++busy;
            lock.unlock();
            const std::int64_t done = steps.expand(batch, thread);
            lock.lock();
            --busy;
            visits -= done;
            count_ += batch.size();
            for (Region& region : batch) {
                bytes_ += region.bytes();
                stack.push_back(std::move(region));
            }
            if (bytes_ > memory_) throw TooLarge();
            changed_.notify_all();
        }
    };
    in_parallel(threads, [&](int thread) {
        std::unique_lock lock(mutex_);
        try {
            serve(thread, lock);
        } catch (...) {
            if (!lock) lock.lock();
            visits = 0;
            changed_.notify_all();
            throw;
        }
    });
    return visits;
}

// The bottom of a stack holds the largest subtrees, so threads seldom need to share again.
void OpenRegions::share_with(Stack& idle) {
    Stack& fullest = *std::ranges::max_element(stacks_, {}, &Stack::size);
    const auto end =
        fullest.begin() + std::min<std::ptrdiff_t>((std::ssize(fullest) + 1) / 2, Wide::lanes);
    idle.assign(std::move_iterator(fullest.begin()), std::move_iterator(end));
    fullest.erase(fullest.begin(), end);
}

std::vector<const Region*> OpenRegions::regions() const {
    std::vector<const Region*> all;
    for (const Stack& stack : stacks_)
        for (const Region& region : stack) all.push_back(&region);
    return all;
}

} // namespace core::branch_and_bound
