// Joins the best parts of two solutions, each of which is often the better in some domains.
#pragma once

#include "lapcs/instance.hpp"

namespace core::lapcs {

// A longest solution among the matches of both; of those, the one that keeps most of `newer`.
// Solutions that cross very often are only compared.
std::vector<Match> crossed(const Instance& instance, const std::vector<Match>& newer,
                           const std::vector<Match>& older);

} // namespace core::lapcs
