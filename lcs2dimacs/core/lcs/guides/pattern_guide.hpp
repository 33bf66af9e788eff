// Adds to another guide's scores the probability that random letters keep each pattern's rule from
// a state on. Patterns are not independent, so that counts with a weight.
#pragma once

#include "common/random.hpp"
#include "lcs/guides/guide.hpp"

namespace core::lcs {

class PatternProbabilities {
public:
    // Random letters are drawn mostly as `solution` has them.
    PatternProbabilities(const Strings& strings, const Sequence& solution, int most_letters);

    // The logarithm of the probability, by counter. It is finite wherever a solution may still
    // follow.
    const float* row(int letters) const {
        return &table_[std::min(letters, rows_ - 1) * counters_];
    }

    double work() const;

private:
    std::size_t counters_;
    int rows_;
    std::vector<float> table_;
};

class PatternGuide : public Guide {
public:
    struct Plan {
        int target;    // the length of a solution
        double weight; // of the patterns
        // A letter must bring a pattern nearer to being contained. Without limits on gaps, what is
        // left of a solution when all others are taken out is still one.
        bool only_wanted = false;
    };

    PatternGuide(Guide& base, const Strings& strings, const PatternProbabilities& probabilities,
                 Plan plan)
        : base_(base), strings_(strings), probabilities_(probabilities), plan_(plan) {}

    void score(std::span<const int> states, int depth, Children& children) override;

private:
    void add_terms(std::span<const int> states, const float* probability, Children& children);

    Guide& base_;
    const Strings& strings_;
    const PatternProbabilities& probabilities_;
    const Plan plan_;
    std::vector<float> gains_; // by letter
};

double draw_pattern_weight(const Strings& strings, Random& random);

} // namespace core::lcs
