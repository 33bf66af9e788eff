// Parts of strings, and the subsequences that they hold.
#pragma once

#include "base/sequence.hpp"

namespace core {

using Part = std::span<const int>;

// How many of the first letters are a subsequence of the part.
inline std::size_t count_fitting(Part letters, Part part) {
    std::size_t count = 0;
    for (auto letter = part.begin(); letter != part.end() && count < letters.size(); ++letter)
        count += *letter == letters[count];
    return count;
}

inline bool holds(Part whole, Part pattern) {
    return count_fitting(pattern, whole) == pattern.size();
}

inline bool all_hold(const std::vector<Sequence>& strings, Part pattern) {
    return std::ranges::all_of(strings, [&](Part string) { return holds(string, pattern); });
}

// The letters must be common to the strings.
inline Positions leftmost_matches(Part letters, const std::vector<Sequence>& strings) {
    Positions positions(letters.size() * strings.size());
    for (std::size_t string = 0; string < strings.size(); ++string)
        for (std::size_t index = 0, place = 0; index < letters.size(); ++place) {
            positions[index * strings.size() + string] = int(place);
            index += strings[string][place] == letters[index];
        }
    return positions;
}

// The parts come by ascending length. Related strings are often equal in a window, and then one is
// enough.
inline std::vector<Part> distinct(std::vector<Part> parts) {
    std::ranges::sort(parts, [](Part first, Part second) {
        if (first.size() != second.size()) return first.size() < second.size();
        return std::ranges::lexicographical_compare(first, second);
    });
    parts.erase(std::unique(parts.begin(), parts.end(), std::ranges::equal), parts.end());
    return parts;
}

inline std::vector<Sequence> sequences_at(std::span<const int> numbers,
                                          const std::vector<Sequence>& all) {
    std::vector<Sequence> chosen;
    for (const int number : numbers) chosen.push_back(all[number]);
    return chosen;
}

} // namespace core
