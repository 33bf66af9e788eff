// Where each letter occurs in one string. A place is the number of letters that have been passed,
// so the place of a match is its position plus one.
#pragma once

#include "base/sequence.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {

using Place = std::uint16_t;

class Occurrences {
public:
    static constexpr int most_length = UINT16_MAX - 1; // the place past the end must fit too

    Occurrences(const Sequence& sequence, int letters, double memory)
        : sequence_(sequence), ranks_(length() + 2), begins_(letters + 1) {
        const Groups positions(sequence);
        for (int letter = 0; letter < letters; ++letter) {
            places_.push_back(0);
            for (const int position : positions[letter]) {
                ranks_[position + 1] = Place(places_.size() - begins_[letter]);
                places_.push_back(Place(position + 1));
            }
            places_.push_back(Place(length() + 1));
            begins_[letter + 1] = int(places_.size());
        }
        if (letters > tuning::most_letters_in_table ||
            2.0 * sizeof(Place) * letters * length() > memory)
            return;
        for (int letter = 0; letter < letters; ++letter)
            for (int place = 0, rank = 0; place <= length() + 1; ++place) {
                before_.push_back(places(letter)[rank]);
                rank += place > 0 && place <= length() && letter_at(place) == letter;
                after_.push_back(places(letter)[rank + 1]);
            }
    }

    int length() const { return int(sequence_.size()); }
    int letters() const { return int(begins_.size()) - 1; }
    int letter_at(int place) const { return sequence_[place - 1]; }

    // The places of a letter have the ranks from 1. Before them stands 0, and after them the place
    // past the end.
    std::span<const Place> places(int letter) const {
        return {&places_[begins_[letter]], std::size_t(begins_[letter + 1] - begins_[letter])};
    }
    int rank_at(int place) const { return ranks_[place]; }

    // Finds the nearest place of one letter on either side. There may be no table for that.
    struct Finder {
        std::span<const Place> places;
        const Place *table_before, *table_after;

        Place before(int place) const {
            if (table_before) return table_before[place];
            return std::lower_bound(places.begin() + 1, places.end(), place)[-1];
        }
        Place after(int place) const {
            if (table_after) return table_after[place];
            return *std::upper_bound(places.begin(), places.end() - 1, place);
        }
    };
    Finder finder(int letter) const {
        if (after_.empty()) return {places(letter), nullptr, nullptr};
        const std::size_t row = std::size_t(letter) * (length() + 2);
        return {places(letter), &before_[row], &after_[row]};
    }

private:
    const Sequence& sequence_;
    std::vector<Place> ranks_, places_;
    std::vector<int> begins_;           // by letter, in `places_`
    std::vector<Place> before_, after_; // by letter and place
};

} // namespace core::lcs
