// Large-neighbourhood search under limits on gaps. A step costs its window, not the whole input.
//
// The matches on the two sides of a window become letters of their own, which its solution must
// contain. That makes the window a small instance of the same problem, for the same search.
#pragma once

#include <optional>

#include "base/constraints.hpp"
#include "base/parts.hpp"
#include "common/random.hpp"
#include "pairwise/windows.hpp"

namespace core::lcs {

// Belongs to one thread.
class GapWindows {
public:
    GapWindows(const std::vector<Sequence>& strings, const Constraints& constraints,
               std::size_t memory, std::uint64_t seed, SharedState& shared);

    // Mends a common subsequence where it breaks a limit, cuts it where that fails, and offers the
    // longest piece. These two return their work.
    double repair(const Sequence& letters);
    double improve_any_window();

private:
    int length(const Positions& matches) const { return int(matches.size() / strings_.size()); }
    Part match(const Positions& matches, int index) const;
    Sequence letters_of(const Positions& matches, int first, int end) const;
    bool may_follow(Part earlier, Part later) const;
    Positions longest_piece(const Positions& plain, double most_work);
    std::optional<Positions> solve_between(Part left, Part right, int reach, int to_beat,
                                           const Constraints& patterns);
    void offer(Positions matches);

    const std::vector<Sequence>& strings_;
    const Constraints& constraints_;
    const std::size_t memory_;
    SharedState& shared_;
    Random random_;
    const int alphabet_;
    WindowLetters numbers_;
    Positions best_;
    bool may_grow_[2] = {true, true}; // at its beginning, and at its end
    double work_ = 0;
};

} // namespace core::lcs
