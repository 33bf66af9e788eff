#include "lcs/guides/pattern_guide.hpp"

#include "common/wide.hpp"
#include "lcs/guides/probability_guide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

// The target is only a guess, so letters that are still owed at its end are unlikely, not
// impossible.
constexpr float logarithm_of_owed_letter = -6;
constexpr float most_frequency = 0.95f, least_frequency = 1e-6f;
constexpr int work_of_cell = 12;

float logarithm_of_sum(float one, float other) {
    constexpr float negligible = 12;
    const float high = std::max(one, other), below = high - std::min(one, other);
    return below > negligible ? high : high + logarithm(1 + std::exp(-below));
}

} // namespace

PatternProbabilities::PatternProbabilities(const Strings& strings, const Sequence& solution,
                                           int most_letters)
    : counters_(strings.patterns().counters()),
      rows_(1 + int(std::min<std::size_t>(most_letters,
                                          tuning::most_pattern_probabilities / (counters_ + 1)))),
      table_(rows_ * counters_) {
    const Patterns& patterns = strings.patterns();
    if (patterns.count() == 0) return;
    const std::vector<double> frequencies = frequencies_of(strings, solution);
    for (int pattern = 0; pattern < patterns.count(); ++pattern) {
        const int step = patterns.step(pattern);
        int complete = patterns.first_counters()[pattern];
        while (patterns.awaited(complete) != Patterns::no_letter) complete += step;
        for (int row = 0; step > 0 && row < rows_; ++row)
            table_[row * counters_ + complete] = Children::impossible;
        for (int counter = complete; counter != patterns.first_counters()[pattern];) {
            const float frequency =
                std::clamp(float(frequencies[patterns.awaited(counter -= step)]), least_frequency,
                           most_frequency);
            const float moves = std::log(frequency), stays = std::log(1 - frequency);
            float* entry = &table_[counter];
            if (step < 0) *entry = logarithm_of_owed_letter * float(counter - complete);
            for (int row = 1; row < rows_; ++row, entry += counters_)
                entry[counters_] = logarithm_of_sum(moves + entry[step], stays + entry[0]);
        }
    }
}

double PatternProbabilities::work() const { return work_of_cell * double(table_.size()); }

void PatternGuide::score(std::span<const int> states, int depth, Children& children) {
    base_.score(states, depth, children);
    if (strings_.patterns().count() == 0) return;
    const int ahead = std::max(1, plan_.target - depth);
    cpu::wide([&] {
        if (!base_.gives_logarithms())
            for (float& score : children.scores)
                score = score == Children::impossible ? score : -logarithm(-score);
        add_terms(states, probabilities_.row(ahead), children);
    });
}

void PatternGuide::add_terms(std::span<const int> states, const float* probability,
                             Children& children) {
    const Patterns& patterns = strings_.patterns();
    const float weight = float(plan_.weight),
                unwanted = plan_.only_wanted ? Children::impossible : 0;
    const std::size_t slots = children.slots, size = strings_.state_size();
    gains_.resize(strings_.padded_letters(), unwanted);
    for (std::size_t parent = 0; parent < states.size() / size; ++parent) {
        const int* const counters = &states[parent * size + strings_.count()];
        float sum = 0;
        for (int pattern = 0; pattern < patterns.count(); ++pattern) {
            const int counter = counters[pattern], letter = patterns.awaited(counter);
            if (letter == Patterns::no_letter) continue;
            // The patterns to contain come first, so this lifts no ban of a pattern to avoid.
            if (pattern < patterns.count_contained() && gains_[letter] == unwanted)
                gains_[letter] = 0;
            sum += probability[counter];
            gains_[letter] += probability[counter + patterns.step(pattern)] - probability[counter];
        }
        float* const scores = &children.scores[parent * slots];
        if (children.letters.empty())
            for (std::size_t slot = 0; slot < slots; ++slot)
                scores[slot] += weight * (sum + gains_[slot]);
        else
            for (std::size_t slot = 0; slot < slots; ++slot)
                scores[slot] += weight * (sum + gains_[children.letters[parent * slots + slot]]);
        for (int pattern = 0; pattern < patterns.count(); ++pattern)
            if (const int letter = patterns.awaited(counters[pattern]); letter >= 0)
                gains_[letter] = unwanted;
    }
}

double draw_pattern_weight(const Strings& strings, Random& random) {
    if (strings.patterns().count() == 0) return 0;
    return random.between(tuning::least_pattern_weight, tuning::most_pattern_weight);
}

} // namespace core::lcs
