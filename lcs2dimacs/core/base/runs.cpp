#include "base/runs.hpp"

namespace core {

PackedRuns packed(const Runs& runs) {
    PackedRuns numbers;
    numbers.reserve(3 * runs.size());
    for (const auto [length, row, column] : runs)
        numbers.insert(numbers.end(), {length, row, column});
    return numbers;
}

PackedRuns packed(std::span<const int> positions, int sequences) {
    const auto is_next = [](int position, int last) { return position - 1 == last; };
    PackedRuns runs;
    for (auto match = positions.begin(); positions.end() - match >= sequences; match += sequences) {
        if (runs.empty() || !std::equal(match, match + sequences, match - sequences, is_next)) {
            runs.push_back(0);
            runs.insert(runs.end(), match, match + sequences);
        }
        ++runs.end()[-1 - sequences];
    }
    return runs;
}

int length_of(std::span<const int> runs, int sequences) {
    int length = 0;
    for (std::size_t run = 0; run < runs.size(); run += 1 + sequences) length += runs[run];
    return length;
}

bool ascend_in_first(std::span<const int> runs, int sequences) {
    for (std::size_t run = 0, end = 0; run < runs.size(); run += 1 + sequences) {
        if (runs[run] < 1 || runs[run + 1] < int(end)) return false;
        end = runs[run + 1] + runs[run];
    }
    return true;
}

Positions expanded(std::span<const int> runs, int sequences, int first, int end) {
    end = std::min(end, length_of(runs, sequences));
    Positions positions(std::size_t(std::max(0, end - first)) * sequences);
    int* next = positions.data();
    for (auto run = runs.begin(); end > 0; first -= *run, end -= *run, run += 1 + sequences)
        for (int step = std::max(0, first); step < std::min(*run, end); ++step)
            for (int side = 1; side <= sequences; ++side) *next++ = run[side] + step;
    return positions;
}

} // namespace core
