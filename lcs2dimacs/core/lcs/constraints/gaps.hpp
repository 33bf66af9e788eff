// Follows where a solution can go on under limits on gaps.
//
// Its leftmost places no longer tell that, since a later one may reach what they cannot. So a set
// of bits holds every position, in all strings, that is *open* for its next letter.
#pragma once

#include "base/shared_state.hpp"

namespace core::lcs {

class Gaps {
public:
    using Word = unsigned; // so that it may lie in a state of ints
    static constexpr int word_bits = 32;

    Gaps(const std::vector<Sequence>& strings, const std::vector<std::vector<int>>& limits);

    int words() const { return int(all_.size()); }
    const std::vector<Word>& all_open() const { return all_; }
    double work_of_step() const;

    // Whether the limits let a match at `later` follow one at `position`.
    bool opens(int string, int position, int later) const {
        return later - position <= distances_[first_words_[string] * word_bits + later];
    }

    // The words of one string, whose first bit is its first position.
    std::span<const Word> of(int string, const Word* set) const {
        return {set + first_words_[string], set + end_words_[string]};
    }

    // What is open after a letter, and how much of each string lies up to its first match. False
    // if it has none in some string.
    bool advance(const Word* before, int letter, Word* after, int* passed,
                 std::vector<Word>& scratch) const;

    bool covers(const Word* set, const Word* other) const {
        Word lacking = 0;
        for (int word = 0; word < words(); ++word) lacking |= other[word] & ~set[word];
        return lacking == 0;
    }

    // Matches of these letters that keep the limits; none if there are none. A stop ends the work
    // on more than `few_letters`, also with none.
    Positions embed(const Sequence& letters, const SharedState& shared) const;
    std::size_t few_letters() const;

private:
    // The positions that a match up to `distance` before them opens.
    struct Reach {
        int distance;
        std::vector<Word> positions;
    };

    void match(const Word* open, int letter, Word* matched) const;
    void open_by_shifts(Word* matched, Word* spare, Word* open) const;
    void open_by_scan(const Word* matched, Word* open) const;

    std::vector<int> first_words_, end_words_; // by string, with room between for any shift
    std::vector<Word> all_;
    std::vector<std::vector<Word>> digits_; // of each position's letter, in binary
    std::vector<int> distances_;            // by bit
    std::vector<Reach> reaches_;            // ascending; none if there would be too many
};

} // namespace core::lcs
