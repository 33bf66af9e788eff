// What a search writes down, so that its bound can be checked and its work taken up again.
// docs/certificate-format.md describes the entries, which checkpoints hold as they are.
#pragma once

#include <cstdint>
#include <string>

namespace core::proofs {

enum class Kind { root = 1, steps, bound, solution, schedule, part, division, turn };

// Proof logs, attempts and divisions are numbered from one counter. The whole instance is proof log
// 0.
struct Entry {
    Kind kind;
    int log;
    int number = 0; // of an attempt, a part's proof log or a division
    std::int64_t value = 0;
    std::string bytes = {};
};

// How far the rounds had come. It guides a resumed search, and proves nothing.
struct ScheduleState {
    int round = 0, improved_in = 0, best_first_nodes = 0;
    std::int64_t proof_owed = 0; // work, as is the next
    int best_first_owed = 0;
};

} // namespace core::proofs
