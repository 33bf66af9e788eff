// Pseudocost branching: remembers how far each branching has lowered the bound, and chooses by
// that.
//
// In a long molecule most branchings that divide the usage only settle a tie, and double the work
// that follows. Those that lower the bound do so by about as much in every subtree, since domains
// are nearly independent. Strong branching gains nothing beside this.
#pragma once

#include <array>
#include <map>
#include <set>

#include "branch_and_bound/region.hpp"
#include "branch_and_bound/tuning.hpp"

namespace core::branch_and_bound {

class Pseudocosts {
public:
    // A descent ends when it closes its region, so that side might have fallen further.
    void learn(Branch side, double fall, bool is_closed) {
        Gains& gains = gains_[side.branching];
        Gain& gain = gains[side.is_second];
        if (is_closed && gain.count > 0 && fall < gain.mean) return;
        ranked_.erase({merit(gains), side.branching});
        gain.count = std::min(gain.count + 1, tuning::falls_remembered);
        gain.mean += (fall - gain.mean) / gain.count;
        if (gains[0].count > 0 && gains[1].count > 0) ranked_.emplace(merit(gains), side.branching);
    }

    // The best of `usual` and the known branchings that apply, for a bound that must fall by `gap`.
    proofs::Branching choose(proofs::Branching usual, double gap, const auto& applies) const {
        const double enough = gap + tuning::spare_fall;
        const auto known = gains_.find(usual);
        double most = merit(known == gains_.end() ? Gains{} : known->second, enough);
        proofs::Branching best = usual;
        int looks = tuning::branchings_looked_at;
        for (const auto& [uncapped, branching] : ranked_) {
            if (uncapped <= most || looks-- == 0) break;
            if (const double candidate_merit = merit(gains_.at(branching), enough);
                candidate_merit > most && applies(branching))
                most = candidate_merit, best = branching;
        }
        return best;
    }

private:
    struct Gain {
        double mean = tuning::unknown_fall;
        int count = 0;
    };
    using Gains = std::array<Gain, 2>; // by side

    // Both sides must fall, so a product ranks better than a sum.
    static double merit(const Gains& gains, double enough = tuning::greatest_fall) {
        const auto useful = [&](Gain gain) {
            return std::max(tuning::least_fall,
                            std::min({gain.mean, enough, tuning::greatest_fall}));
        };
        return useful(gains[0]) * useful(gains[1]);
    }

    std::map<proofs::Branching, Gains> gains_;
    std::set<std::pair<double, proofs::Branching>, std::greater<>> ranked_; // known on both sides
};

} // namespace core::branch_and_bound
