// Splits a region in two, so that each of its solutions lies in one part or the other.
#pragma once

#include <array>
#include <optional>

#include "lapcs/region.hpp"

namespace core::lapcs {

// For each part, which matches it keeps. Both lose some.
using Split = std::array<std::vector<std::uint8_t>, 2>;

// Both parts should lose much of `usage`, the fractional solution behind the bound.
// Nothing if no two matches of the region conflict.
std::optional<Split> choose_split(const Instance& instance, const Region& region,
                                  const std::vector<float>& usage);

} // namespace core::lapcs
