// Ranks a state by the probability that k random letters are a subsequence of each string's rest,
// after Mousavi and Tabataba. It suits unrelated strings.
//
// Their estimate knows only how long each rest is. Ours is the exact probability for the letters
// that the rest really has, wherever the table of it fits.
#pragma once

#include "lcs/guides/guide.hpp"

namespace core::lcs {

// How often random letters are each letter.
std::vector<double> frequencies_of(const Strings& strings, const Sequence& solution);

class Probabilities {
public:
    // Random letters are drawn mostly as `solution` has them, and k goes up to `most_letters`.
    Probabilities(const Strings& strings, const Sequence& solution, int most_letters,
                  std::size_t memory, const SharedState& shared);

    // The logarithm of the probability, by place; null if there is no table.
    const float* row(int letters) const {
        return table_.empty() ? nullptr : &table_[std::min(letters, most_letters_) * places_];
    }

    // This estimate needs only the length of the rest: it is the normal approximation of the tail.
    float estimate(int rest, int letters) const {
        const float short_by =
            std::max(0.0f, float(letters) - float(rest) * probability_of_letter_);
        return -short_by * short_by / float(rest + 1) + float(rest) * 1e-4f;
    }

    double work() const { return 4 * double(table_.size()); }

private:
    void tabulate(const Strings& strings, int string, const std::vector<double>& frequencies);

    int most_letters_;
    std::size_t places_;
    float probability_of_letter_ = 0;
    std::vector<float> table_;
};

class ProbabilityGuide : public Guide {
public:
    // The guide looks ahead by what a solution of length `target` still needs.
    ProbabilityGuide(const Strings& strings, const Probabilities& probabilities, int target,
                     const SharedState& shared)
        : strings_(strings), probabilities_(probabilities), shared_(shared), target_(target) {}

    void score(std::span<const int> states, int depth, Children& children) override;

private:
    void add_terms(int string, int place, float* sums) const;
    bool tabulate_terms(std::span<const int> states);
    void score_by_table(std::span<const int> states, Children& children);
    void score_by_scan(std::span<const int> states, Children& children) const;

    const Strings& strings_;
    const Probabilities& probabilities_;
    const SharedState& shared_;
    const int target_;
    int ahead_ = 0;
    std::vector<int> lowest_, highest_, shift_; // by string; the shift takes a place to its terms
    std::vector<float> terms_;
};

} // namespace core::lcs
