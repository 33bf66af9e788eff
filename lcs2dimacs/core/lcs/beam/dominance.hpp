// A state that has passed no more of any string than another can do all that the other can, so
// the other may be dropped.
#pragma once

#include <numeric>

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

// Finds all the dominated ones among distinct states of three or four strings.
//
// In lexicographic order, a state is dominated if an earlier one is no further in the other
// strings. A Fenwick tree over the middle ones, of minima in the last, answers that.
class ParetoFront {
public:
    static constexpr int most_strings = 4;

    // Says that none is, if the states lie too far apart for the tree to be worth its cells.
    const std::vector<char>& dominated(std::span<const int> states, int strings) {
        const int size = int(states.size()) / strings;
        dominated_.assign(size, false);
        if (size == 0) return dominated_;
        int lowest[most_strings] = {}, spread[most_strings] = {};
        for (int string = 0; string < strings; ++string) {
            int low = INT32_MAX, high = 0;
            for (std::size_t index = string; index < states.size(); index += strings)
                low = std::min(low, states[index]), high = std::max(high, states[index]);
            lowest[string] = low, spread[string] = high - low + 1;
        }
        const int rows = spread[1], columns = strings == most_strings ? spread[2] : 1;
        if (std::int64_t{rows} * columns > cells_per_state * std::int64_t{size}) return dominated_;
        sort(states, strings, lowest, spread);
        tree_.assign(std::size_t(rows) * columns, INT32_MAX);
        for (const int index : order_) {
            const int* const state = &states[std::size_t(index) * strings];
            const int row = state[1] - lowest[1], column = columns > 1 ? state[2] - lowest[2] : 0;
            const int last = state[strings - 1];
            int least = INT32_MAX;
            for (int up = row; up >= 0 && least > last; up = (up & (up + 1)) - 1)
                for (int left = column; left >= 0; left = (left & (left + 1)) - 1)
                    least = std::min(least, tree_[std::size_t(up) * columns + left]);
            if ((dominated_[index] = least <= last)) continue;
            for (int down = row; down < rows; down |= down + 1)
                for (int right = column; right < columns; right |= right + 1) {
                    int& cell = tree_[std::size_t(down) * columns + right];
                    if (cell <= last) break; // the later cells cover this one
                    cell = last;
                }
        }
        return dominated_;
    }

private:
    static constexpr int cells_per_state = 64;

    // This is a counting sort, from the last string to the first.
    void sort(std::span<const int> states, int strings, const int* lowest, const int* spread) {
        order_.resize(dominated_.size()), spare_.resize(order_.size());
        std::iota(order_.begin(), order_.end(), 0);
        for (int string = strings - 1; string >= 0; --string, order_.swap(spare_)) {
            const auto key = [&](std::size_t index) {
                return states[index * strings + string] - lowest[string];
            };
            next_.assign(spread[string], 0);
            for (std::size_t index = 0; index < order_.size(); ++index) ++next_[key(index)];
            std::exclusive_scan(next_.begin(), next_.end(), next_.begin(), 0);
            for (const int index : order_) spare_[next_[key(index)]++] = index;
        }
    }

    std::vector<char> dominated_;
    std::vector<int> order_, spare_, next_, tree_;
};

} // namespace core::lcs
