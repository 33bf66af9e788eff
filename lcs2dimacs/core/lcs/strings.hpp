// Three or more strings, prepared for a search that reads them from the left.
//
// A state is, for each string, how many of its letters have been passed.
#pragma once

#include "scoreboard.hpp"

namespace core::lcs {

class Strings {
public:
    // Builds only those tables that fit `memory`.
    Strings(std::vector<Sequence> sequences, std::size_t memory, const Scoreboard& board);

    int count() const { return int(sequences_.size()); }
    int letters() const { return letters_; }
    const Sequence& operator[](int string) const { return sequences_[string]; }
    int length(int string) const { return int(sequences_[string].size()); }

    // The state of one string after it next takes `letter`; 0 if it cannot.
    int after(int string, int passed, int letter) const {
        if (has_table()) return row(string, passed)[letter];
        return positions_[string].next(letter, passed - 1) + 1;
    }

    // `after` for all letters at once, where the alphabet is small enough for a table.
    bool has_table() const { return !after_.empty(); }
    const int* row(int string, int passed) const {
        return after_[string].data() + std::size_t(passed) * letters_;
    }

    // No common subsequence of what a state leaves is longer: neither than any string's rest,
    // nor than the LCS of the rests of any two.
    int bound(const int* state) const;

    // The matches of a common subsequence, each as early as it can be.
    Positions embed(const Sequence& subsequence) const;

private:
    struct PairTable {
        int first, second;
        std::vector<std::uint16_t> rests;
    };

    std::vector<Sequence> sequences_;
    int letters_ = 0;
    std::vector<Groups> positions_;
    std::vector<std::vector<int>> after_;
    std::vector<PairTable> pairs_;
};

} // namespace core::lcs
