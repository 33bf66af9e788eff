// Solutions as Python gets them: runs in a bytes object, and their positions on demand.
#pragma once

#include <nanobind/nanobind.h>

#include "base/runs.hpp"

namespace core::python {

inline nanobind::bytes bytes_of(const std::vector<int>& numbers) {
    return nanobind::bytes(numbers.data(), numbers.size() * sizeof(int));
}

inline std::span<const int> numbers_of(const nanobind::bytes& bytes) {
    return {static_cast<const int*>(bytes.data()), bytes.size() / sizeof(int)};
}

nanobind::list as_lists(const nanobind::bytes& positions, int sequences);
nanobind::bytes positions_from_1(Positions positions);

void bind_solutions(nanobind::module_& module);

} // namespace core::python
