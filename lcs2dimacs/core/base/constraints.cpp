#include "base/constraints.hpp"

#include "base/parts.hpp"

namespace core {
namespace {

// The ends take as much of the pattern as they can, which leaves the least to the middle.
Sequence rest_between(const Sequence& pattern, Part before, Part after) {
    const auto begin = pattern.begin() + count_fitting(pattern, before);
    auto end = pattern.end();
    for (auto letter = after.rbegin(); letter != after.rend() && end != begin; ++letter)
        end -= *letter == end[-1];
    return {begin, end};
}

} // namespace

bool Constraints::patterns_allow(Part letters) const {
    const auto is_held = [&](Part pattern) { return holds(letters, pattern); };
    return std::ranges::all_of(contained, is_held) && std::ranges::none_of(avoided, is_held);
}

bool Constraints::is_plainly_impossible(const std::vector<Sequence>& strings) const {
    return std::ranges::any_of(contained, [&](Part pattern) {
        return !all_hold(strings, pattern) ||
               std::ranges::any_of(avoided, [&](Part other) { return holds(pattern, other); });
    });
}

Constraints Constraints::binding_on(const std::vector<Sequence>& strings) const {
    Constraints binding{contained, avoided, {}};
    std::erase_if(binding.avoided, [&](Part pattern) { return !all_hold(strings, pattern); });
    for (const std::vector<int>& limits : gaps)
        for (int position = 0; position < std::ssize(limits) && binding.gaps.empty(); ++position)
            if (limits[position] < position - 1) binding.gaps = gaps;
    return binding;
}

Constraints Constraints::reversed_patterns() const {
    return {reversed(contained), reversed(avoided), {}};
}

Constraints Constraints::patterns_between(Part before, Part after) const {
    Constraints rests;
    for (const Sequence& pattern : contained)
        if (Sequence rest = rest_between(pattern, before, after); !rest.empty())
            rests.contained.push_back(std::move(rest));
    for (const Sequence& pattern : avoided)
        rests.avoided.push_back(rest_between(pattern, before, after));
    return rests;
}

} // namespace core
