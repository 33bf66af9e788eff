#include "proofs/sheet.hpp"

#include <utility>

namespace core::proofs {

void Sheet::add(Kind kind, int number, std::int64_t value, std::string bytes) const {
    if (journal_) journal_->add({kind, number_, number, value, std::move(bytes)}, board_);
}

void Sheet::restore() const {
    const Past* earlier = past();
    if (!earlier) return;
    board_.offer(earlier->solution);
    board_.tighten(earlier->bound);
}

void Sheet::settle(std::int64_t bound, int attempt) const {
    bound = std::max<std::int64_t>(bound, board_.length());
    if (bound < board_.bound()) add(Kind::bound, attempt, bound);
    board_.tighten(bound);
}

void Sheet::filter_root(const Tariff& tariff) const {
    Writer writer(origin_);
    writer.filter(0, tariff);
    add(Kind::root, 0, 0, writer.take());
}

void Sheet::nest_root(const Nest& nest) const {
    Writer writer(origin_);
    writer.nest(0, nest);
    add(Kind::root, 0, 0, writer.take());
}

void Sheet::note_solution() const {
    if (journal_) journal_->add_solution(number_, board_);
}

void Sheet::note_pace(const Pace& pace) const {
    if (!journal_) return;
    Writer writer(origin_);
    for (const int value : {pace.round, pace.improved_in, pace.hunt_nodes, pace.hunt_owed})
        writer.number(value);
    add(Kind::pace, 0, pace.proof_owed, writer.take());
}

int Sheet::divide(const std::vector<Match>& live, const std::vector<Share>& shares) const {
    if (!journal_) return 0;
    std::vector<std::string> rows;
    for (const Share& share : shares) {
        Writer writer(origin_);
        writer.rows(share.rows);
        rows.push_back(writer.take());
    }
    if (Past* earlier = past()) {
        const Division old = std::exchange(earlier->division, {});
        if (old.live == live && old.rows == rows) return old.number + 1;
    }
    const int division = journal_->new_numbers(1 + int(shares.size()));
    for (int part = 0; part < std::ssize(shares); ++part)
        add(Kind::part, division + 1 + part, shares[part].letters, std::move(rows[part]));
    Writer writer(origin_);
    writer.numbers(positions_of(live));
    add(Kind::division, division, board_.length(), writer.take());
    return division + 1;
}

Sheet Sheet::of_part(int number, Scoreboard& board, const Origin& origin) const {
    return journal_ ? Sheet(journal_, board, number, origin.within(origin_))
                    : Sheet(nullptr, board);
}

void Sheet::note_turn(std::int64_t work, const std::vector<int>& joined_letters) const {
    Writer writer(origin_);
    writer.numbers(joined_letters);
    add(Kind::turn, 0, work, writer.take());
}

} // namespace core::proofs
