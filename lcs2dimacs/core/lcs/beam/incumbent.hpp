// The solution that the threads work on. Unlike the shared state's, it also moves to equal ones.
#pragma once

#include <mutex>
#include <optional>

#include "base/constraints.hpp"
#include "base/shared_state.hpp"
#include "lcs/constraints/gaps.hpp"

namespace core::lcs {

// Some letters of the solution, and the part of each string that the others leave for them.
struct Window {
    Sequence letters;
    std::vector<int> begins, ends;
    // Under patterns, a window also knows the letters on each side, and what they leave of the
    // patterns.
    Sequence before = {}, after = {};
    Constraints patterns = {};
};

class Incumbent {
public:
    // The incumbent starts from the shared state's best, and tells the shared state of each longer
    // one. Windows are cut from the `distinct` sequences, but the shared state has positions in
    // `all`.
    Incumbent(const std::vector<Sequence>& all, const std::vector<Sequence>& distinct,
              const Constraints& constraints, SharedState& shared);

    Sequence letters() const;
    const Gaps* gaps() const { return gaps_ ? &*gaps_ : nullptr; }

    // The letters from `first` up to `end`, of those that there are. Limits on gaps have windows of
    // their own.
    Window window(int first, int end) const;

    // Takes a common subsequence, if it is no shorter and keeps the constraints.
    void offer(const Sequence& letters);
    // The same for a solution of some of the strings, which the others may lack.
    void offer_if_common(const Sequence& letters);

    // Takes other letters for a window, with as much of the solution as fits around them, if that
    // is no shorter. The solution may have changed since the window was taken. Returns its work.
    double splice(const Sequence& letters, const Window& window);

private:
    void replace(int first, int end, const Sequence& letters);

    const std::vector<Sequence>&all_, &sequences_;
    const Constraints& constraints_;
    std::optional<Gaps> gaps_;
    SharedState& shared_;
    mutable std::mutex mutex_;
    Sequence letters_;
    std::vector<std::vector<int>> earliest_, latest_; // by string: where each letter can stand
};

} // namespace core::lcs
