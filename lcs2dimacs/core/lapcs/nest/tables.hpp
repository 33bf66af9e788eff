// Heaviest chains that keep the rule of the guide's exact arcs, by dynamic programming.
//
// A state gives a stretch the columns [start, start + width), and scores the heaviest chain there.
// The states of one width form a line. They depend only on narrower ones and on smaller stretches,
// so a vector does many at once. A state that is not live scores 0, as the empty chain does; so
// every score is the weight of a real chain, and none can overflow.
#pragma once

#include "lapcs/nest/layout.hpp"
#include "lapcs/nest/pages.hpp"
#include "scoreboard.hpp"

namespace core::lapcs::nest {

// Thrown by a long pass, when the search is stopped.
struct Stopped {};

// Holds the scratch space of one thread. A match is named by its place among those loaded.
class Tables {
public:
    Tables(const Plan& plan, const Scoreboard& board);

    // All other matches weigh 0. Only `bonds` may take both ends of an exact arc.
    void load(const corridors::States& states, const std::vector<Match>& matches,
              const std::vector<Bond>& bonds);

    Score& weight(int place) { return weights_[offsets_[place]]; }
    std::int64_t& refund(int bond) { return bonds_[bond].refund; }

    // Returns the weight of the heaviest chain.
    Score fill();

    // The rest comes after `fill`.

    std::vector<int> chain() const; // a heaviest one, in no order

    // The states on a chain of at least that weight. Must come before `through`.
    corridors::States reaching(std::int64_t needed);
    Score through(int place) const { return through_[offsets_[place]]; }

    std::int64_t vectors_of_pass() const { return layout_.vectors_of_pass(); }

private:
    // A bond whose state is live.
    struct Link {
        int stretch, width, bond;
        int outer, inner; // the offsets of its state, and of that within the arc
    };

    // The heaviest chains around the states of one stretch, by their offsets.
    struct Around {
        std::vector<Score> scores;
        int first = 0;

        Score* at(int offset) { return scores.data() + (offset - first); }
    };

    int offset_of(Match turned) const { return row_bases_[turned.row] + turned.column; }
    Score worth(const Link& link) const;
    Score score(int stretch, int width, int start) const {
        return inside_[layout_.offset_of(stretch, width, start)];
    }

    void place_matches(const std::vector<Match>& matches);
    void heed_stop() const;
    template <bool left, bool right> void fill_around(int stretch, const Link*& link);
    void fill_join(int stretch);
    Around& open_around(int stretch);
    Range reaching_in(int stretch, int width, Score needed);
    void pass_around(int stretch, int width, Range starts);
    void pass_link(const Link& link);
    void pass_join(int stretch, int width, Range starts);

    const Plan& plan_;
    const Scoreboard& board_;
    Layout layout_;
    std::vector<int> row_bases_; // the offset of each row's column 0
    std::vector<int> offsets_;   // by place
    std::vector<int> place_at_;  // by row and column
    std::vector<Bond> bonds_;
    std::vector<Link> links_; // by stretch and width, between two that belong to no stretch
    std::vector<Score> weights_, through_;        // by row and column
    std::vector<Score, HugePages<Score>> inside_; // by state: the heaviest chain in it
    std::vector<Around> around_;                  // by stretch; only a few are in use at a time
    std::vector<std::vector<Score>> spare_;
};

} // namespace core::lapcs::nest
