#include "lcs/constraints/patterns.hpp"

namespace core::lcs {

Patterns::Patterns(const Constraints& constraints, const std::vector<Sequence>& strings,
                   const std::vector<int>& starts)
    : contained_(int(constraints.contained.size())) {
    for (const Sequence& pattern : constraints.contained) {
        const std::size_t complete = awaited_.size();
        awaited_.push_back(no_letter);
        awaited_.insert(awaited_.end(), pattern.rbegin(), pattern.rend());
        first_.push_back(counters() - 1);
        latest_.resize(awaited_.size() * strings.size());
        for (std::size_t string = 0; string < strings.size(); ++string) {
            std::size_t counter = complete + 1;
            for (int position = int(strings[string].size()) - 1;
                 position >= 0 && counter < awaited_.size(); --position)
                if (strings[string][position] == awaited_[counter])
                    latest_[counter++ * strings.size() + string] = starts[string] + position;
        }
    }
    for (const Sequence& pattern : constraints.avoided) {
        first_.push_back(counters());
        awaited_.insert(awaited_.end(), pattern.begin(), pattern.end());
        awaited_.push_back(no_letter);
    }
}

} // namespace core::lcs
