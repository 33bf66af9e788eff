// The whole search for the classical problem.
#pragma once

#include "progress.hpp"

namespace core::lcs {

void search(const std::vector<Sequence>& sequences, const Settings& settings, Progress& progress);

} // namespace core::lcs
