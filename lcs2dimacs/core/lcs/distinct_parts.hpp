// Parts of strings. Related strings are often equal in a window, and then one of them is enough.
#pragma once

#include "sequence.hpp"

namespace core::lcs {

using Part = std::span<const int>;

// How many of the first letters are a subsequence of the part.
inline std::size_t count_fitting(Part letters, Part part) {
    std::size_t count = 0;
    for (auto own = part.begin(); own != part.end() && count < letters.size(); ++own)
        count += *own == letters[count];
    return count;
}

// By ascending length.
inline std::vector<Part> distinct(std::vector<Part> parts) {
    std::ranges::sort(parts, [](Part first, Part second) {
        if (first.size() != second.size()) return first.size() < second.size();
        return std::ranges::lexicographical_compare(first, second);
    });
    parts.erase(std::unique(parts.begin(), parts.end(), std::ranges::equal), parts.end());
    return parts;
}

} // namespace core::lcs
