// Proof logging: where the search of an instance, or of a part of it, writes down its work. With no
// journal it writes nothing.
//
// A checker has one claim for all steps, and filters by that. The search filters by targets of at
// most the claim plus one, so each of the checker's regions lies within the search's. Every step
// that closes a region of the search thus closes the checker's too.
#pragma once

#include "proofs/journal.hpp"

namespace core::proofs {

class ProofLog {
public:
    ProofLog(Journal* journal, SharedState& shared, int number = 0, Origin origin = {})
        : journal_(journal), shared_(shared), number_(number), origin_(std::move(origin)) {}

    bool is_kept() const { return journal_; }
    const Origin& origin() const { return origin_; }

    // What earlier runs left, or null. Whoever takes up a piece of it clears that.
    ResumeState* resume_state() const {
        return journal_ ? journal_->resume_state_of(number_) : nullptr;
    }

    // Puts their solution and bound on the shared state.
    void restore() const;

    // Tightens the shared state by a bound that the root's filters prove, after one with no
    // multipliers, and then the steps of a finished attempt if one is given.
    void settle(std::int64_t bound, int attempt = 0) const;

    void filter_root(const IntegerMultipliers& integers) const;
    void note_nested_arcs(const NestedArcs& nested_arcs) const;
    void note_solution() const;
    void note_schedule(const ScheduleState& schedule) const;

    // A part as a checker sees it: every live match in its rows, which have `letters` letters.
    struct Share {
        std::vector<int> rows;
        int letters = 0;
    };

    // The proof log's bound is then also the sum of its parts'. Returns the first part's number.
    int divide(const std::vector<Match>& live, const std::vector<Share>& shares) const;
    ProofLog of_part(int number, SharedState& shared, const Origin& origin) const;
    void note_turn(std::int64_t visits, const std::vector<int>& joined_letters) const;

private:
    friend class Attempt;

    void add(Kind kind, int number, std::int64_t value, std::string bytes = {}) const;

    Journal* journal_;
    SharedState& shared_;
    int number_;
    Origin origin_;
};

// One tree of steps from the root, which is region 0. Threads may write to it at once.
class Attempt {
public:
    // Only one with a target is ever taken up again.
    explicit Attempt(const ProofLog& proof_log, int target = 0)
        : proof_log_(proof_log),
          number_(proof_log.is_kept() ? proof_log.journal_->new_numbers(1) : 0), target_(target) {}
    Attempt(const ProofLog& proof_log, const OpenAttempt& open)
        : proof_log_(proof_log), number_(open.number), target_(open.target),
          next_region_(open.next_region) {}

    // Null if nothing is written.
    Attempt* if_kept() { return proof_log_.is_kept() ? this : nullptr; }

    Writer writer() const { return Writer(proof_log_.origin()); }
    std::int64_t new_region() { return next_region_++; }

    // A region's steps must be added before any thread takes up its children.
    void add(Writer& steps) const { proof_log_.add(Kind::steps, number_, target_, steps.take()); }

    // No region is open.
    void finish(int bound) const { proof_log_.settle(bound, number_); }

private:
    const ProofLog& proof_log_;
    const int number_, target_;
    std::atomic<std::int64_t> next_region_ = 1;
};

} // namespace core::proofs
