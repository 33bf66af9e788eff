// A state that has passed no more of any string than another can do all that the other can, so
// the other may be dropped.
#pragma once

#include "base/sequence.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {

// The first few states of a beam, laid out to be compared with another all at once.
class TopStates {
public:
    void reset(int strings) {
        places_.assign(std::size_t(strings) * tuning::top_states, INT32_MAX);
        size_ = 0;
    }

    void add_if_room(std::span<const int> state) {
        if (size_ == tuning::top_states) return;
        for (std::size_t string = 0; string < state.size(); ++string)
            places_[string * tuning::top_states + size_] = state[string];
        ++size_;
    }

    // The number of one that dominates the state, or -1.
    int dominating(std::span<const int> state) const {
        // A sign bit tells that the state is ahead of that top state in some string.
        int ahead[tuning::top_states] = {}, of_all = -1;
        const int* places = places_.data();
        for (const int place : state) {
#pragma GCC unroll 1 // unrolled, it is not vectorised
            for (int top = 0; top < tuning::top_states; ++top) ahead[top] |= place - places[top];
            places += tuning::top_states;
        }
        for (const int signs : ahead) of_all &= signs;
        if (of_all < 0) return -1;
        return int(std::ranges::find_if(ahead, [](int signs) { return signs >= 0; }) - ahead);
    }

private:
    std::vector<int> places_; // by string and top state
    int size_ = 0;
};

} // namespace core::lcs
