// Ranks the states of a beam search by the chance that a random string of k letters is a
// subsequence of all that they leave (Mousavi and Tabataba, 2012).
//
// Their estimate knows only how long each rest is. Ours is the exact chance for the letters that
// the rest really has, wherever the table of it fits.
#pragma once

#include "lcs/strings.hpp"

namespace core::lcs {

class Guide {
public:
    // Random letters are drawn with these `frequencies`, and k goes up to `most_letters`.
    Guide(const Strings& strings, const std::vector<double>& frequencies, int most_letters,
          std::size_t memory, const Scoreboard& board);

    // The logarithm of the chance for one string, by its state; null if there is no table.
    const float* row(int string, int letters) const {
        if (table_.empty()) return nullptr;
        return &table_[std::min(letters, most_letters_) * row_size_ + offset_[string]];
    }

    // The same from the length of the rest alone, by the normal approximation of its tail.
    float estimate(int rest, int letters) const {
        const float short_by = std::max(0.0f, float(letters) - float(rest) * chance_of_letter_);
        return -short_by * short_by / float(rest + 1) + float(rest) * 1e-4f;
    }

private:
    int most_letters_;
    float chance_of_letter_ = 0;
    std::size_t row_size_ = 0;
    std::vector<std::size_t> offset_;
    std::vector<float> table_;
};

} // namespace core::lcs
