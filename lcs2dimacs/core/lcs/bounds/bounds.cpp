#include "lcs/bounds/bounds.hpp"

#include "base/parts.hpp"
#include "lcs/exact/dominant_points.hpp"
#include "lcs/tuning.hpp"
#include "pairwise/pair.hpp"

namespace core::lcs {
namespace {

std::vector<int> ascending(std::vector<int> strings) {
    std::ranges::sort(strings);
    return strings;
}

} // namespace

Bounds::Bounds(const std::vector<Sequence>& sequences, std::size_t memory, Incumbent& incumbent,
               SharedState& shared)
    : sequences_(sequences), memory_(memory), incumbent_(incumbent), shared_(shared),
      scanned_(sequences.size()) {
    for (const Sequence& sequence : sequences) least_shared_.push_back(int(sequence.size()));
}

void Bounds::advance(double work) {
    for (balance_ += work; !shared_.done() && step();) {
    }
}

bool Bounds::pay(double work) {
    if (balance_ <= 0 || work > balance_ + tuning::bound_credit) return false;
    balance_ -= work;
    return true;
}

void Bounds::tighten(int length, std::vector<int> strings) {
    shared_.tighten(length);
    if (length >= least_) return;
    least_ = length, least_alike_ = ascending(std::move(strings));
}

bool Bounds::step() {
    if (!scan_) return begin_scan();
    Scan& scan = *scan_;
    if (scan.next == std::ssize(sequences_)) {
        if (scan.first == scan.second)
            end_scan_of_string();
        else if (!end_scan_of_pair())
            return false;
        scan_.reset();
        return true;
    }
    if (is_due(scan.next)) {
        const Sequence& other = sequences_[scan.next];
        if (!pay(words_of_table(scan.probe, other, shared_.length()))) return false;
        const std::optional<int> length = longest_length(scan.probe, other, shared_);
        if (!length) return false;
        if (scan.first == scan.second) tighten(*length, {scan.first, scan.next});
        scan.shared.emplace_back(*length, scan.next);
    }
    ++scan.next;
    return true;
}

bool Bounds::is_due(int string) const {
    if (string == scan_->first || string == scan_->second) return false;
    if (scan_->first == scan_->second) return !scanned_[string];
    return !triples_.contains(ascending({scan_->first, scan_->second, string}));
}

bool Bounds::begin_scan() {
    int string = -1;
    for (int other = 0; other < std::ssize(sequences_); ++other)
        if (!scanned_[other] && (string < 0 || least_shared_[other] < least_shared_[string]))
            string = other;
    if (!pairs_.empty() && (is_turn_of_pair_ || string < 0)) {
        const auto [length, first, second] = *pairs_.begin();
        const Sequence &rows = sequences_[first], &columns = sequences_[second];
        if (!pay(2 * words_of_table(rows, columns, length))) return false;
        pairs_.erase(pairs_.begin());
        scan_ = {first, second, letters_of(longest_common(rows, columns, shared_), rows)};
    } else if (string >= 0 && pay(double(sequences_.size()))) {
        scan_ = {string, string, sequences_[string]};
    }
    if (scan_) is_turn_of_pair_ = scan_->first == scan_->second;
    return scan_.has_value();
}

void Bounds::end_scan_of_string() {
    scanned_[scan_->first] = true;
    std::ranges::sort(scan_->shared);
    for (int rank = 0; const auto& [length, other] : scan_->shared) {
        least_shared_[other] = std::min(least_shared_[other], length);
        if (rank++ < tuning::partners_kept) pairs_.insert({length, scan_->first, other});
    }
}

bool Bounds::end_scan_of_pair() {
    if (scan_->shared.empty()) return true;
    const auto [shared, third] = std::ranges::min(scan_->shared);
    // The three have at least this many letters in common, so it is a bound if no more are found.
    const int floor = std::max(shared, shared_.length());
    if (floor >= shared_.bound()) return true;
    const std::vector<int> triple = ascending({scan_->first, scan_->second, third});
    std::vector<Sequence> members = sequences_at(triple, sequences_);
    if (!DominantPoints::takes(members, {})) return true;
    DominantPoints search(std::move(members), {}, floor + 1, double(memory_), 1, shared_);
    if (search.next_work() == 0) return true; // its table does not fit
    if (!pay(search.next_work())) return false;
    triples_.insert(triple);
    try {
        for (balance_ += search.next_work(); !search.has_ended() && !shared_.stopped();)
            balance_ -= search.advance();
        if (shared_.stopped()) return true;
        incumbent_.offer_if_common(search.longest());
        tighten(search.bound(), triple);
        shared_.count_nodes(1);
    } catch (const TooLarge&) {
    }
    return true;
}

} // namespace core::lcs
