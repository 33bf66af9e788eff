// Ranks a state of two strings by the LCS of their rests, which is exact but for the patterns.
#pragma once

#include "lcs/guides/guide.hpp"

namespace core::lcs {

class PairGuide : public Guide {
public:
    // The strings must have the table of their pair.
    explicit PairGuide(const Strings& strings) : strings_(strings) {}

    void score(std::span<const int> states, int, Children& children) override {
        const int slots = children.slots = strings_.letters();
        children.scores.resize(states.size() / strings_.state_size() * slots);
        float* score = children.scores.data();
        for (std::size_t first = 0; first < states.size(); first += strings_.state_size())
            for (int letter = 0; letter < slots; ++letter) {
                const int places[] = {strings_.row(states[first])[letter],
                                      strings_.row(states[first + 1])[letter]};
                *score++ = places[0] && places[1]
                               ? worth_of_letter * float(strings_.bound(places)) -
                                     cost_of_place * float(places[0] + places[1])
                               : Children::impossible;
            }
    }

private:
    // As logarithms of probabilities. Room that the LCS does not need may still serve a pattern.
    static constexpr float worth_of_letter = 1, cost_of_place = 0.03f;

    const Strings& strings_;
};

} // namespace core::lcs
