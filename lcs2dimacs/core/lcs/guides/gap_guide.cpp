#include "lcs/guides/gap_guide.hpp"

#include <bit>
#include <utility>

#include "common/wide.hpp"
#include "lcs/guides/probability_guide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

constexpr double least_gap_probability = 1e-280;
constexpr double share_past_dead_end = 0.01; // so that those which get further rank higher
constexpr int most_distance = 24;            // wider limits count as this
constexpr int least_ahead = 5;
constexpr int most_counted = 600;        // open positions of a string
constexpr double share_of_unseen = 1e-3; // of the probability at which the count stopped
constexpr int work_of_probability = 25;

} // namespace

GapProbabilities::GapProbabilities(const Strings& strings, int most_letters, std::size_t memory,
                                   const SharedState& shared)
    : places_(strings.places()), rows_(most_letters + 1) {
    if (rows_ * places_ > std::min(memory / sizeof(double), tuning::most_gap_probabilities))
        rows_ = 1;
    table_.assign(rows_ * places_, 1);
    const std::vector<double> frequencies = frequencies_of(strings, {});
    for (int string = 0; string < strings.count() && !shared.stopped(); ++string)
        tabulate(strings, string, frequencies);
}

double GapProbabilities::work() const { return work_of_probability * double(table_.size()); }

// The matches that one letter may take next count as if they were independent.
void GapProbabilities::tabulate(const Strings& strings, int string,
                                const std::vector<double>& frequencies) {
    const Sequence& letters = strings[string];
    const int length = int(letters.size());
    std::vector<int> next, begins{0}; // the positions that each opens
    for (int position = 0; position < length && rows_ > 1; ++position) {
        for (int later = position + 1; later < std::min(length, position + 1 + most_distance);
             ++later)
            if (strings.gaps()->opens(string, position, later)) next.push_back(later);
        begins.push_back(int(next.size()));
    }
    std::vector<double> of_letter(frequencies.size());
    for (int row = 1; row < rows_; ++row) {
        double* const longer = &table_[row * places_ + strings.start(string)];
        const double* const shorter = longer - places_;
        for (int position = 0; position < length; ++position) {
            const std::span<const int> opened(next.data() + begins[position],
                                              next.data() + begins[position + 1]);
            double probability = least_gap_probability;
            for (const int later : opened) {
                const double more = shorter[later] * (1 - of_letter[letters[later]]);
                of_letter[letters[later]] += more;
                probability += more * frequencies[letters[later]];
            }
            for (const int later : opened) of_letter[letters[later]] = 0;
            longer[position] = std::clamp(share_past_dead_end * shorter[position],
                                          std::min(probability, 1.0), 1.0);
        }
    }
}

void GapGuide::score(std::span<const int> states, int depth, Children& children) {
    const std::size_t slots = children.slots = strings_.letters(), size = strings_.state_size();
    const double* const probabilities =
        probabilities_.row(plan_.target ? std::max(least_ahead, plan_.target - depth) : 0);
    children.scores.assign(states.size() / size * slots, 0);
    sums_.resize(slots), firsts_.resize(slots);
    cpu::wide([&] {
        for (std::size_t parent = 0; parent < states.size() / size && !shared_.stopped(); ++parent)
            for (int string = 0; string < strings_.count(); ++string)
                add_terms(string, &states[parent * size], probabilities + strings_.start(string),
                          &children.scores[parent * slots]);
    });
}

void GapGuide::add_terms(int string, const int* state, const double* probabilities, float* scores) {
    const std::span<const Gaps::Word> open = strings_.gaps()->of(string, strings_.open_in(state));
    const int *const letters = strings_[string].data(), length = strings_.length(string);
    const int begin = (state[string] - strings_.start(string)) / Gaps::word_bits;
    int end = begin;
    for (int counted = 0; end < std::ssize(open) && counted < most_counted; ++end)
        counted += std::popcount(open[end]);
    // A letter is impossible only if the whole string has been seen.
    const bool is_whole = end == std::ssize(open);
    std::ranges::fill(sums_, is_whole ? 0 : share_of_unseen * probabilities[end * Gaps::word_bits]);
    std::ranges::fill(firsts_, std::min(length - 1, end * Gaps::word_bits));
    double* const sums = sums_.data();
    int* const firsts = firsts_.data();
    for (int word = end - 1; word >= begin; --word)
        for (Gaps::Word bits = open[word]; bits;) {
            const int bit = std::bit_width(bits) - 1, position = word * Gaps::word_bits + bit;
            sums[letters[position]] += probabilities[position];
            firsts[letters[position]] = position;
            bits ^= Gaps::Word{1} << bit;
        }
    const float power = float(plan_.power);
    for (int letter = 0, count = strings_.letters(); letter < count; ++letter) {
        const float term = logarithm(sums[letter]) + power * logarithm(length - firsts[letter]);
        scores[letter] += sums[letter] > 0 ? term : Children::impossible;
    }
}

} // namespace core::lcs
