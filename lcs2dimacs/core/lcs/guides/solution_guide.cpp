#include "lcs/guides/solution_guide.hpp"

#include "common/wide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

using Integers = int __attribute__((vector_size(sizeof(Group))));

constexpr float no_such_letter = 1e9f;
constexpr float most_exponent = 100; // sums of such powers stay finite

Group greater(Group first, Group second) { return first > second ? first : second; }

// Exact at whole exponents and linear between, by writing the bits of a float.
Group power_of_two(Group exponent) {
    const Group least = Group{} - most_exponent;
    const Group held = -greater(-greater(exponent, least), least);
    return Group(__builtin_convertvector((held + 127) * 0x1p23f, Integers));
}

} // namespace

// The solution is placed as late as it can be. Between its letters the count is interpolated, and
// before the first it goes on at the mean rate.
void SolutionGuide::measure_fits(const Sequence& string, const Sequence& solution) {
    const int length = int(string.size());
    fits_.assign(length + 1, 0);
    int placed = 0, last = length;
    for (int place = length - 1; place >= 0 && placed < std::ssize(solution); --place) {
        if (string[place] != solution.end()[-1 - placed]) continue;
        const float step = 1 / float(last - place);
        for (int between = place; between < last; ++between)
            fits_[between] = float(placed) + float(last - between) * step;
        ++placed, last = place;
    }
    const float rate = float(solution.size() + 1) / float(length + 1);
    for (int place = 0; place < last; ++place)
        fits_[place] = float(placed) + float(last - place) * rate;
}

void SolutionGuide::follow(const Sequence& solution, Random& random) {
    // Squaring favours the softer ones.
    const double draw = random.fraction();
    const auto sharpness = float(tuning::least_sharpness +
                                 (tuning::most_sharpness - tuning::least_sharpness) * draw * draw);
    const std::size_t slots = strings_.padded_letters();
    penalty_.resize(strings_.places() * slots);
    for (int string = 0; string < strings_.count(); ++string) {
        measure_fits(strings_[string], solution);
        const auto noise = float(tuning::noise * random.fraction());
        float* penalties = &penalty_[strings_.end(string) * slots];
        std::fill_n(penalties, slots, no_such_letter);
        for (int passed = strings_.length(string); passed > 0; --passed) {
            penalties -= slots;
            for (std::size_t letter = 0; letter < slots; ++letter)
                penalties[letter] = penalties[slots + letter];
            penalties[strings_[string][passed - 1]] = -sharpness * (fits_[passed] + noise);
        }
    }
}

void SolutionGuide::score(std::span<const int> states, int, Children& children) {
    cpu::wide([&] { score_states(states, children); });
}

void SolutionGuide::score_states(std::span<const int> states, Children& children) const {
    const int count = strings_.count(), size = strings_.state_size();
    const std::size_t slots = children.slots = strings_.padded_letters();
    // Powers are taken relative to the tightest string of the best state, to keep them in range.
    float base = -no_such_letter;
    for (int string = 0; string < count; ++string) {
        const int passed = states[string] - strings_.start(string);
        if (passed < strings_.length(string))
            base = std::max(base, penalty_[states[string] * slots + strings_[string][passed]]);
    }
    children.scores.resize(states.size() / size * slots);
    float* scores = children.scores.data();
    for (std::size_t first = 0; first < states.size(); first += size)
        for (std::size_t letter = 0; letter < slots; letter += group, scores += group) {
            Group highest = Group{} - no_such_letter;
            const Group sums = sum_of(count, [&](int string) {
                const Group penalty = group_at(&penalty_[states[first + string] * slots + letter]);
                highest = greater(highest, penalty);
                return power_of_two(penalty - base);
            });
            const Group result = highest < no_such_letter ? -sums : Group{} + Children::impossible;
            std::memcpy(scores, &result, sizeof result);
        }
}

} // namespace core::lcs
