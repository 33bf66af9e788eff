#include "proofs/resume_state.hpp"

#include "base/runs.hpp"

namespace core::proofs {
namespace {

Positions pairs_in(Reader& reader) {
    Positions positions = reader.numbers();
    if (positions.size() % 2 != 0) throw CorruptCheckpoint();
    return positions;
}

} // namespace

void OpenAttempt::follow(std::string_view bytes) {
    for (Reader reader(bytes); !reader.at_end();) {
        const Step step{reader.small_number()};
        const auto region = regions.find(reader.number());
        if (region == regions.end()) throw CorruptCheckpoint();
        const auto parent = region->second;
        if (step == Step::done) {
            regions.erase(region);
        } else if (step == Step::filter || step == Step::nested_filter) {
            region->second = std::make_shared<Trail>(
                Trail{parent, ++steps, {step, {}}, std::string(reader.skip_integers())});
        } else if (step == Step::cut || step == Step::split) {
            const Branching branching{step, {reader.small_number(), reader.small_number()}};
            const std::int64_t second = reader.number();
            region->second = std::make_shared<Trail>(Trail{parent, ++steps, branching, {}, false});
            regions[second] = std::make_shared<Trail>(Trail{parent, ++steps, branching, {}, true});
            next_region = std::max(next_region, second + 1);
        } else {
            throw CorruptCheckpoint();
        }
    }
}

void ResumeState::recall(const Entry& entry) {
    Reader reader(entry.bytes);
    switch (entry.kind) {
    case Kind::root:
        while (!reader.at_end()) {
            const Step step{reader.small_number()};
            if (reader.number()) throw CorruptCheckpoint();
            if (step == Step::nested_arcs)
                root_steps.push_back({step, {}, reader.nested_arcs()});
            else if (step == Step::filter || step == Step::nested_filter)
                root_steps.push_back({step, std::string(reader.skip_integers())});
            else
                throw CorruptCheckpoint();
        }
        return;
    case Kind::steps:
        if (!attempt) attempt = OpenAttempt{entry.number, int(entry.value)};
        return attempt->follow(entry.bytes);
    case Kind::bound: bound = int(entry.value); return;
    case Kind::solution:
        solution = pairs_in(reader);
        if (!ascend_in_first(packed(solution, 2), 2)) throw CorruptCheckpoint();
        return;
    case Kind::schedule:
        schedule = {reader.small_number(), reader.small_number(), reader.small_number(),
                    entry.value, reader.small_number()};
        return;
    case Kind::part: rows_of_part_[entry.number] = entry.bytes; return;
    case Kind::division:
        division = {entry.number, matches_of(pairs_in(reader)), {}};
        for (auto& [number, rows] : rows_of_part_)
            if (number > entry.number) division.rows.push_back(std::move(rows));
        return rows_of_part_.clear();
    case Kind::turn:
        division.turn_visits = entry.value;
        division.joined = reader.numbers();
        return;
    }
    throw CorruptCheckpoint();
}

} // namespace core::proofs
