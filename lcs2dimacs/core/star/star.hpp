// A Lagrangian decomposition of a family into pairs, which all hold the centre.
//
// Each position of the centre splits its worth of 1 among the pairs. A solution is a common
// subsequence of every pair, and its weights in them add up to its length. So the heaviest ones add
// up to a bound, whatever the shares are. A letter that may not repeat has a multiplier too, which
// is taken from the worth of each of its positions, and added to the bound once.
#pragma once

#include <cmath>

#include "star/family.hpp"
#include "star/suffix_table.hpp"

namespace core::star {

class Star {
public:
    // All that it tells holds for the solutions that beat the shared state's best.
    Star(Family family, int threads, SharedState& shared);
    Star(Star&&) = delete; // its tables refer to its family

    // One round of subgradient steps, each round longer and finer than the last. Then it fills the
    // tables, tightens the bound, and narrows the bands if that is likely to pay.
    void improve();

    const Family& family() const { return family_; }
    int rounds() const { return rounds_; }
    double work() const { return work_; }
    double cells() const;
    double bound() const { return double(bound_) / unit_; }
    // How far the last round moved the bound. All later ones together mostly gain less.
    double gain() const { return gain_; }

    // Weights are integers, in which this stands for one letter.
    int unit() const { return unit_; }
    SuffixTable& table(int pair) { return pairs_[pair].table; }
    int multiplier(int letter) const { return int(multipliers_[letter] * float(unit_)); }

private:
    struct Pair {
        SuffixTable table; // over every cell that a better solution can pass
        SuffixTable trial; // over those near the paths that were heaviest there, for the steps
        std::vector<float> shares;    // by row
        std::vector<char> takes = {}; // by row, on the last path
        int heaviest = 0;
    };

    void fill();
    void widen_trial(Pair& pair);
    void step(float size);
    void step_multipliers(float size);
    void narrow();
    std::vector<int> weights_of(const Pair& pair) const;
    template <class Work> void for_each_pair(double cells, const Work& work);

    const Family family_;
    const int threads_, unit_;
    SharedState& shared_;
    std::vector<Pair> pairs_;
    std::vector<float> multipliers_; // by letter, from 0 to 1
    std::vector<int> worth_;         // by row
    std::int64_t bound_ = 0;
    int rounds_ = 0;
    double work_ = 0, gain_ = HUGE_VAL;
};

} // namespace core::star
