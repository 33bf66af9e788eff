// Strings, prepared for a search that reads them from the left.
//
// The places before, between and after the letters of all strings are numbered in one run.
// A state is one place in each string. Place 0 comes after no letter, so it also stands for "none".
// Under constraints, a state goes on with the patterns' counters, and then the open positions.
#pragma once

#include "base/shared_state.hpp"
#include "lcs/constraints/gaps.hpp"
#include "lcs/constraints/patterns.hpp"

namespace core::lcs {

// Rows of letters are padded to whole groups, so that a group is one vector operation.
inline constexpr int group = 4;
using Group = float __attribute__((vector_size(group * sizeof(float))));

class Strings {
public:
    // Builds the table of `row` only if it fits `memory`. Limits on gaps count only through `gaps`.
    Strings(std::vector<Sequence> sequences, const Constraints& constraints, std::size_t memory,
            const Gaps* gaps = nullptr);

    int count() const { return int(sequences_.size()); }
    int letters() const { return letters_; }
    int padded_letters() const { return padded_letters_; }
    const Sequence& operator[](int string) const { return sequences_[string]; }
    int length(int string) const { return int(sequences_[string].size()); }

    int places() const { return ends_.back() + 1; }
    int start(int string) const { return starts_[string]; }
    int end(int string) const { return ends_[string]; }

    const std::vector<int>& first_state() const { return first_state_; }
    int state_size() const { return int(first_state_.size()); }
    bool is_constrained() const { return state_size() > count(); }
    // A state begins with this many numbers, in each of which the lower is the better.
    int ordered_size() const { return count() + patterns_.count(); }
    const Patterns& patterns() const { return patterns_; }
    const Gaps* gaps() const { return gaps_; }
    const Gaps::Word* open_in(const int* state) const {
        return reinterpret_cast<const Gaps::Word*>(state + ordered_size());
    }
    Gaps::Word* open_in(int* state) const {
        return reinterpret_cast<Gaps::Word*>(state + ordered_size());
    }

    // The place after the string next takes `letter`.
    int after(int string, int place, int letter) const {
        if (has_table()) return row(place)[letter];
        const int position = positions_[string].next(letter, place - start(string) - 1);
        return position < 0 ? 0 : start(string) + position + 1;
    }

    // `after` for all letters at once, where the alphabet is small enough for a table.
    bool has_table() const { return !after_.empty(); }
    const int* row(int place) const { return after_.data() + std::size_t(place) * padded_letters_; }

    // No common subsequence of what a state leaves is longer than any string's rest.
    int bound(const int* state) const {
        int least = INT32_MAX;
        for (int string = 0; string < count(); ++string)
            least = std::min(least, ends_[string] - state[string]);
        return least;
    }

private:
    std::vector<Sequence> sequences_;
    int letters_ = 0, padded_letters_;
    std::vector<int> starts_, ends_, first_state_;
    Patterns patterns_;
    const Gaps* gaps_;
    std::vector<Groups> positions_;
    std::vector<int> after_;
};

} // namespace core::lcs
