// Branch and bound over the starts of the second sequence.
//
// The plain LCS bounds each start. Where that is not enough, a whole range of starts is relaxed to
// one window, which holds the ring from the first start to the end of the last one's turn. If the
// variant finds a better solution there that takes more than one turn, the range is halved.
#include "orientations/search.hpp"

#include <queue>

#include "lcs/pairwise/bit_rows.hpp"
#include "orientations/seaweeds.hpp"
#include "parallel.hpp"

namespace core::orientations {
namespace {

// The bands of neighbouring ranges overlap by the letters that a solution skips. Ranges of several
// times that length waste little, and yet most of them miss the best start.
constexpr int starts_per_skipped_letter = 2;
constexpr int least_starts = 2048;
constexpr double least_threaded_cells = 1e8;

// Some starts on one strand. No solution from them beats both `bound` and the best one.
struct Range {
    int bound, strand, first, count;
    auto operator<=>(const Range&) const = default;
};

class StartSearch {
public:
    StartSearch(const Variant& variant, const Input& input, const Settings& settings,
                SharedState& shared)
        : variant_(variant), allowed_(*input.allowed), settings_(settings), shared_(shared),
          rows_(input.sequences[0]), length_(int(input.sequences[1].size())),
          starts_(allowed_.is_ring ? length_ : 1), strands_{&input.sequences[1]} {
        if (!allowed_.other_strand.empty()) strands_.push_back(&allowed_.other_strand);
    }

    void run() {
        // Any good solution narrows the bands in which the starts are bounded.
        solve({shared_.bound(), allowed_.likely_strand, allowed_.likely_start, 1},
              Effort::heuristic);
        if (shared_.done()) return;
        const std::vector<std::vector<int>> bounds = bounds_of_starts();
        if (shared_.stopped()) return;

        std::vector<Range> likeliest;
        for (int strand = 0; strand < std::ssize(bounds); ++strand) {
            const auto top = std::ranges::max_element(bounds[strand]);
            likeliest.push_back({*top, strand, int(top - bounds[strand].begin()), 1});
        }
        std::ranges::sort(likeliest, std::greater());
        shared_.tighten(likeliest[0].bound);
        // A proof may take all the time, so each strand first gets its chance of a solution.
        for (const Range range : likeliest)
            if (range.bound >= shared_.target() && !shared_.done()) solve(range, Effort::heuristic);

        for (int strand = 0; strand < std::ssize(bounds); ++strand)
            open_ranges({0, strand, 0, starts_}, bounds[strand], shared_.bound());
        while (!open_.empty() && open_.top().bound >= shared_.target() && !shared_.done()) {
            const Range range = open_.top();
            shared_.tighten(range.bound);
            open_.pop();
            const auto [bound, overlaps] = solve(range, settings_.effort);
            if (bound < shared_.target()) continue;
            if (!overlaps) { // a limit has ended its search, so it stays open
                open_.push({bound, range.strand, range.first, range.count});
                break;
            }
            const int half = range.count / 2;
            open_ranges({0, range.strand, range.first, half}, bounds[range.strand], bound);
            open_ranges({0, range.strand, range.first + half, range.count - half},
                        bounds[range.strand], bound);
        }
        shared_.tighten(open_.empty() ? 0 : open_.top().bound);
    }

private:
    Sequence window(Range range) const {
        const Sequence& letters = *strands_[range.strand];
        Sequence columns(letters.begin() + range.first, letters.end());
        columns.insert(columns.end(), letters.begin(), letters.end());
        columns.resize(length_ + range.count - 1);
        return columns;
    }

    // By strand and start. The bit-parallel LCS with a range's window rules out most ranges of
    // similar sequences at a fraction of the cost of combing them.
    std::vector<std::vector<int>> bounds_of_starts() const {
        const int target = shared_.target(), skipped = int(rows_.size()) + length_ - 2 * target;
        const int size =
            std::clamp(starts_per_skipped_letter * skipped, least_starts, most_windows);
        std::vector<Range> ranges;
        for (int strand = 0; strand < std::ssize(strands_); ++strand)
            for (int first = 0; first < starts_; first += size)
                ranges.push_back({0, strand, first, std::min(size, starts_ - first)});

        std::vector<std::vector<int>> bounds(strands_.size(), std::vector<int>(starts_));
        const bool is_large = double(rows_.size()) * length_ >= least_threaded_cells;
        std::atomic<std::size_t> taken = 0;
        in_parallel(is_large ? std::min(settings_.threads, int(ranges.size())) : 1, [&](int) {
            for (std::size_t index; (index = taken++) < ranges.size() && !shared_.stopped();) {
                const Range range = ranges[index];
                const Sequence columns = window(range);
                const Diagonals band = Diagonals::holding(target, rows_, columns);
                // It is the LCS if that reaches the target, since it then lies within the band.
                const int longest = BitRows(columns).fill(rows_, band, shared_).length;
                const std::vector<int> own =
                    longest < target || range.count == 1
                        ? std::vector<int>(range.count, std::max(longest, target - 1))
                        : window_bounds(rows_, columns, range.count, target, shared_);
                std::ranges::copy(own, bounds[range.strand].begin() + range.first);
            }
        });
        return bounds;
    }

    // Opens each run of those starts of `all` that may still give a better solution.
    void open_ranges(Range all, const std::vector<int>& bounds, int most) {
        const auto is_open = [target = shared_.target()](int bound) { return bound >= target; };
        const auto end = bounds.begin() + all.first + all.count;
        for (auto first = bounds.begin() + all.first;
             (first = std::find_if(first, end, is_open)) != end;) {
            const auto past = std::find_if_not(first, end, is_open);
            open_.push({std::min(most, *std::max_element(first, past)), all.strand,
                        int(first - bounds.begin()), int(past - first)});
            first = past;
        }
    }

    struct Outcome {
        int bound;
        bool overlaps; // its search ended at a solution that takes more than one turn
    };

    Outcome solve(Range range, Effort effort) {
        const Input relaxed{{rows_, window(range)}, {{}, {}}};
        bool overlaps = false;
        SharedState own(shared_, range.bound, [&](const SharedState& changed) {
            if (changed.length() > shared_.length() &&
                !offer_one_turn(range, matches_of(changed.best()))) {
                overlaps = true;
                own.stop();
            }
        });
        own.look_past(shared_.length());
        own.tighten(variant_.first_bound(relaxed));
        Settings settings = settings_;
        settings.effort = effort;
        if (!own.done()) variant_.search(relaxed, settings, own);
        return {own.bound(), overlaps};
    }

    // Offers as much of a chain in the range's window as lies within one turn; says if all does.
    bool offer_one_turn(Range range, const std::vector<Match>& chain) {
        std::span<const Match> longest;
        for (auto first = chain.begin(), past = first; past != chain.end(); ++first) {
            while (past != chain.end() && past->column - first->column < length_) ++past;
            if (past - first > std::ssize(longest)) longest = {first, past};
        }
        std::vector<Match> solution(longest.begin(), longest.end());
        for (Match& match : solution) {
            const int place = (range.first + match.column) % length_;
            match.column = range.strand == 0 ? place : length_ - 1 - place;
        }
        shared_.offer(positions_of(solution));
        return solution.size() == chain.size();
    }

    const Variant& variant_;
    const AllowedOrientations& allowed_;
    const Settings& settings_;
    SharedState& shared_;
    const Sequence& rows_;
    const int length_, starts_; // of the second sequence
    std::vector<const Sequence*> strands_;
    std::priority_queue<Range> open_;
};

} // namespace

// The variants' first bounds count letters, so they hold for every start.
int first_bound(const Variant& variant, const Input& input) {
    const Input other{{input.sequences[0], input.allowed->other_strand}, input.arcs};
    return std::max(variant.first_bound(input), variant.first_bound(other));
}

void search(const Variant& variant, const Input& input, const Settings& settings,
            SharedState& shared) {
    if (!shared.done()) StartSearch(variant, input, settings, shared).run();
}

} // namespace core::orientations
