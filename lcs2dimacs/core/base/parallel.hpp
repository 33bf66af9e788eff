// Runs one function on several threads.
#pragma once

#include <exception>
#include <thread>
#include <vector>

#include "base/shared_state.hpp"

namespace core {

// Calls work(0) .. work(threads - 1) at once. A failure is thrown here, once all have ended.
template <class Work> void in_parallel(int threads, const Work& work) {
    std::vector<std::exception_ptr> failures(threads);
    const auto guarded = [&](int thread) {
        try {
            work(thread);
        } catch (...) {
            failures[thread] = std::current_exception();
        }
    };
    std::vector<std::thread> others;
    for (int thread = 1; thread < threads; ++thread) others.emplace_back(guarded, thread);
    guarded(0);
    for (std::thread& other : others) other.join();
    for (const auto& failure : failures)
        if (failure) std::rethrow_exception(failure);
}

// Calls work(0) .. work(count - 1), each on the next thread that is free.
template <class Work> void for_each_index(int count, int threads, const Work& work) {
    std::atomic<int> taken = 0;
    in_parallel(std::clamp(count, 1, threads), [&](int) {
        for (int index; (index = taken++) < count;) work(index);
    });
}

} // namespace core
