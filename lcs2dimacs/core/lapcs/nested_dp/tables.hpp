// Heaviest chains that keep the rule of the guide's exact arcs, by an inside-outside dynamic
// programme.
//
// A state gives an interval the columns [start, start + width), and scores the heaviest chain
// there. The states of one width form a line. They depend only on narrower ones and on smaller
// intervals, so a vector does many at once. A state that is not live scores 0, as the empty chain
// does; so every score is the weight of a real chain, and none can overflow.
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

    std::vector<int> chain() const; // a heaviest one, in no order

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

    // The outside scores of one interval, by offset: the heaviest rest of a chain around each
    // state.
    struct Outside {
        std::vector<Score> scores;
        int first = 0;

        Score* at(int offset) { return scores.data() + (offset - first); }
    };

    int offset_of(Match turned) const { return row_bases_[turned.row] + turned.column; }
    Score worth(const Link& link) const;
    Score score(int interval, int width, int start) const {
        return inside_[layout_.offset_of(interval, width, start)];
    }

    void place_matches(const std::vector<Match>& matches);
    void heed_stop() const;
    template <bool left, bool right> void fill_around(int interval, const Link*& link);
    void fill_join(int interval);
    Outside& open_outside(int interval);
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
    std::vector<Score> inside_;            // by state: the heaviest chain in it
    std::vector<Outside> outside_;         // by interval; only a few are in use at a time
    std::vector<std::vector<Score>> spare_;
};

} // namespace core::lapcs::nested_dp
