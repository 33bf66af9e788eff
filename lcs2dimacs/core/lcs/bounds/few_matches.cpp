#include "lcs/bounds/few_matches.hpp"

#include <cmath>

#include "graph/paper_reduction.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {

void solve_if_matches_are_few(const std::vector<Sequence>& sequences, SharedState& shared) {
    const std::size_t count = sequences.size();
    Positions matches;
    try {
        const auto most = std::size_t(std::sqrt(tuning::most_chain_work / double(count)));
        matches = reduce_as_paper(sequences, LetterBound::none, shared.target(), most, shared);
    } catch (const TooLarge&) {
        return;
    }
    const int size = int(matches.size() / count);
    const auto is_before = [&](int first, int second) {
        for (std::size_t string = 0; string < count; ++string)
            if (matches[first * count + string] >= matches[second * count + string]) return false;
        return true;
    };
    // A match that follows a chain of some length follows one of each lesser length too.
    std::vector<std::vector<int>> ending_with_length;
    std::vector<int> previous(size, -1);
    for (int match = 0; match < size && !shared.stopped(); ++match) {
        const auto level = std::ranges::partition_point(ending_with_length, [&](const auto& ends) {
            return std::ranges::any_of(ends, [&](int end) { return is_before(end, match); });
        });
        if (level != ending_with_length.begin())
            previous[match] =
                *std::ranges::find_if(level[-1], [&](int end) { return is_before(end, match); });
        (level == ending_with_length.end() ? ending_with_length.emplace_back() : *level)
            .push_back(match);
    }
    if (shared.stopped()) return;
    Positions chain(ending_with_length.size() * count);
    for (int match = size ? ending_with_length.back()[0] : -1, end = int(chain.size()); match >= 0;
         match = previous[match])
        std::copy_n(&matches[match * count], count, &chain[end -= int(count)]);
    shared.offer(chain);
    shared.tighten(0);
}

} // namespace core::lcs
