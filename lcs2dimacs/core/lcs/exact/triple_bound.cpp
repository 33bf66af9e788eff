#include "lcs/exact/triple_bound.hpp"

#include "base/parallel.hpp"

namespace core::lcs {
namespace {

constexpr int string_bits = 7, most_tabled = 1 << string_bits;

// Pairs and triples of ascending numbers are counted so that a new string adds to the end.
int pair_index(int first, int second) { return second * (second - 1) / 2 + first; }
int triple_index(int first, int second, int third) {
    return unsigned(third * (third - 1) * (third - 2)) / 6 + pair_index(first, second);
}

TripleTable::Corner corner_of(const std::array<int, 3>& triple, std::span<const Place> corner) {
    return {corner[triple[0]], corner[triple[1]], corner[triple[2]]};
}

} // namespace

TripleBound::TripleBound(const std::vector<Occurrences>& strings, double memory, int threads,
                         const SharedState& shared)
    : strings_(strings), memory_(memory), threads_(threads), shared_(shared) {
    for (int place = 1; place <= strings[0].length(); ++place)
        share_of_matches_ += double(strings[1].places(strings[0].letter_at(place)).size() - 2) /
                             strings[0].length() / strings[1].length();
}

double TripleBound::work_for(int tabled, int target) const {
    if (tabled > most_tabled) return HUGE_VAL;
    // These two strings are typical of the rows and the columns of a table.
    const int rows_skipped = std::max(strings_[tabled / 4].length() - target, 1);
    const int columns_skipped = std::max(strings_[tabled / 2].length() - target, 1);
    const double rows =
        double(triple_index(0, 0, tabled) - std::ssize(tables_)) * target * rows_skipped;
    const double cells =
        rows * columns_skipped * share_of_matches_ * tuning::share_of_band_in_table;
    const double bytes = tuning::copies_of_kept_slice *
                         (sizeof(Place) * cells + TripleTable::bytes_of_row * rows) /
                         std::sqrt(target);
    if (bytes_ + bytes > memory_) return HUGE_VAL;
    return tuning::work_of_table_row * rows + tuning::work_of_table_cell * cells;
}

void TripleBound::extend_to(int tabled, int target, std::span<const Place> corner) {
    const int old_pairs = int(contours_.size()), old_triples = int(triples_.size());
    std::vector<std::pair<int, int>> pairs;
    for (; tabled_ < tabled; ++tabled_)
        for (int second = 0; second < tabled_; ++second) {
            pairs.emplace_back(second, tabled_);
            for (int first = 0; first < second; ++first)
                triples_.push_back({first, second, tabled_});
        }
    contours_.resize(old_pairs + pairs.size()), tables_.resize(triples_.size());
    const int added = int(triples_.size()) - old_triples;
    const int threads = added * std::pow(target, 2) < tuning::least_threaded_slices ? 1 : threads_;
    for_each_index(int(pairs.size()), threads, [&](int pair) {
        contours_[old_pairs + pair] = std::make_unique<Contours>(
            strings_[pairs[pair].first], strings_[pairs[pair].second], target, shared_);
    });
    for (const auto& contours : std::span(contours_).subspan(old_pairs))
        work_ += contours->work(), bytes_ += contours->bytes();
    for_each_index(added, threads, [&](int index) {
        const std::array<int, 3>& members = triples_[old_triples + index];
        const auto [first, second, third] = members;
        const Triple triple{strings_[first],
                            strings_[second],
                            strings_[third],
                            *contours_[pair_index(first, second)],
                            *contours_[pair_index(first, third)],
                            *contours_[pair_index(second, third)]};
        tables_[old_triples + index] = std::make_unique<TripleTable>(
            triple, target, corner_of(members, corner), (memory_ - bytes_) / added, shared_);
    });
    for (const auto& table : std::span(tables_).subspan(old_triples))
        work_ += table->take_work(), bytes_ += table->bytes();
}

void TripleBound::move_to(int needed, std::span<const Place> corner) {
    needed_ = std::max(needed, 0);
    if (needed_ == 0) return;
    slices_.resize(tables_.size());
    const bool is_large = bytes_ >= tuning::least_threaded_table_bytes;
    for_each_index(int(tables_.size()), is_large ? threads_ : 1, [&](int triple) {
        if (!shared_.stopped())
            slices_[triple] = tables_[triple]->slice(needed, corner_of(triples_[triple], corner));
    });
    for (const auto& table : tables_) work_ += table->take_work();
}

// The strings with the least left bound nearly as well as all, so only their triples are asked.
int TripleBound::filter(const Batch* places, int size, int* passing) const {
    constexpr int asked = tuning::strings_asked;
    const auto order = [](int& lower, int& higher) {
        const int least = std::min(lower, higher);
        higher = std::max(lower, higher), lower = least;
    };
    int least_rest[batch], worst[asked][batch];
    std::ranges::fill(least_rest, INT32_MAX);
    for (auto& keys : worst) std::ranges::fill(keys, INT32_MAX);
    for (int string = 0; string < std::ssize(strings_); ++string) {
        const int length = strings_[string].length();
        const Batch place = places[string];
        for (int state = 0; state < batch; ++state)
            least_rest[state] = std::min(least_rest[state], length - place[state]);
        if (string >= tabled_) continue;
        for (int state = 0; state < batch; ++state) {
            int rest_and_string = (length - place[state]) << string_bits | string;
#pragma GCC unroll 8
            for (int rank = 0; rank < asked; ++rank) order(worst[rank][state], rest_and_string);
        }
    }
    int count = 0;
    for (int state = 0; state < size; ++state)
        passing[count] = state, count += least_rest[state] >= needed_;
    if (needed_ == 0) return count;

    // A table takes its strings in ascending order.
    for (auto& keys : worst)
        for (int& key : keys) key &= most_tabled - 1;
    for (int end = asked; end > 1; --end)
        for (int rank = 1; rank < end; ++rank)
            for (int state = 0; state < batch; ++state)
                order(worst[rank - 1][state], worst[rank][state]);
    const auto keep_allowed = [&](const int* firsts, const int* seconds, const int* thirds) {
        for (const int state : std::span(passing, std::exchange(count, 0))) {
            const int first = firsts[state], second = seconds[state], third = thirds[state];
            passing[count] = state;
            count += slices_[triple_index(first, second, third)].allows(
                places[first][state], strings_[second].rank_at(places[second][state]),
                places[third][state]);
        }
    };
    for (int third = 2; third < std::min(asked, tabled_); ++third)
        for (int second = 1; second < third; ++second)
            for (int first = 0; first < second; ++first)
                keep_allowed(worst[first], worst[second], worst[third]);
    return count;
}

} // namespace core::lcs
