// What earlier runs left of the work on an instance, or on a part of it.
#pragma once

#include <climits>
#include <map>
#include <memory>
#include <optional>

#include "proofs/entry.hpp"
#include "proofs/steps.hpp"

namespace core::proofs {

// The last of the steps that led to a region. Only the trails of open regions are kept.
struct Trail {
    std::shared_ptr<const Trail> parent; // null after the root
    std::int64_t order;                  // of its being taken
    Branching branching;                 // its step, which may also be a filter
    std::string integers = {};           // of a filter
    bool is_second = false;
};

// An attempt at a proof that was under way.
struct OpenAttempt {
    int number, target;
    std::map<std::int64_t, std::shared_ptr<const Trail>> regions{{0, nullptr}};
    std::int64_t next_region = 1, steps = 0;

    void follow(std::string_view bytes);
};

struct Division {
    int number = 0; // its parts' proof logs come next; 0 if there is none
    std::vector<Match> live;
    std::vector<std::string> rows; // of each part
    std::int64_t turn_visits = 0;
    std::vector<int> joined = {}; // the letters by which relaxed parts were grouped
};

struct RootStep {
    Step step;
    std::string integers = {}; // of a filter
    NestedArcs nested_arcs = {};
};

struct ResumeState {
    Positions solution;
    int bound = INT_MAX;
    std::vector<RootStep> root_steps;
    std::optional<OpenAttempt> attempt;
    ScheduleState schedule;
    Division division;

    // This takes the steps of one attempt only. Throws CorruptCheckpoint.
    void recall(const Entry& entry);

private:
    std::map<int, std::string> rows_of_part_;
};

} // namespace core::proofs
