// Remembers how far each fork has lowered the bound, and chooses forks by that.
//
// In a long molecule most forks that divide the usage only settle a tie, and double the work that
// follows. Those that lower the bound do so by about as much in every subtree, since domains are
// nearly independent.
#pragma once

#include <array>
#include <map>
#include <set>

#include "corridors/region.hpp"
#include "corridors/tuning.hpp"

namespace core::corridors {

class ForkMemory {
public:
    // A descent ends when it closes its region, so that side might have fallen further.
    void learn(Side side, double fall, bool is_closed) {
        Gains& gains = gains_[side.fork];
        Gain& own = gains[side.is_second];
        if (is_closed && own.count > 0 && fall < own.mean) return;
        ranked_.erase({merit(gains), side.fork});
        own.count = std::min(own.count + 1, tuning::falls_remembered);
        own.mean += (fall - own.mean) / own.count;
        if (gains[0].count > 0 && gains[1].count > 0) ranked_.emplace(merit(gains), side.fork);
    }

    // The best of `usual` and the known forks that apply, for a bound that must fall by `gap`.
    proofs::Fork choose(proofs::Fork usual, double gap, const auto& applies) const {
        const double enough = gap + tuning::spare_fall;
        const auto known = gains_.find(usual);
        double most = merit(known == gains_.end() ? Gains{} : known->second, enough);
        proofs::Fork best = usual;
        int looks = tuning::forks_looked_at;
        for (const auto& [uncapped, fork] : ranked_) {
            if (uncapped <= most || looks-- == 0) break;
            if (const double own = merit(gains_.at(fork), enough); own > most && applies(fork))
                most = own, best = fork;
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

    std::map<proofs::Fork, Gains> gains_;
    std::set<std::pair<double, proofs::Fork>, std::greater<>> ranked_; // known on both sides
};

} // namespace core::corridors
