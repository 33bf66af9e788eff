// An allocator for tables so large that faulting in small pages would take longer than filling
// them.
#pragma once

#include <cstdlib>
#include <new>

#include <sys/mman.h>

namespace core::lapcs::nested_dp {

template <class Value> struct HugePageAllocator {
    using value_type = Value;

    HugePageAllocator() = default;
    template <class Other> HugePageAllocator(const HugePageAllocator<Other>&) {}
    bool operator==(const HugePageAllocator&) const = default;

    Value* allocate(std::size_t count) {
        constexpr std::size_t huge_page = 2 << 20, cache_line = 64;
        const std::size_t bytes = count * sizeof(Value);
        const std::size_t step = bytes < huge_page ? cache_line : huge_page;
        const std::size_t whole = (bytes / step + 1) * step;
        void* const start = std::aligned_alloc(step, whole);
        if (!start) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
        if (step == huge_page) madvise(start, whole, MADV_HUGEPAGE);
#endif
        return static_cast<Value*>(start);
    }

    void deallocate(Value* start, std::size_t) { std::free(start); }
};

} // namespace core::lapcs::nested_dp
