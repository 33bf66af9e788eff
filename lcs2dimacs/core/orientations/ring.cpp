#include "orientations/ring.hpp"

#include "base/parallel.hpp"
#include "orientations/seaweeds.hpp"
#include "pairwise/bit_rows.hpp"

namespace core::orientations {
namespace {

// The bands of neighbouring ranges overlap by the letters that a solution skips. Ranges of several
// times that length waste little, and yet most of them miss the best start.
constexpr int starts_per_skipped_letter = 2;
constexpr int least_starts = 2048;
constexpr double least_threaded_cells = 1e8;

} // namespace

Ring::Ring(const Sequence& letters, const AllowedOrientations& allowed)
    : length_(int(letters.size())), starts_(allowed.is_ring ? length_ : 1), strands_{&letters} {
    if (!allowed.other_strand.empty()) strands_.push_back(&allowed.other_strand);
}

Sequence Ring::window(Range range) const {
    const Sequence& letters = *strands_[range.strand];
    Sequence columns(letters.begin() + range.first % starts_, letters.end());
    const std::size_t size = length_ + range.count - 1;
    while (columns.size() < size) columns.insert(columns.end(), letters.begin(), letters.end());
    columns.resize(size);
    return columns;
}

// The bit-parallel LCS with a range's window rules out most ranges of similar sequences at a
// fraction of the cost of combing them.
void Ring::bound_starts(const Sequence& rows, int threads, const SharedState& shared) {
    const int target = shared.target(), skipped = int(rows.size()) + length_ - 2 * target;
    const int size = std::clamp(starts_per_skipped_letter * skipped, least_starts, most_windows);
    std::vector<Range> ranges;
    for (int strand = 0; strand < std::ssize(strands_); ++strand)
        for (int first = 0; first < starts_; first += size)
            ranges.push_back({0, strand, first, std::min(size, starts_ - first)});

    bounds_.assign(strands_.size(), std::vector<int>(starts_));
    const bool is_large = double(rows.size()) * length_ >= least_threaded_cells;
    std::atomic<std::size_t> taken = 0;
    in_parallel(is_large ? std::min(threads, int(ranges.size())) : 1, [&](int) {
        for (std::size_t index; (index = taken++) < ranges.size() && !shared.stopped();) {
            const Range range = ranges[index];
            const Sequence columns = window(range);
            const Diagonals band = Diagonals::holding(target, rows, columns);
            // It is the LCS if that reaches the target, since it then lies within the band.
            const int longest = BitRows(columns).fill(rows, band, shared).length;
            const std::vector<int> start_bounds =
                longest < target || range.count == 1
                    ? std::vector<int>(range.count, std::max(longest, target - 1))
                    : window_bounds(rows, columns, range.count, target, shared);
            std::ranges::copy(start_bounds, bounds_[range.strand].begin() + range.first);
        }
    });
    for (const std::vector<int>& bounds : bounds_)
        best_starts_.push_back(int(std::ranges::max_element(bounds) - bounds.begin()));
}

std::vector<Range> Ring::likeliest() const {
    std::vector<Range> likeliest;
    for (int strand = 0; const int start : best_starts_)
        likeliest.push_back({bounds_[strand][start], strand, start, 1}), ++strand;
    std::ranges::sort(likeliest, std::greater());
    return likeliest;
}

void Ring::append_open(Range all, int target, std::vector<Range>& open) const {
    bool is_in_run = false;
    for (int start = all.first; start < all.first + all.count; ++start) {
        const int bound = std::min(all.bound, bounds_[all.strand][start % starts_]);
        if (bound >= target && !is_in_run) open.push_back({bound, all.strand, start, 0});
        if (!(is_in_run = bound >= target)) continue;
        open.back().bound = std::max(open.back().bound, bound), ++open.back().count;
    }
}

// The ranges begin opposite the best start, so that no run around that start is cut in two.
std::vector<Range> Ring::open_ranges(int target) const {
    std::vector<Range> open;
    for (int strand = 0; const int start : best_starts_)
        append_open({INT32_MAX, strand++, start + starts_ - starts_ / 2, starts_}, target, open);
    return open;
}

// A cut at the best start would leave two halves that are as good as each other, and their numbers
// would multiply over the sequences. So a range that holds it loses only its two ends.
std::vector<Range> Ring::open_parts(Range range, int target) const {
    const int end = range.first + range.count, best = best_starts_[range.strand] + starts_;
    std::vector<int> cuts{range.first, range.first + range.count / 2, end};
    if (range.first <= best && best < end)
        cuts = {range.first, (range.first + best + 1) / 2, (best + end + 1) / 2, end};
    std::vector<Range> open;
    for (std::size_t part = 0; part + 1 < cuts.size(); ++part)
        append_open({range.bound, range.strand, cuts[part], cuts[part + 1] - cuts[part]}, target,
                    open);
    return open;
}

// The letters that fit the window end as early as they can, and then begin as late.
Ring::Stretch Ring::stretch_within_turn(std::span<const int> letters, Range range) const {
    const Sequence columns = window(range);
    std::vector<int> places;
    for (int place = 0; place < std::ssize(columns) && places.size() < letters.size(); ++place)
        if (columns[place] == letters[places.size()]) places.push_back(place);
    for (int index = int(places.size()) - 2; index >= 0; --index)
        for (places[index] = places[index + 1] - 1; columns[places[index]] != letters[index];)
            --places[index];
    std::span<const int> longest(places.data(), 0);
    for (auto first = places.begin(), past = first; past != places.end(); ++first) {
        while (past != places.end() && *past - *first < length_) ++past;
        if (past - first > std::ssize(longest)) longest = {first, past};
    }
    Stretch stretch{int(longest.data() - places.data()), {}};
    for (const int column : longest) {
        const int place = (range.first % starts_ + column) % length_;
        stretch.positions.push_back(range.strand == 0 ? place : length_ - 1 - place);
    }
    return stretch;
}

} // namespace core::orientations
