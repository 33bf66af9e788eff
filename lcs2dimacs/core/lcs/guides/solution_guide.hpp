// Ranks a state by how much of the end of a known solution still fits after it. It suits related
// strings, where a state is worth little unless it is at the same spot of the family in them all.
//
// The least such length over the strings can really be added to the state. The score is a soft
// form of that least, so that room gained in any tight string counts.
#pragma once

#include "common/random.hpp"
#include "lcs/guides/guide.hpp"

namespace core::lcs {

class SolutionGuide : public Guide {
public:
    // The strings must have their table.
    explicit SolutionGuide(const Strings& strings) : strings_(strings) {}

    // How soft the least is, and a little noise for each string, are drawn anew each time.
    void follow(const Sequence& solution, Random& random);

    void score(std::span<const int> states, int depth, Children& children) override;
    bool gives_logarithms() const override { return false; }

private:
    void measure_fits(const Sequence& string, const Sequence& solution);
    void score_states(std::span<const int> states, Children& children) const;

    const Strings& strings_;
    std::vector<float> fits_; // by place of one string: the letters of the solution that fit after
    std::vector<float> penalty_; // by place and letter taken: the fewer fit, the higher
};

} // namespace core::lcs
