#include "base/counts.hpp"

#include <numeric>

namespace core {

std::vector<int> least_counts(const std::vector<Sequence>& sequences) {
    std::vector<int> least(alphabet_size(sequences[0]), INT32_MAX), counts(least.size());
    std::vector<int> common(least.size());
    std::iota(common.begin(), common.end(), 0);
    for (const Sequence& sequence : sequences) {
        for (const int letter : common) counts[letter] = 0;
        for (const int letter : sequence)
            if (letter < std::ssize(counts)) ++counts[letter];
        for (const int letter : common) least[letter] = std::min(least[letter], counts[letter]);
        std::erase_if(common, [&](int letter) { return least[letter] == 0; });
    }
    return least;
}

// A common subsequence holds no letter more often than any one sequence does.
int bound_by_counts(const std::vector<Sequence>& sequences) {
    const std::vector<int> counts = least_counts(sequences);
    return std::accumulate(counts.begin(), counts.end(), 0);
}

} // namespace core
