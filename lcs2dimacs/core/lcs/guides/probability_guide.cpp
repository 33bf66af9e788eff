#include "lcs/guides/probability_guide.hpp"

#include "common/wide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

constexpr double least_probability = 1e-290; // smaller ones would soon be denormal, and slow

} // namespace

// Mostly from the solution: solutions favour common letters more than strings do.
std::vector<double> frequencies_of(const Strings& strings, const Sequence& solution) {
    std::vector<double> frequencies(strings.letters());
    const double share = solution.empty() ? 0 : tuning::share_of_solution;
    const double each = (1 - share) / std::max(1, strings.places() - strings.count());
    for (int string = 0; string < strings.count(); ++string)
        for (const int letter : strings[string]) frequencies[letter] += each;
    for (const int letter : solution) frequencies[letter] += share / double(solution.size());
    return frequencies;
}

Probabilities::Probabilities(const Strings& strings, const Sequence& solution, int most_letters,
                             std::size_t memory, const SharedState& shared)
    : most_letters_(most_letters), places_(strings.places()) {
    const std::vector<double> frequencies = frequencies_of(strings, solution);
    for (const double frequency : frequencies)
        probability_of_letter_ += float(frequency * frequency);
    const std::size_t cells = places_ * (most_letters + 1);
    if (!strings.has_table() ||
        cells > std::min(memory / sizeof(float), tuning::most_probabilities))
        return;
    table_.resize(cells);
    for (int string = 0; string < strings.count() && !shared.stopped(); ++string)
        cpu::wide([&] { tabulate(strings, string, frequencies); });
    for (int letters = 0; letters <= most_letters; ++letters)
        table_[letters * places_] = Children::impossible;
}

void Probabilities::tabulate(const Strings& strings, int string,
                             const std::vector<double>& frequencies) {
    const int length = strings.length(string), start = strings.start(string);
    // Past the end stands the probability after a letter that does not come again: none.
    std::vector<double> shorter(length + 2, 1), longer(length + 2), frequency(length);
    shorter.back() = 0;
    std::vector<int> later(length);
    for (int passed = 0; passed < length; ++passed) {
        const int letter = strings[string][passed], next = strings.row(start + passed + 1)[letter];
        later[passed] = next ? next - start : length + 1;
        frequency[passed] = frequencies[letter];
    }
    for (int letters = 1; letters <= most_letters_; ++letters, shorter.swap(longer)) {
        // One more letter in the rest changes only where a first letter like it lands.
        double probability = longer[length] = 0;
        for (int passed = length - 1; passed >= 0; --passed)
            longer[passed] = probability +=
                frequency[passed] * (shorter[passed + 1] - shorter[later[passed]]);
        // Each row is scaled to a largest entry of 1, which keeps the order within it.
        const double scale = probability > 0 ? 1 / probability : 0;
        float* const row = &table_[letters * places_ + start];
        for (int passed = 0; passed <= length; ++passed) {
            longer[passed] = std::max(longer[passed] * scale, least_probability);
            row[passed] = logarithm(longer[passed]);
        }
    }
}

void ProbabilityGuide::score(std::span<const int> states, int depth, Children& children) {
    ahead_ = std::max(1, target_ - depth);
    if (strings_.has_table())
        cpu::wide([&] { score_by_table(states, children); });
    else
        score_by_scan(states, children);
}

// Adds what one string contributes to the score of each letter.
void ProbabilityGuide::add_terms(int string, int place, float* sums) const {
    const int* const after = strings_.row(place);
    const int slots = strings_.padded_letters();
    if (const float* const probability = probabilities_.row(ahead_)) {
        for (int first = 0; first < slots; first += group)
            for (int letter = first; letter < first + group; ++letter)
                sums[letter] += probability[after[letter]];
        return;
    }
    for (int letter = 0; letter < slots; ++letter) {
        const float estimate =
            probabilities_.estimate(strings_.end(string) - after[letter], ahead_);
        sums[letter] += after[letter] ? estimate : Children::impossible;
    }
}

// The states of a wide beam share few places, whose terms are then looked up only once.
bool ProbabilityGuide::tabulate_terms(std::span<const int> states) {
    const int count = strings_.count(), size = strings_.state_size();
    lowest_.assign(count, INT32_MAX), highest_.assign(count, 0), shift_.resize(count);
    int *const lowest = lowest_.data(), *const highest = highest_.data(), places = 0;
    for (std::size_t first = 0; first < states.size(); first += size)
        for (int string = 0; string < count; ++string) {
            lowest[string] = std::min(lowest[string], states[first + string]);
            highest[string] = std::max(highest[string], states[first + string]);
        }
    for (int string = 0; string < count; ++string) {
        shift_[string] = places - lowest[string];
        places += highest[string] - lowest[string] + 1;
    }
    if (2 * std::size_t(places) > states.size() / size * count) return false;
    const std::size_t slots = strings_.padded_letters();
    terms_.assign(places * slots, 0);
    for (int string = 0; string < count; ++string)
        for (int place = lowest[string]; place <= highest[string]; ++place)
            add_terms(string, place, &terms_[(place + shift_[string]) * slots]);
    return true;
}

void ProbabilityGuide::score_by_table(std::span<const int> states, Children& children) {
    const int count = strings_.count(), size = strings_.state_size();
    const std::size_t slots = children.slots = strings_.padded_letters();
    children.scores.assign(states.size() / size * slots, 0);
    const bool tabulated = tabulate_terms(states);
    float* scores = children.scores.data();
    for (std::size_t first = 0; first < states.size(); first += size, scores += slots) {
        const int* const state = &states[first];
        for (int string = 0; !tabulated && string < count; ++string)
            add_terms(string, state[string], scores);
        for (std::size_t letter = 0; tabulated && letter < slots; letter += group) {
            const Group sums = sum_of(count, [&](int string) {
                return group_at(&terms_[(state[string] + shift_[string]) * slots + letter]);
            });
            std::memcpy(scores + letter, &sums, sizeof sums);
        }
    }
}

// A state's children are the letters that come soonest in the first string.
void ProbabilityGuide::score_by_scan(std::span<const int> states, Children& children) const {
    const int count = strings_.count(), size = strings_.state_size();
    const int slots = children.slots = std::min(strings_.letters(), tuning::most_letters_scanned);
    children.scores.assign(states.size() / size * slots, Children::impossible);
    children.letters.resize(children.scores.size());
    for (std::size_t parent = 0; parent < states.size() / size && !shared_.stopped(); ++parent) {
        const int* const state = &states[parent * size];
        int slot = 0;
        const auto consider = [&](int letter) {
            float score = 0;
            for (int string = 0; string < count; ++string) {
                const int after = strings_.after(string, state[string], letter);
                if (after == 0) return;
                score += probabilities_.estimate(strings_.end(string) - after, ahead_);
            }
            children.scores[parent * slots + slot] = score;
            children.letters[parent * slots + slot++] = letter;
        };
        if (slots == strings_.letters()) {
            for (int letter = 0; letter < slots; ++letter) consider(letter);
            continue;
        }
        int passed = state[0];
        for (; passed < strings_.length(0) && slot < slots; ++passed)
            if (strings_.after(0, state[0], strings_[0][passed]) == passed + 1)
                consider(strings_[0][passed]);
        if (passed < strings_.length(0)) children.complete = false;
    }
}

} // namespace core::lcs
