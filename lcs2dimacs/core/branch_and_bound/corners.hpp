// Finds where to cut the regions of a batch. No chain has both a match above and right of a
// corner, and one below and left of it; so each part may drop one of those two sides.
#pragma once

#include <cmath>

#include "branch_and_bound/batch.hpp"
#include "branch_and_bound/tuning.hpp"

namespace core::branch_and_bound {

template <class Shape> struct Corners {
    typename Shape::Integers first_below{}; // a place in the batch, which begins a row
    typename Shape::Integers first_right{}; // a column's rank
    typename Shape::Floats score{};         // the product of the two sides' masses; 0 if none
};

// Holds the scratch space of one thread.
template <class Shape> class CornerFinder {
public:
    using Integers = typename Shape::Integers;

    // Both sides should hold much of the mass, which is 0 for just the dead matches.
    Corners<Shape> find(const Batch& batch, const std::vector<Integers>& mass) {
        const int count = batch.size(), shift = coarseness(batch);
        const int bands = (batch.columns >> shift) + 1;
        above_.assign(bands, {});
        below_.assign(bands, {});
        for (int place = 0; place < count; ++place)
            add(below_[batch.ranks[place] >> shift], mass[place], 1);

        Corners<Shape> best;
        int last = 0; // the last band with a match above
        for (int place = 0;;) {
            for (int rows = 0; place < count && rows < 1 << shift;) {
                const int band = batch.ranks[place] >> shift;
                add(above_[band], mass[place], 1);
                add(below_[band], mass[place], -1);
                last = std::max(last, band);
                ++place;
                rows += begins_row(batch, place);
            }
            if (place == count) return best;
            const int first = leftmost_from_[place] >> shift;
            Integers right{}, left{};
            for (int band = first; band <= last; ++band) add(right, above_[band], 1);
            for (int band = first; band < last; ++band) {
                add(right, above_[band], -1);
                add(left, below_[band], 1);
                for (int lane = 0; lane < Shape::lanes; ++lane) {
                    const float score = float(left[lane]) * float(right[lane]);
                    const bool better = score > best.score[lane];
                    best.score[lane] = better ? score : best.score[lane];
                    best.first_below[lane] = better ? place : best.first_below[lane];
                    best.first_right[lane] = better ? (band + 1) << shift : best.first_right[lane];
                }
            }
        }
    }

private:
    static void add(Integers& __restrict sum, const Integers& __restrict more, int sign) {
        for (int lane = 0; lane < Shape::lanes; ++lane) sum[lane] += sign * more[lane];
    }

    static bool begins_row(const Batch& batch, int place) {
        return place == batch.size() || batch.matches[place].row != batch.matches[place - 1].row;
    }

    // Corners are tried at every 2^shift-th row and column, so that their number stays in bounds.
    int coarseness(const Batch& batch) {
        const int count = batch.size();
        leftmost_from_.resize(count);
        for (int place = count - 1, leftmost = batch.columns; place >= 0; --place)
            leftmost_from_[place] = leftmost = std::min(leftmost, batch.ranks[place]);
        std::int64_t corners = 0;
        for (int place = 1, rightmost = 0; place < count; ++place) {
            rightmost = std::max(rightmost, batch.ranks[place - 1]);
            corners += begins_row(batch, place) * std::max(0, rightmost - leftmost_from_[place]);
        }
        const std::int64_t allowed =
            Shape::lanes == 1 ? tuning::single_corners_per_match : tuning::corners_per_match;
        int shift = 0;
        while (corners >> 2 * shift > allowed * count) ++shift;
        return shift;
    }

    std::vector<Integers> above_, below_; // by band of columns
    std::vector<int> leftmost_from_;
};

} // namespace core::branch_and_bound
