// Heaviest chains that keep the rule of the guide's exact arcs, by an inside-outside dynamic
// programme.
//
// A state gives an interval the columns [start, start + width), and scores the heaviest chain
// there. The states of one width form a line. They depend only on narrower ones and on smaller
// intervals, so a vector does many at once. A state that is not live scores 0, as the empty chain
// does; so every score is the weight of a real chain, and none can overflow.
//
// A large table is held one block of intervals at a time, with those that later blocks read. The
// passes from the whole down compute each block again.
#pragma once

#include "base/shared_state.hpp"
#include "lapcs/nested_dp/layout.hpp"

namespace core::lapcs::nested_dp {

// Thrown by a long pass, when the search is stopped.
struct Stopped {};

// Holds the scratch space of one thread. A match is named by its place among those loaded.
class Tables {
public:
    Tables(const ParseTree& parse_tree, const SharedState& shared);

    // All other matches weigh 0. Only `exact_pairings` may take both ends of an exact arc.
    void load(const branch_and_bound::States& states, const std::vector<Match>& matches,
              const std::vector<ExactPairing>& exact_pairings);

    Score& weight(int place) { return weights_[offsets_[place]]; }
    std::int64_t& refund(int exact) { return exact_pairings_[exact].refund; }

    // Returns the weight of the heaviest chain.
    Score fill();

    // The rest comes after `fill`.

    std::vector<int> chain(); // a heaviest one, in no order

    // The states on a chain of at least that weight. Must come before `through`.
    branch_and_bound::States reaching(std::int64_t needed);
    Score through(int place) const { return through_[offsets_[place]]; }

    std::int64_t vectors_of_pass() const { return layout_.vectors_of_pass(); }

private:
    // An exact pairing whose state is live.
    struct Link {
        int interval, width, exact;
        int outer, inner; // the offsets of its state, and of that within the arc
    };

    // The scores of some intervals' states, by offset.
    struct Scores {
        std::vector<Score> scores;
        int first = 0;

        Score* at(int offset) { return scores.data() + (offset - first); }
        void clear_for(Range cells) {
            scores.assign(cells.end - cells.begin, 0), first = cells.begin;
        }
    };

    int offset_of(Match turned) const { return row_bases_[turned.row] + turned.column; }
    Score worth(const Link& link) const;
    Scores& inside(int interval) { return interval >= block_.begin ? inside_ : kept_[interval]; }
    Score score_at(int interval, int offset) {
        return offset == Layout::nowhere ? 0 : *inside(interval).at(offset);
    }
    Score score(int interval, int width, int start) {
        return score_at(interval, layout_.offset_of(interval, width, start));
    }

    void place_matches(const std::vector<Match>& matches);
    void heed_stop() const;
    void divide_into_blocks();
    void fill_block(Range block);
    void move_to(int interval);
    template <bool left, bool right> void fill_around(int interval, const Link*& link);
    void fill_join(int interval);
    void open_outside(int interval);
    Range reaching_in(int interval, int width, Score needed);
    void pass_outside(int interval, int width, Range starts);
    void pass_link(const Link& link);
    void pass_join(int interval, int width, Range starts);

    const ParseTree& parse_tree_;
    const SharedState& shared_;
    Layout layout_;
    std::vector<int> row_bases_; // the offset of each row's column 0
    std::vector<int> offsets_;   // by place
    std::vector<int> place_at_;  // by row and column
    std::vector<ExactPairing> exact_pairings_;
    std::vector<Link> links_; // by interval and width, between two that belong to no interval
    std::vector<Score> weights_, through_; // by row and column
    std::vector<Range> blocks_;            // of intervals, ascending
    Range block_;                          // that `inside_` holds
    Scores inside_;                        // the heaviest chain in each state
    std::vector<Scores> kept_;             // the same by interval, if a later block reads it
    // By interval: the heaviest rest of a chain around each state. Only a few are in use at a time.
    std::vector<Scores> outside_;
    std::vector<std::vector<Score>> spare_;
};

} // namespace core::lapcs::nested_dp
