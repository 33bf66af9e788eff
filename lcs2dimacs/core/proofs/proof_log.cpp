#include "proofs/proof_log.hpp"

#include <utility>

namespace core::proofs {

void ProofLog::add(Kind kind, int number, std::int64_t value, std::string bytes) const {
    if (journal_) journal_->add({kind, number_, number, value, std::move(bytes)}, shared_);
}

void ProofLog::restore() const {
    const ResumeState* earlier = resume_state();
    if (!earlier) return;
    shared_.offer(earlier->solution);
    shared_.resume_at(earlier->bound);
}

void ProofLog::settle(std::int64_t bound, int attempt) const {
    bound = std::max<std::int64_t>(bound, shared_.length());
    if (bound < shared_.bound()) add(Kind::bound, attempt, bound);
    shared_.tighten(bound);
}

void ProofLog::filter_root(const IntegerMultipliers& integers) const {
    Writer writer(origin_);
    writer.filter(0, integers);
    add(Kind::root, 0, 0, writer.take());
}

void ProofLog::note_nested_arcs(const NestedArcs& nested_arcs) const {
    Writer writer(origin_);
    writer.nested_arcs(0, nested_arcs);
    add(Kind::root, 0, 0, writer.take());
}

void ProofLog::note_solution() const {
    if (journal_) journal_->add_solution(number_, shared_);
}

void ProofLog::note_schedule(const ScheduleState& schedule) const {
    if (!journal_) return;
    Writer writer(origin_);
    for (const int value : {schedule.round, schedule.improved_in, schedule.best_first_nodes,
                            schedule.best_first_owed})
        writer.number(value);
    add(Kind::schedule, 0, schedule.proof_owed, writer.take());
}

int ProofLog::divide(const std::vector<Match>& live, const std::vector<Share>& shares) const {
    if (!journal_) return 0;
    std::vector<std::string> rows;
    for (const Share& share : shares) {
        Writer writer(origin_);
        writer.rows(share.rows);
        rows.push_back(writer.take());
    }
    if (ResumeState* earlier = resume_state()) {
        const Division old = std::exchange(earlier->division, {});
        if (old.live == live && old.rows == rows) return old.number + 1;
    }
    const int division = journal_->new_numbers(1 + int(shares.size()));
    for (int part = 0; part < std::ssize(shares); ++part)
        add(Kind::part, division + 1 + part, shares[part].letters, std::move(rows[part]));
    Writer writer(origin_);
    writer.numbers(positions_of(live));
    add(Kind::division, division, shared_.length(), writer.take());
    return division + 1;
}

ProofLog ProofLog::of_part(int number, SharedState& shared, const Origin& origin) const {
    return journal_ ? ProofLog(journal_, shared, number, origin.within(origin_))
                    : ProofLog(nullptr, shared);
}

void ProofLog::note_turn(std::int64_t visits, const std::vector<int>& joined_letters) const {
    Writer writer(origin_);
    writer.numbers(joined_letters);
    add(Kind::turn, 0, visits, writer.take());
}

} // namespace core::proofs
