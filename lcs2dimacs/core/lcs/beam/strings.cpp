#include "lcs/beam/strings.hpp"

#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

std::vector<int> starts_of(const std::vector<Sequence>& sequences) {
    std::vector<int> starts;
    for (int place = 0; const Sequence& sequence : sequences)
        starts.push_back(place), place += int(sequence.size()) + 1;
    return starts;
}

} // namespace

Strings::Strings(std::vector<Sequence> sequences, const Constraints& constraints,
                 std::size_t memory, const Gaps* gaps)
    : sequences_(std::move(sequences)), starts_(starts_of(sequences_)), first_state_(starts_),
      patterns_(constraints, sequences_, starts_), gaps_(gaps) {
    for (int string = 0; string < count(); ++string) {
        letters_ = std::max(letters_, alphabet_size(sequences_[string]));
        ends_.push_back(start(string) + length(string));
    }
    std::ranges::copy(patterns_.first_counters(), std::back_inserter(first_state_));
    if (gaps) std::ranges::copy(gaps->all_open(), std::back_inserter(first_state_));
    padded_letters_ = (letters_ + group - 1) / group * group;
    const std::size_t width = padded_letters_, cells = places() * width;
    if (cells == 0 || letters_ > tuning::most_letters_in_table || cells * sizeof(int) > memory) {
        positions_ = std::vector<Groups>(sequences_.begin(), sequences_.end());
        return;
    }
    after_.resize(cells);
    for (int string = 0; string < count(); ++string)
        for (int place = end(string) - 1; place >= start(string); --place) {
            int* const row_of_place = &after_[place * width];
            const int letter = sequences_[string][place - start(string)];
            for (std::size_t other = 0; other < width; ++other)
                row_of_place[other] = row_of_place[width + other];
            row_of_place[letter] = place + 1;
        }
}

} // namespace core::lcs
