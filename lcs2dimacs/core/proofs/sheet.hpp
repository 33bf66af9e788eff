// Where the search of an instance, or of a part of it, writes down its work. With no journal it
// writes nothing.
//
// A checker has one claim for all steps, and filters by that. The search filters by targets of at
// most the claim plus one, so each of the checker's regions lies within the search's. Every step
// that closes a region of the search thus closes the checker's too.
#pragma once

#include "proofs/journal.hpp"

namespace core::proofs {

class Sheet {
public:
    Sheet(Journal* journal, Scoreboard& board, int number = 0, Origin origin = {})
        : journal_(journal), board_(board), number_(number), origin_(std::move(origin)) {}

    bool is_kept() const { return journal_; }
    const Origin& origin() const { return origin_; }

    // What earlier runs left, or null. Whoever takes up a piece of it clears that.
    Past* past() const { return journal_ ? journal_->past_of(number_) : nullptr; }

    // Puts their solution and bound on the board.
    void restore() const;

    // Tightens the board by a bound that the root's filters prove, after one with no prices, and
    // then the steps of a finished attempt if one is given.
    void settle(std::int64_t bound, int attempt = 0) const;

    void filter_root(const Tariff& tariff) const;
    void nest_root(const Nest& nest) const;
    void note_solution() const;
    void note_pace(const Pace& pace) const;

    // A part as a checker sees it: every live match in its rows, which have `letters` letters.
    struct Share {
        std::vector<int> rows;
        int letters = 0;
    };

    // The sheet's bound is then also the sum of its parts'. Returns the first part's number.
    int divide(const std::vector<Match>& live, const std::vector<Share>& shares) const;
    Sheet of_part(int number, Scoreboard& board, const Origin& origin) const;
    void note_turn(std::int64_t work, const std::vector<int>& joined_letters) const;

private:
    friend class Attempt;

    void add(Kind kind, int number, std::int64_t value, std::string bytes = {}) const;

    Journal* journal_;
    Scoreboard& board_;
    int number_;
    Origin origin_;
};

// One tree of steps from the root, which is region 0. Threads may write to it at once.
class Attempt {
public:
    // Only one with a target is ever taken up again.
    explicit Attempt(const Sheet& sheet, int target = 0)
        : sheet_(sheet), number_(sheet.is_kept() ? sheet.journal_->new_numbers(1) : 0),
          target_(target) {}
    Attempt(const Sheet& sheet, const OpenAttempt& open)
        : sheet_(sheet), number_(open.number), target_(open.target),
          next_region_(open.next_region) {}

    // Null if nothing is written.
    Attempt* if_kept() { return sheet_.is_kept() ? this : nullptr; }

    Writer writer() const { return Writer(sheet_.origin()); }
    std::int64_t new_region() { return next_region_++; }

    // A region's steps must be added before any thread takes up its children.
    void add(Writer& steps) const { sheet_.add(Kind::steps, number_, target_, steps.take()); }

    // No region is open.
    void finish(int bound) const { sheet_.settle(bound, number_); }

private:
    const Sheet& sheet_;
    const int number_, target_;
    std::atomic<std::int64_t> next_region_ = 1;
};

} // namespace core::proofs
