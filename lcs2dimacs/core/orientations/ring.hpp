// The orientations of one sequence: a start on one of its strands. A line is a ring with one start.
#pragma once

#include "variant.hpp"

namespace core::orientations {

// Some starts on one strand. They count on around the ring, past its length. No solution from them
// beats both `bound` and the best one.
struct Range {
    int bound, strand, first, count;
    auto operator<=>(const Range&) const = default;
};

class Ring {
public:
    Ring(const Sequence& letters, const AllowedOrientations& allowed);

    // The letters from the first start to the end of the last one's turn.
    Sequence window(Range range) const;

    // Bounds each start by its plain LCS with `rows`. The functions below need that.
    void bound_starts(const Sequence& rows, int threads, const SharedState& shared);

    // The start with the highest bound on each strand, the better first.
    std::vector<Range> likeliest() const;

    // The runs of starts that may reach the target: of all starts, or of the parts of a range.
    std::vector<Range> open_ranges(int target) const;
    std::vector<Range> open_parts(Range range, int target) const;

    // The longest stretch of some letters that it finds within one turn from a start of the range.
    struct Stretch {
        int first = 0;              // of the letters
        std::vector<int> positions; // in the sequence as it was given
    };
    Stretch stretch_within_turn(std::span<const int> letters, Range range) const;

private:
    void append_open(Range all, int target, std::vector<Range>& open) const;

    const int length_, starts_;
    std::vector<const Sequence*> strands_;
    std::vector<std::vector<int>> bounds_; // by strand and start
    std::vector<int> best_starts_;         // by strand
};

} // namespace core::orientations
