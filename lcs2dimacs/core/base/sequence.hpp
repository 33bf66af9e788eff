// Sequences of small integer letters, and matches between two of them. Positions are 0-based.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

namespace core {

using Sequence = std::vector<int>;

// Matches laid end to end, each as one position in every sequence.
using Positions = std::vector<int>;

// A match of two sequences: the first one indexes rows, the second columns.
struct Match {
    int row, column;
    auto operator<=>(const Match&) const = default;
};

inline bool precedes(Match first, Match second) {
    return first.row < second.row && first.column < second.column;
}

inline Positions positions_of(const std::vector<Match>& matches) {
    Positions positions;
    positions.reserve(2 * matches.size());
    for (const Match match : matches) positions.insert(positions.end(), {match.row, match.column});
    return positions;
}

inline std::vector<Match> matches_of(const Positions& positions) {
    assert(positions.size() % 2 == 0);
    std::vector<Match> matches(positions.size() / 2);
    for (std::size_t index = 0; index < matches.size(); ++index)
        matches[index] = {positions[2 * index], positions[2 * index + 1]};
    return matches;
}

inline Sequence letters_of(const std::vector<Match>& matches, const Sequence& rows) {
    Sequence letters;
    for (const Match match : matches) letters.push_back(rows[match.row]);
    return letters;
}

inline int alphabet_size(const Sequence& sequence) {
    int largest = -1;
    for (const int letter : sequence) largest = std::max(largest, letter);
    return largest + 1;
}

inline int alphabet_size(const std::vector<Sequence>& sequences) {
    int size = 0;
    for (const Sequence& sequence : sequences) size = std::max(size, alphabet_size(sequence));
    return size;
}

inline std::vector<Sequence> reversed(std::vector<Sequence> sequences) {
    for (Sequence& sequence : sequences) std::ranges::reverse(sequence);
    return sequences;
}

// More matches or rows than the caller allowed.
struct TooLarge : std::length_error {
    TooLarge() : std::length_error("the size limit was reached") {}
};

// The indexes 0..n-1 grouped by a key, ascending in each group: where each letter occurs, say.
class Groups {
public:
    Groups() = default;
    explicit Groups(const std::vector<int>& keys) : begin_(alphabet_size(keys) + 2) {
        for (const int key : keys) ++begin_[key + 2];
        for (std::size_t key = 1; key < begin_.size(); ++key) begin_[key] += begin_[key - 1];
        members_.resize(keys.size());
        for (int index = 0; index < int(keys.size()); ++index)
            members_[begin_[keys[index] + 1]++] = index;
        begin_.pop_back();
    }

    int size() const { return int(begin_.size()) - 1; }

    std::span<const int> operator[](int key) const {
        if (key >= size()) return {};
        return {members_.data() + begin_[key], members_.data() + begin_[key + 1]};
    }

    // The first member of the group that is greater than `index`, or -1.
    int next(int key, int index) const {
        const auto group = (*this)[key];
        // Counting has no branch to mispredict, which wins on short groups.
        const auto passed = [=](int member) { return member <= index; };
        const auto found = group.size() <= 16 ? group.begin() + std::ranges::count_if(group, passed)
                                              : std::ranges::partition_point(group, passed);
        return found == group.end() ? -1 : *found;
    }

private:
    std::vector<int> begin_, members_;
};

} // namespace core
