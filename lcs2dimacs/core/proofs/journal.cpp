#include "proofs/journal.hpp"

#include <utility>

namespace core::proofs {
namespace {

constexpr std::size_t bytes_worth_saving = 1 << 18, most_unsaved_bytes = 4 << 20;
constexpr std::chrono::milliseconds between_looks_at_stop{10};

} // namespace

void Journal::add(Entry entry, const Scoreboard& board) {
    // Steps drop what cannot beat the best solution, so they must never be saved without it.
    add_solution(entry.sheet, board);
    std::unique_lock lock(mutex_);
    while (bytes_ > most_unsaved_bytes && !board.stopped())
        taken_.wait_until(lock, std::chrono::system_clock::now() + between_looks_at_stop);
    bytes_ += sizeof(Entry) + entry.bytes.size();
    // The steps of one attempt join, though a hunt and a proof may be writing in turns.
    for (auto earlier = entries_.rbegin(); earlier != entries_.rend(); ++earlier) {
        if (entry.kind != Kind::steps || earlier->kind != Kind::steps) break;
        if (earlier->number != entry.number) continue;
        earlier->bytes += entry.bytes;
        return;
    }
    entries_.push_back(std::move(entry));
}

void Journal::add_solution(int sheet, const Scoreboard& board) {
    const std::lock_guard lock(mutex_);
    if (board.length() <= saved_length_[sheet]) return;
    const Positions best = board.best();
    saved_length_[sheet] = int(best.size() / 2);
    const Origin own;
    Writer writer(own);
    writer.numbers(best);
    entries_.push_back({Kind::solution, sheet, 0, saved_length_[sheet], writer.take()});
    bytes_ += sizeof(Entry) + entries_.back().bytes.size();
}

bool Journal::is_filling() const {
    const std::lock_guard lock(mutex_);
    return bytes_ >= bytes_worth_saving;
}

std::vector<Entry> Journal::take() {
    const std::lock_guard lock(mutex_);
    bytes_ = 0;
    taken_.notify_all();
    return std::exchange(entries_, {});
}

void Journal::recall(const Entry& entry) {
    Past& past = pasts_[entry.sheet];
    past.recall(entry);
    saved_length_[entry.sheet] = int(past.solution.size() / 2);
}

Past* Journal::past_of(int sheet) {
    const auto found = pasts_.find(sheet);
    return found == pasts_.end() ? nullptr : &found->second;
}

} // namespace core::proofs
