// A good common subsequence in linear time, for sequences whose table takes long to fill.
#pragma once

#include <functional>

#include "base/shared_state.hpp"

namespace core {

// The letters of a window, numbered afresh, so that its cost does not follow the alphabet.
class WindowLetters {
public:
    explicit WindowLetters(int alphabet) : number_(alphabet, -1) {}

    Sequence of(std::span<const int> letters) {
        Sequence numbered;
        for (const int letter : letters) {
            if (number_[letter] < 0) number_[letter] = int(seen_.size()), seen_.push_back(letter);
            numbered.push_back(number_[letter]);
        }
        return numbered;
    }

    void forget() {
        for (const int letter : seen_) number_[letter] = -1;
        seen_.clear();
    }

private:
    std::vector<int> number_, seen_;
};

// The progressive solution of any number: the LCS of the first two is compared with the third, and
// so on. On related strings it keeps to their conserved letters.
Sequence progressive_lcs(const std::vector<Sequence>& sequences, const SharedState& shared);

// One longest common subsequence, by whichever method is cheaper; nothing if stopped. But a stop is
// not in vain: `offer` then has had a good one, on random strings within a percent of the longest.
Runs longest_or_good(const Sequence& rows, const Sequence& columns, std::size_t memory,
                     const SharedState& shared, const std::function<void(const Runs&)>& offer);

} // namespace core
