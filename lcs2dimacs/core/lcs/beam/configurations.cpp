#include "lcs/beam/configurations.hpp"

#include "lcs/guides/pattern_guide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

BeamConfiguration drawn_for_gaps(const Strings& strings, Random& random) {
    BeamConfiguration configuration{.guidance = Guidance::gaps};
    if (random.fraction() < tuning::share_of_gap_probabilities)
        configuration.lookahead = random.between(tuning::least_gap_lookahead, 1);
    configuration.power = configuration.lookahead > 0
                              ? random.between(tuning::least_power_beside_probabilities,
                                               tuning::most_power_beside_probabilities)
                              : random.between(tuning::least_gap_power, tuning::most_gap_power);
    if (random.fraction() < tuning::share_resuming)
        configuration.resumed = random.fraction() * tuning::most_resumed;
    configuration.weight = draw_pattern_weight(strings, random);
    return configuration;
}

} // namespace

std::vector<BeamConfiguration> first_configurations(const Strings& strings, bool has_progressive,
                                                    Random& random) {
    if (!strings.gaps()) return {{.backwards = false}, {.backwards = true}};
    std::vector<BeamConfiguration> configurations;
    if (has_progressive && strings.has_table())
        configurations.push_back({.guidance = Guidance::progressive});
    while (std::ssize(configurations) < tuning::configurations_for_gaps)
        configurations.push_back(drawn_for_gaps(strings, random));
    return configurations;
}

void redraw_worse_half(std::vector<BeamConfiguration>& ranked, const Strings& strings,
                       Random& random) {
    for (std::size_t rank = ranked.size() / 2; rank < ranked.size(); ++rank) {
        const double running_score = ranked[ranked.size() / 2 - 1].running_score;
        (ranked[rank] = drawn_for_gaps(strings, random)).running_score = running_score;
    }
}

} // namespace core::lcs
