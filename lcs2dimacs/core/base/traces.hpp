// The matches of a layer's states, as a tree: states share the beginning that they have in common.
#pragma once

#include <functional>

#include "base/sequence.hpp"

namespace core {

class Traces {
public:
    static constexpr int none = -1;

    explicit Traces(int sequences) : size_(sequences) {}

    // Returns the number of a new match, which has `before` matches before it.
    int add(int previous, std::span<const int> skipped, int before) {
        for (const int letters : skipped) positions_.push_back(letters + before);
        previous_.push_back(previous);
        return int(previous_.size()) - 1;
    }

    Positions matches(int last) const {
        Positions matches;
        for (; last != none; last = previous_[last])
            for (std::size_t sequence = size_; sequence-- > 0;)
                matches.push_back(positions_[last * size_ + sequence]);
        std::ranges::reverse(matches);
        return matches;
    }

    // Now and then, drops the matches that no state leads back to, and renumbers the others.
    template <class State> void keep_those_of(std::vector<State>& states, const auto& last) {
        if (previous_.size() < 2 * kept_ + least_dropped) return;
        std::vector<int> numbers(previous_.size(), none);
        for (const State& state : states)
            for (int trace = std::invoke(last, state); trace != none && numbers[trace] == none;
                 trace = previous_[trace])
                numbers[trace] = 0;
        const auto renumbered = [&](int trace) { return trace == none ? none : numbers[trace]; };
        kept_ = 0;
        for (std::size_t trace = 0; trace < numbers.size(); ++trace) {
            if (numbers[trace] == none) continue;
            for (std::size_t sequence = 0; sequence < size_; ++sequence)
                positions_[kept_ * size_ + sequence] = positions_[trace * size_ + sequence];
            previous_[kept_] = renumbered(previous_[trace]);
            numbers[trace] = int(kept_++);
        }
        previous_.resize(kept_), positions_.resize(kept_ * size_);
        for (State& state : states) std::invoke(last, state) = renumbered(std::invoke(last, state));
    }

private:
    static constexpr std::size_t least_dropped = 4096;

    const std::size_t size_;
    std::vector<int> previous_;
    Positions positions_;
    std::size_t kept_ = 0;
};

} // namespace core
