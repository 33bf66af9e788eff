// Shares work between two uses of dominant points: a proof for all the strings, and a descent of
// the bound, which needs only a few of them.
#pragma once

#include "lcs/bounds/bounds.hpp"
#include "lcs/exact/dominant_points.hpp"

namespace core::lcs {

class ExactSearch {
public:
    ExactSearch(const std::vector<Sequence>& sequences, const Constraints& constraints,
                const Settings& settings, const Bounds& bounds, Incumbent& incumbent,
                SharedState& shared);

    bool is_open() const { return proof_.is_open || descent_.is_open; }

    // Takes its share for so much other work, but at most `most_work`. Returns what it has done.
    double advance(double other_work, double most_work);

private:
    struct Attempt {
        bool is_open = false;
        double credit = 0; // the other work that it has not yet had its share of
        std::optional<DominantPoints> search = {};
    };

    bool step(Attempt& attempt, double least_share);
    void advance_descent();
    void plan_descent();
    void add_member();
    void find_common();
    void spend_on_descent(double work);

    const std::vector<Sequence>& sequences_;
    const Constraints& constraints_;
    const Settings& settings_;
    const Bounds& bounds_;
    Incumbent& incumbent_;
    SharedState& shared_;
    double other_work_ = 0, work_ = 0, most_work_ = 0;
    Attempt proof_, descent_;

    // These members describe the descent.
    std::vector<int> members_;    // the strings that it compares, ascending
    Sequence common_;             // the longest of their solutions that is known
    bool keeps_patterns_ = false; // which it does only after it has solved all strings without
    int first_bound_ = 0;
    double distance_ = tuning::first_distance; // of its next target below the first bound
};

} // namespace core::lcs
