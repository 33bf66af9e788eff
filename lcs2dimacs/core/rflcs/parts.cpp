#include "rflcs/parts.hpp"

#include <map>

#include "branch_and_bound/scheduler.hpp"
#include "rflcs/blocks.hpp"
#include "rflcs/search.hpp"

namespace core::rflcs {
namespace {

constexpr std::size_t reporting_parts = 3; // the largest ones
constexpr std::int64_t visits_of_first_turn = 40'000'000, turn_growth = 4;

// The parts of one letter are the first share together, whose bound is its number of letters. So a
// checker needs no rule for lone matches: it does not matter there which matches a letter has.
std::vector<proofs::ProofLog::Share> shares_of(const std::vector<Part>& parts,
                                               const Sequence& row_letters) {
    const Groups rows_of(row_letters);
    std::vector<proofs::ProofLog::Share> shares(1);
    for (const Part& part : parts) {
        if (!part.is_one_letter()) {
            shares.push_back({part.origin.rows, int(part.origin.letters.size())});
            continue;
        }
        const auto rows = rows_of[part.origin.letters[0]];
        shares[0].rows.insert(shares[0].rows.end(), rows.begin(), rows.end());
        ++shares[0].letters;
    }
    std::vector<int>& rows = shares[0].rows;
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return shares;
}

bool lies_within(const Part& part, const Positions& solution) {
    return std::ranges::all_of(matches_of(solution), [&](Match match) {
        return match.row < std::ssize(part.origin.rows) &&
               match.column < std::ssize(part.origin.columns);
    });
}

struct PartResult {
    Positions solution; // in the part's own positions
    int bound;

    bool is_open() const { return std::ssize(solution) / 2 < bound; }
};

// Searches the parts of one set of live matches, as one grouping or as several in turn.
class PartsSearch {
public:
    PartsSearch(const Sequence& row_letters, const std::vector<Match>& live,
                const Settings& settings, SharedState& shared, const proofs::ProofLog& proof_log)
        : row_letters_(row_letters), live_(live), settings_(settings), shared_(shared),
          proof_log_(proof_log) {}

    // Returns whether all were solved. `joined` is written down, for a later run to group by.
    bool solve(std::vector<Part> parts, const std::vector<int>& joined) {
        const std::int64_t last_turn =
            proof_log_.resume_state() ? proof_log_.resume_state()->division.turn_visits : 0;
        begin(std::move(parts));
        // The parts take turns of growing work, so that a hard one does not keep the others
        // waiting. A turn starts afresh from the part's best solution and bound.
        const std::int64_t all_visits = branch_and_bound::allowed_visits(settings_);
        Settings turn = settings_;
        std::int64_t turn_visits = std::min(all_visits, std::max(visits_of_first_turn, last_turn));
        auto open = std::ranges::count_if(results_, &PartResult::is_open);
        for (bool is_first = true;; is_first = false) {
            proof_log_.note_turn(turn_visits, joined);
            for (std::size_t index = 0; index < parts_.size() && !shared_.done(); ++index) {
                if (!results_[index].is_open()) continue;
                if (open == 1) turn_visits = all_visits;
                turn.most_work = branch_and_bound::tuning::work_of_visit * double(turn_visits);
                // Adding up takes as long as the whole is, which small parts cannot afford.
                improve(index, turn, !is_first || index + reporting_parts >= parts_.size());
                open -= !results_[index].is_open();
            }
            report_sum();
            if (open == 0 || turn_visits == all_visits || shared_.done()) return open == 0;
            turn_visits =
                turn_visits < all_visits / turn_growth ? turn_visits * turn_growth : all_visits;
        }
    }

    // A letter is repeated if the solutions of several parts have it.
    std::vector<int> repeated_letters() const {
        std::vector<int> uses(alphabet_size(row_letters_)), letters;
        for (const Match match : all_solutions())
            if (const int letter = row_letters_[match.row]; ++uses[letter] == 2)
                letters.push_back(letter);
        return letters;
    }

private:
    // A part that the last grouping had too keeps its result, but a new proof log needs a new
    // proof.
    void begin(std::vector<Part> parts) {
        std::map<std::vector<int>, PartResult> known; // by rows
        for (std::size_t index = 0; index < parts_.size(); ++index)
            known[std::move(parts_[index].origin.rows)] = std::move(results_[index]);
        parts_ = std::move(parts);
        results_.clear();
        if (proof_log_.is_kept())
            first_log_ = proof_log_.divide(live_, shares_of(parts_, row_letters_)) + 1 -
                         int(std::ranges::count_if(parts_, &Part::is_one_letter));
        for (std::size_t index = 0; index < parts_.size(); ++index) {
            SharedState part_state(shared_, int(parts_[index].origin.letters.size()));
            if (proof_log_.resume_state()) log_of(index, part_state).restore();
            if (!lies_within(parts_[index], part_state.best())) throw proofs::CorruptCheckpoint();
            if (const auto found = known.find(parts_[index].origin.rows); found != known.end()) {
                part_state.offer(found->second.solution);
                if (proof_log_.is_kept()) log_of(index, part_state).note_solution();
                if (!proof_log_.is_kept()) part_state.tighten(found->second.bound);
            }
            results_.push_back({part_state.best(), part_state.bound()});
        }
        if (proof_log_.resume_state()) report_sum();
    }

    proofs::ProofLog log_of(std::size_t index, SharedState& part_state) const {
        if (parts_[index].is_one_letter()) return proofs::ProofLog(nullptr, part_state);
        return proof_log_.of_part(first_log_ + int(index), part_state, parts_[index].origin);
    }

    void improve(std::size_t index, const Settings& turn, bool reports) {
        PartResult& result = results_[index];
        const Positions start = result.solution;
        SharedState part_state(shared_, result.bound, [&](const SharedState& changed) {
            result = {changed.best(), changed.bound()};
            if (reports) report_sum();
        });
        part_state.offer(start);
        const proofs::ProofLog part_log = log_of(index, part_state);
        search(parts_[index].instance, turn, part_state, part_log);
        part_log.note_solution();
    }

    std::vector<Match> all_solutions() const {
        std::vector<Match> chain;
        for (std::size_t index = 0; index < parts_.size(); ++index) {
            const proofs::Origin& origin = parts_[index].origin;
            for (const Match match : matches_of(results_[index].solution))
                chain.push_back({origin.rows[match.row], origin.columns[match.column]});
        }
        std::ranges::sort(chain);
        return chain;
    }

    void report_sum() {
        std::int64_t bound = 0;
        for (const PartResult& result : results_) bound += result.bound;
        offer_without_repeats(row_letters_, all_solutions(), shared_);
        shared_.tighten(bound);
    }

    const Sequence& row_letters_;
    const std::vector<Match>& live_;
    const Settings& settings_;
    SharedState& shared_;
    const proofs::ProofLog& proof_log_;
    std::vector<Part> parts_;
    std::vector<PartResult> results_;
    int first_log_ = 0; // that the first part would have, if those of one letter had any
};

} // namespace

bool solve_in_parts(const Sequence& row_letters, const std::vector<Match>& live,
                    const Settings& settings, SharedState& shared,
                    const proofs::ProofLog& proof_log) {
    std::vector<Part> parts = Blocks(row_letters, live).independent_parts();
    if (parts.empty()) return false;
    PartsSearch(row_letters, live, settings, shared, proof_log).solve(std::move(parts), {});
    return true;
}

// When no letter is contested, the solutions join to one that is as long as the sum of the bounds.
bool solve_in_relaxed_parts(const Sequence& row_letters, const std::vector<Match>& live,
                            const Settings& settings, SharedState& shared,
                            const proofs::ProofLog& proof_log) {
    const Blocks blocks(row_letters, live);
    PartsSearch parts_search(row_letters, live, settings, shared, proof_log);
    std::vector<int> joined =
        proof_log.resume_state() ? proof_log.resume_state()->division.joined : std::vector<int>();
    for (;;) {
        std::ranges::sort(joined);
        std::vector<Part> parts = blocks.relaxed_parts(joined);
        if (parts.empty()) return false;
        if (!parts_search.solve(std::move(parts), joined) || shared.done()) return true;
        const std::vector<int> repeated = parts_search.repeated_letters();
        // Only the solutions of a damaged checkpoint could keep this from ending.
        if (repeated.empty() || std::ranges::binary_search(joined, repeated[0]))
            throw proofs::CorruptCheckpoint();
        joined.insert(joined.end(), repeated.begin(), repeated.end());
    }
}

} // namespace core::rflcs
