// Ranks a batch of Python's sequences by their plain LCS with one query.
#pragma once

#include <nanobind/nanobind.h>

namespace core::python {

void bind_ranking(nanobind::module_& module);

} // namespace core::python
