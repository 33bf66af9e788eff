#include "lcs/constraints/repair.hpp"

#include "base/parts.hpp"

namespace core::lcs {
namespace {

// A longest subsequence of the letters that avoids the pattern's first 64, and so the pattern.
Sequence avoiding(const Sequence& letters, Part pattern) {
    const int states = int(std::min<std::size_t>(pattern.size(), 64));
    std::vector<int> longest(states, INT32_MIN); // by how much of the pattern it holds
    longest[0] = 0;
    std::vector<std::uint64_t> entered(letters.size()); // the states that each letter led into
    for (std::size_t place = 0; place < letters.size(); ++place)
        for (int held = states - 1; held >= 0; --held)
            if (letters[place] != pattern[held]) {
                ++longest[held];
            } else if (held + 1 < states && longest[held] >= longest[held + 1]) {
                longest[held + 1] = longest[held] + 1;
                entered[place] |= std::uint64_t{1} << (held + 1);
            }
    Sequence kept;
    auto held = std::ranges::max_element(longest) - longest.begin();
    for (std::size_t place = letters.size(); place-- > 0;) {
        const bool has_entered = entered[place] >> held & 1;
        if (has_entered || letters[place] != pattern[held]) kept.push_back(letters[place]);
        held -= has_entered;
    }
    std::ranges::reverse(kept);
    return kept;
}

// A long beginning of the letters after which there is still room for what the patterns lack.
Sequence containing(const Sequence& letters, const Constraints& constraints,
                    const std::vector<Sequence>& strings) {
    const auto completed = [&](std::size_t count) {
        Sequence candidate(letters.begin(), letters.begin() + count);
        for (const Sequence& pattern : constraints.contained)
            candidate.insert(candidate.end(), pattern.begin() + count_fitting(pattern, candidate),
                             pattern.end());
        return candidate;
    };
    Sequence best;
    for (std::size_t least = 0, end = letters.size() + 1; least < end;) {
        const std::size_t middle = (least + end) / 2;
        if (Sequence candidate = completed(middle); all_hold(strings, candidate))
            best = std::move(candidate), least = middle + 1;
        else
            end = middle;
    }
    return best;
}

} // namespace

Sequence repaired_for_patterns(Sequence letters, const Constraints& constraints,
                               const std::vector<Sequence>& strings) {
    for (const Sequence& pattern : constraints.avoided)
        if (holds(letters, pattern)) letters = avoiding(letters, pattern);
    return constraints.patterns_allow(letters) ? letters
                                               : containing(letters, constraints, strings);
}

} // namespace core::lcs
