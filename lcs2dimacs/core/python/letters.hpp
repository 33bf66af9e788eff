// Numbers the letters of Python's sequences, without an object for each letter of a string.
#pragma once

#include <nanobind/nanobind.h>

#include "base/sequence.hpp"

namespace core::python {

// In order of first occurrence, which does not depend on Python's hashing.
std::vector<Sequence> numbered(const std::vector<nanobind::handle>& sequences);

} // namespace core::python
