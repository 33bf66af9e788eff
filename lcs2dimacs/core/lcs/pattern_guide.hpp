// Adds to another guide's scores the chance that random letters keep each pattern's rule from a
// state on. Patterns are not independent, so that counts with a weight, which beams must try out.
#pragma once

#include "common/random.hpp"
#include "lcs/guide.hpp"

namespace core::lcs {

class PatternChances {
public:
    // Random letters are drawn mostly as `solution` has them.
    PatternChances(const Strings& strings, const Sequence& solution, int most_letters);

    // The logarithm of the chance, by counter. It is finite wherever a solution may still follow.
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
        int aim;       // the length of a solution
        double reach;  // it looks ahead by this times what that still needs
        double weight; // of the patterns
        // A letter must bring a pattern nearer to being contained. Without limits on gaps, what is
        // left of a solution when all others are taken out is still one.
        bool only_wanted = false;
    };

    PatternGuide(Guide& base, const Strings& strings, const PatternChances& chances, Plan plan)
        : base_(base), strings_(strings), chances_(chances), plan_(plan) {}

    void score(std::span<const int> states, int depth, Children& children) override;

private:
    void add_terms(std::span<const int> states, const float* chance, Children& children);

    Guide& base_;
    const Strings& strings_;
    const PatternChances& chances_;
    const Plan plan_;
    std::vector<float> gains_; // by letter
};

double draw_pattern_weight(const Strings& strings, Random& random);

} // namespace core::lcs
