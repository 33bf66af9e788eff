// The contours of two strings, after Hirschberg: for a number of letters and a place in the first,
// the least place in the second up to which they share that many.
#pragma once

#include "base/shared_state.hpp"
#include "lcs/exact/occurrences.hpp"

namespace core::lcs {

class Contours {
public:
    // A common subsequence of `target` letters skips few of the first string, so a contour holds
    // only the places that such a one can have.
    Contours(const Occurrences& first, const Occurrences& second, int target,
             const SharedState& shared)
        : width_(std::max(first.length() - target, 0) + 1),
          stride_(1 + width_ / tuning::places_per_contour) {
        std::vector<Place> contour(width_);
        places_ = contour;
        for (int letters = 1; letters <= target && !shared.stopped(); ++letters) {
            auto least = Place(second.length() + 1);
            for (int skipped = 0; skipped < width_; ++skipped) {
                if (const int place = letters + skipped; place <= first.length())
                    least = std::min(least,
                                     second.finder(first.letter_at(place)).after(contour[skipped]));
                contour[skipped] = least;
            }
            if (letters % stride_ == 0)
                places_.insert(places_.end(), contour.begin(), contour.end());
        }
    }

    struct Contour {
        const Place* places;
        int letters, width;

        // No common subsequence of the target's length has that many letters by an earlier place.
        int operator[](int place) const {
            return place < letters ? INT32_MAX : places[std::min(place - letters, width - 1)];
        }
    };
    // Only some contours are kept. One for fewer letters has no later places, so it can stand in.
    Contour of(int letters) const {
        const int kept = std::clamp(letters / stride_, 0, int(places_.size() / width_) - 1);
        return {&places_[std::size_t(kept) * width_], kept * stride_, width_};
    }

    double work() const { return tuning::work_of_contour_place * stride_ * double(places_.size()); }
    double bytes() const { return sizeof(Place) * double(places_.size()); }

private:
    int width_, stride_;
    std::vector<Place> places_; // by contour, and by the letters of the first string that it skips
};

} // namespace core::lcs
