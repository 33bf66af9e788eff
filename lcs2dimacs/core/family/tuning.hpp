// The tuning numbers of RFLCS and LAPCS for families. They never change the truth of a bound.
#pragma once

#include "base/settings.hpp"

namespace core::family::tuning {

inline constexpr WorkByEffort work_by_effort{.heuristic = 2e8, .reduce = 1e9};

// Searches of a few of the sequences get this much work for each unit of the star's.
inline constexpr double share_of_parts = 0.1, share_of_parts_with_arcs = 20;
inline constexpr double first_work_of_star = 1e7; // before those, if a solution is known
inline constexpr double first_work_of_pair = 2e7, work_of_pair_cell = 100;
inline constexpr double first_plain_work = 2e8;
inline constexpr int turns_per_plain_search = 8;
inline constexpr std::size_t sequences_of_plain_bound = 4;

} // namespace core::family::tuning
