// The arcs of one sequence. They may cross, and may share ends.
#pragma once

#include "base/sequence.hpp"

namespace core {

// The arcs whose ends both have a new position, with those. `new_positions` has -1 for none.
inline std::vector<int> arcs_among(const std::vector<int>& ends,
                                   const std::vector<int>& new_positions) {
    std::vector<int> kept;
    for (std::size_t end = 0; end < ends.size(); end += 2) {
        const int left = new_positions[ends[end]], right = new_positions[ends[end + 1]];
        if (left >= 0 && right >= 0) kept.insert(kept.end(), {left, right});
    }
    return kept;
}

class Arcs {
public:
    struct End {
        int partner, arc;
    };

    // `ends` holds each arc's left and right position, laid end to end.
    Arcs(const std::vector<int>& ends, int length) : ends_(ends), begin_(length + 1) {
        const Groups by_position(ends);
        for (int position = 0; position < length; ++position) {
            for (const int end : by_position[position]) at_.push_back({ends[end ^ 1], end / 2});
            std::ranges::sort(at_.begin() + begin_[position], at_.end(), {}, &End::partner);
            begin_[position + 1] = int(at_.size());
        }
    }

    int size() const { return int(ends_.size() / 2); }
    int left(int arc) const { return ends_[2 * arc]; }
    int right(int arc) const { return ends_[2 * arc + 1]; }

    // The arcs at a position ascend by their partners.
    std::span<const End> at(int position) const {
        return {at_.data() + begin_[position], at_.data() + begin_[position + 1]};
    }

    // This gives only the arcs whose partner lies in [begin, end).
    std::span<const End> at(int position, int begin, int end) const {
        const std::span<const End> all = at(position);
        const auto first = std::ranges::lower_bound(all, begin, {}, &End::partner);
        return {first, std::ranges::lower_bound(first, all.end(), end, {}, &End::partner)};
    }

    bool joins(int first, int second) const {
        const std::span<const End> all = at(first);
        if (all.size() == 1) return all[0].partner == second; // as in every RNA structure
        return std::ranges::binary_search(all, second, {}, &End::partner);
    }

private:
    std::vector<int> ends_, begin_;
    std::vector<End> at_;
};

} // namespace core
