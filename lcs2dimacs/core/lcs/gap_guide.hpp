// Ranks a state under limits on gaps by its matches in each string: the more there are, the less
// likely all run into a dead end.
#pragma once

#include "lcs/guide.hpp"

namespace core::lcs {

// About the chance that k random letters can follow a match within the limits.
class GapChances {
public:
    GapChances(const Strings& strings, int most_letters, std::size_t memory,
               const Scoreboard& board);

    // By the place before the match. All are 1 for no letters, and if the table did not fit.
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
        int aim;      // a match counts by its chance of leading to this length; if 0, all alike
        double power; // of the length that the first match leaves
    };

    GapGuide(const Strings& strings, const GapChances& chances, Plan plan, const Scoreboard& board)
        : strings_(strings), chances_(chances), plan_(plan), board_(board) {}

    void score(std::span<const int> states, int depth, Children& children) override;

private:
    void add_terms(int string, const int* state, const double* chances, float* scores);

    const Strings& strings_;
    const GapChances& chances_;
    const Plan plan_;
    const Scoreboard& board_;
    std::vector<double> sums_; // by letter
    std::vector<int> firsts_;  // likewise
};

} // namespace core::lcs
