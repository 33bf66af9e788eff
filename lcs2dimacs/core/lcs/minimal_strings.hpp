// A string that has another as a subsequence has all of that one's too, so it can be left out.
// Related strings are often equal in a window, and long ones often hold all of a fragment.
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

// The distinct parts that hold none of the few shortest, by ascending length.
inline std::vector<Part> minimal(std::vector<Part> parts) {
    constexpr std::size_t shortest_tried = 2;
    std::ranges::sort(parts, [](Part first, Part second) {
        if (first.size() != second.size()) return first.size() < second.size();
        return std::ranges::lexicographical_compare(first, second);
    });
    parts.erase(std::unique(parts.begin(), parts.end(), std::ranges::equal), parts.end());
    for (std::size_t index = 0; index < std::min(shortest_tried, parts.size()); ++index) {
        const auto holds = [own = parts[index]](Part other) {
            return count_fitting(own, other) == own.size();
        };
        parts.erase(std::remove_if(parts.begin() + index + 1, parts.end(), holds), parts.end());
    }
    return parts;
}

} // namespace core::lcs
