// The solution that the threads work on. Unlike the scoreboard's, it also moves to equal ones.
#pragma once

#include <mutex>

#include "scoreboard.hpp"

namespace core::lcs {

// Some letters of the solution, and the part of each string that the others leave for them.
struct Window {
    Sequence letters;
    std::vector<int> begins, ends;
};

class Incumbent {
public:
    // It starts from the board's best, and tells the board of each longer one.
    // Windows are of the `essential` sequences, and the board's positions of them all.
    Incumbent(const std::vector<Sequence>& all, const std::vector<Sequence>& essential,
              Scoreboard& board);

    Sequence letters() const;

    // The letters from `first` up to `end`, of those that there are.
    Window window(int first, int end) const;

    // Takes a common subsequence, if it is no shorter.
    void offer(const Sequence& letters);

    // Takes a common subsequence of the strings before `ends`, with as much of the solution as fits
    // around it, if that is no shorter. The solution may have changed since the window was taken.
    void splice(const Sequence& letters, const std::vector<int>& ends);

private:
    void replace(int first, int end, const Sequence& letters);
    void publish() const;

    const std::vector<Sequence>&all_, &sequences_;
    Scoreboard& board_;
    mutable std::mutex mutex_;
    Sequence letters_;
    std::vector<std::vector<int>> earliest_, latest_; // by string: where each letter can stand
};

} // namespace core::lcs
