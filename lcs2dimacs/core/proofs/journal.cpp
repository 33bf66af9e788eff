#include "proofs/journal.hpp"

#include <utility>

namespace core::proofs {
namespace {

constexpr std::size_t bytes_worth_saving = 1 << 18, most_unsaved_bytes = 4 << 20;
constexpr std::chrono::milliseconds between_looks_at_stop{10};

} // namespace

void Journal::add(Entry entry, const SharedState& shared) {
    // Steps drop what cannot beat the best solution, so they must never be saved without it.
    add_solution(entry.log, shared);
    std::unique_lock lock(mutex_);
    while (bytes_ > most_unsaved_bytes && !shared.stopped())
        taken_.wait_until(lock, std::chrono::system_clock::now() + between_looks_at_stop);
    bytes_ += sizeof(Entry) + entry.bytes.size();
    // The steps of one attempt join, though a best-first search and a proof may be writing in
    // turns.
    for (auto earlier = entries_.rbegin(); earlier != entries_.rend(); ++earlier) {
        if (entry.kind != Kind::steps || earlier->kind != Kind::steps) break;
        if (earlier->number != entry.number) continue;
        earlier->bytes += entry.bytes;
        return;
    }
    entries_.push_back(std::move(entry));
}

void Journal::add_solution(int log, const SharedState& shared) {
    const std::lock_guard lock(mutex_);
    if (shared.length() <= saved_length_[log]) return;
    const Positions best = shared.best();
    saved_length_[log] = int(best.size() / 2);
    const Origin whole;
    Writer writer(whole);
    writer.numbers(best);
    entries_.push_back({Kind::solution, log, 0, saved_length_[log], writer.take()});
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
    ResumeState& resume_state = resume_states_[entry.log];
    resume_state.recall(entry);
    saved_length_[entry.log] = int(resume_state.solution.size() / 2);
}

ResumeState* Journal::resume_state_of(int log) {
    const auto found = resume_states_.find(log);
    return found == resume_states_.end() ? nullptr : &found->second;
}

} // namespace core::proofs
