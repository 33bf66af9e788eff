// Ranks a state under limits on gaps by its matches in each string: the more there are, the less
// likely all run into a dead end.
#pragma once

#include "lcs/guides/guide.hpp"

namespace core::lcs {

// About the probability that k random letters can follow a match within the limits.
class GapProbabilities {
public:
    GapProbabilities(const Strings& strings, int most_letters, std::size_t memory,
                     const SharedState& shared);

    // A row is indexed by the place before the match. Its entries are all 1 for no letters, and if
    // the table did not fit.
    const double* row(int letters) const { return &table_[std::min(letters, rows_ - 1) * places_]; }

    double work() const;

private:
    void tabulate(const Strings& strings, int string, const std::vector<double>& frequencies);

    std::size_t places_;
    int rows_;
    std::vector<double> table_;
};

class GapGuide : public Guide {
public:
    struct Plan {
        int target; // a match counts by its probability of leading to this length; if 0, all alike
        double power; // of the length that the first match leaves
    };

    GapGuide(const Strings& strings, const GapProbabilities& probabilities, Plan plan,
             const SharedState& shared)
        : strings_(strings), probabilities_(probabilities), plan_(plan), shared_(shared) {}

    void score(std::span<const int> states, int depth, Children& children) override;

private:
    void add_terms(int string, const int* state, const double* probabilities, float* scores);

    const Strings& strings_;
    const GapProbabilities& probabilities_;
    const Plan plan_;
    const SharedState& shared_;
    std::vector<double> sums_; // by letter
    std::vector<int> firsts_;  // likewise
};

} // namespace core::lcs
