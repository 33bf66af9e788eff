// Passes the entries of a search's threads to Python, which saves them, and those of earlier runs
// back. Entries are ordered so that any first few of them hold together.
#pragma once

#include <condition_variable>

#include "base/shared_state.hpp"
#include "proofs/resume_state.hpp"

namespace core::proofs {

class Journal {
public:
    explicit Journal(int last_number) : last_number_(last_number) {}

    // The first of `count` numbers in a row that are not in use.
    int new_numbers(int count) { return last_number_.fetch_add(count) + 1; }

    // `shared` is that of the entry's proof log. Waits while too much is unsaved.
    void add(Entry entry, const SharedState& shared);
    void add_solution(int log, const SharedState& shared);

    bool is_filling() const;
    std::vector<Entry> take();

    // Only one thread at a time may call the members below.
    void recall(const Entry& entry);
    ResumeState* resume_state_of(int log);

private:
    std::atomic<int> last_number_;
    std::map<int, ResumeState> resume_states_;
    mutable std::mutex mutex_;
    std::condition_variable taken_;
    std::vector<Entry> entries_;
    std::size_t bytes_ = 0;
    std::map<int, int> saved_length_; // by proof log
};

} // namespace core::proofs
