#include "lcs/entrants.hpp"

#include "lcs/pattern_guide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

Entrant drawn_for_gaps(const Strings& strings, Random& random) {
    Entrant entrant{.guidance = Guidance::gaps, .reach = 0};
    if (random.fraction() < tuning::share_of_gap_chances)
        entrant.reach = random.between(tuning::least_gap_reach, 1);
    entrant.power =
        entrant.reach > 0
            ? random.between(tuning::least_power_beside_chances, tuning::most_power_beside_chances)
            : random.between(tuning::least_gap_power, tuning::most_gap_power);
    if (random.fraction() < tuning::share_resuming)
        entrant.resumed = random.fraction() * tuning::most_resumed;
    entrant.weight = draw_pattern_weight(strings, random);
    return entrant;
}

} // namespace

std::vector<Entrant> first_entrants(const Strings& strings, bool has_merge, Random& random) {
    std::vector<Entrant> entrants;
    if (strings.gaps()) {
        if (has_merge && strings.has_table()) entrants.push_back({.guidance = Guidance::merge});
        while (std::ssize(entrants) < tuning::entrants_for_gaps)
            entrants.push_back(drawn_for_gaps(strings, random));
        return entrants;
    }
    const auto add = [&](Guidance guidance, double reach, double weight) {
        for (const bool backwards : {false, true})
            entrants.push_back({backwards, guidance, reach, weight});
    };
    if (!strings.is_constrained()) {
        for (const double reach : tuning::reaches) add(Guidance::chance, reach, 1);
        return entrants;
    }
    const bool is_pair = strings.count() == 2 && strings.has_pairs();
    for (const double weight : tuning::pattern_weights)
        for (const double reach : tuning::reaches_with_patterns)
            add(is_pair ? Guidance::pair : Guidance::chance, reach, weight);
    return entrants;
}

void redraw_worse_half(std::vector<Entrant>& ranked, const Strings& strings, Random& random) {
    for (std::size_t rank = ranked.size() / 2; rank < ranked.size(); ++rank) {
        const double standing = ranked[ranked.size() / 2 - 1].standing;
        (ranked[rank] = drawn_for_gaps(strings, random)).standing = standing;
    }
}

} // namespace core::lcs
