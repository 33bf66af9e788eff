#include "lcs/beam/incumbent.hpp"

#include <utility>

#include "base/parts.hpp"

namespace core::lcs {
namespace {

// Makes room for `size` values in place of those from `first` up to `end`.
void resize_part(std::vector<int>& values, int first, int end, int size) {
    values.erase(values.begin() + first + std::min(size, end - first), values.begin() + end);
    values.insert(values.begin() + first, std::max(0, size - (end - first)), 0);
}

int count_below(const std::vector<int>& positions, int limit) {
    return int(std::ranges::lower_bound(positions, limit) - positions.begin());
}

} // namespace

Incumbent::Incumbent(const std::vector<Sequence>& all, const std::vector<Sequence>& distinct,
                     const Constraints& constraints, SharedState& shared)
    : all_(all), sequences_(distinct), constraints_(constraints), shared_(shared),
      earliest_(distinct.size()), latest_(distinct.size()) {
    if (!constraints.gaps.empty()) gaps_.emplace(all, constraints.gaps);
    if (!gaps_) offer(letters());
}

// Under limits on gaps, windows give their solutions to the shared state alone.
Sequence Incumbent::letters() const {
    const std::lock_guard lock(mutex_);
    if (std::ssize(letters_) >= shared_.length()) return letters_;
    const Positions best = shared_.best();
    Sequence letters;
    for (std::size_t index = 0; index < best.size(); index += all_.size())
        letters.push_back(all_[0][best[index]]);
    return letters;
}

Window Incumbent::window(int first, int end) const {
    const std::lock_guard lock(mutex_);
    const int length = int(letters_.size());
    end = std::clamp(end, 0, length), first = std::clamp(first, 0, end);
    Window window{{letters_.begin() + first, letters_.begin() + end}, {}, {}};
    for (std::size_t string = 0; string < sequences_.size(); ++string) {
        window.begins.push_back(first > 0 ? earliest_[string][first - 1] + 1 : 0);
        window.ends.push_back(end < length ? latest_[string][end] : int(sequences_[string].size()));
    }
    if (!constraints_.empty()) {
        window.before.assign(letters_.begin(), letters_.begin() + first);
        window.after.assign(letters_.begin() + end, letters_.end());
        window.patterns = constraints_.patterns_between(window.before, window.after);
    }
    return window;
}

void Incumbent::offer(const Sequence& letters) {
    if (std::ssize(letters) < shared_.length() || !constraints_.patterns_allow(letters)) return;
    const Positions embedded = gaps_ ? gaps_->embed(letters, shared_) : Positions();
    if (gaps_ && embedded.empty() && shared_.stopped() && letters.size() > gaps_->few_letters())
        return offer({letters.begin(), letters.begin() + gaps_->few_letters()});
    const std::lock_guard lock(mutex_);
    if (letters.size() < letters_.size() || (gaps_ && embedded.empty())) return;
    if (gaps_) return letters_ = letters, shared_.offer(embedded);
    // Only the letters between those that are the same need placing.
    const auto first = std::ranges::mismatch(letters_, letters).in1 - letters_.begin();
    const auto same =
        std::mismatch(letters_.rbegin(), letters_.rend() - first, letters.rbegin()).first -
        letters_.rbegin();
    replace(int(first), int(letters_.size() - same),
            {letters.begin() + first, letters.end() - same});
}

void Incumbent::offer_if_common(const Sequence& letters) {
    if (std::ssize(letters) > shared_.length() && all_hold(sequences_, letters)) offer(letters);
}

double Incumbent::splice(const Sequence& letters, const Window& window) {
    // Constraints span the whole solution, so the letters go only with those that they were found
    // for.
    if (!constraints_.empty()) {
        Sequence whole = window.before;
        for (const Sequence* part : {&letters, &window.after})
            whole.insert(whole.end(), part->begin(), part->end());
        offer(whole);
        return double(whole.size());
    }
    const std::lock_guard lock(mutex_);
    int first = int(letters_.size()), end = 0;
    for (std::size_t string = 0; string < sequences_.size(); ++string) {
        int place = window.ends[string];
        for (auto letter = letters.rbegin(); letter != letters.rend();)
            letter += sequences_[string][--place] == *letter;
        first = std::min(first, count_below(earliest_[string], place));
    }
    for (std::size_t string = 0; string < sequences_.size(); ++string) {
        int place = first > 0 ? earliest_[string][first - 1] + 1 : 0;
        for (auto letter = letters.begin(); letter != letters.end();)
            letter += sequences_[string][place++] == *letter;
        end = std::max(end, count_below(latest_[string], place));
    }
    // Where the two sides overlap, letters stand twice.
    Sequence middle = letters;
    if (end < first) middle.insert(middle.end(), letters_.begin() + end, letters_.begin() + first);
    if (std::ssize(middle) >= end - first) replace(first, std::max(first, end), middle);
    return 0;
}

void Incumbent::replace(int first, int end, const Sequence& letters) {
    const int size = int(letters.size());
    resize_part(letters_, first, end, size);
    std::ranges::copy(letters, letters_.begin() + first);
    const int length = int(letters_.size());
    // Beyond the new letters, one that keeps its position keeps those of all that follow.
    for (std::size_t string = 0; string < sequences_.size(); ++string) {
        const Sequence& sequence = sequences_[string];
        std::vector<int>&earliest = earliest_[string], &latest = latest_[string];
        resize_part(earliest, first, end, size), resize_part(latest, first, end, size);
        for (int index = first, place = first > 0 ? earliest[first - 1] : -1; index < length;
             ++index) {
            while (sequence[++place] != letters_[index]) {
            }
            if (std::exchange(earliest[index], place) == place && index >= first + size) break;
        }
        int place = first + size < length ? latest[first + size] : int(sequence.size());
        for (int index = first + size - 1; index >= 0; --index) {
            while (sequence[--place] != letters_[index]) {
            }
            if (std::exchange(latest[index], place) == place && index < first) break;
        }
    }
    if (length > shared_.length()) shared_.offer(leftmost_matches(letters_, all_));
}

} // namespace core::lcs
