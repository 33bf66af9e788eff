// The main loop of the Lagrangian branch and bound. The root's bound, the problem's heuristic, the
// best-first search and the depth-first search take turns, in rounds of growing work.
#pragma once

#include "base/parallel.hpp"
#include "branch_and_bound/best_first_search.hpp"
#include "branch_and_bound/chain_problem.hpp"
#include "branch_and_bound/depth_first_search.hpp"

namespace core::branch_and_bound {

inline std::int64_t allowed_visits(const Settings& settings) {
    const double visits = settings.allowed_work(tuning::work_by_effort) / tuning::work_of_visit;
    return visits < double(INT64_MAX) ? std::int64_t(visits) : INT64_MAX;
}

// How many matches a search may start from.
inline std::size_t most_matches(const Settings& settings) {
    const std::size_t bytes = tuning::bytes_per_match * (1 + settings.threads);
    return std::clamp<std::size_t>(settings.memory / bytes, tuning::least_room, tuning::most_room);
}

template <ChainProblem Problem> class Scheduler {
public:
    Scheduler(const Problem& problem, const Settings& settings, SharedState& shared,
              const proofs::ProofLog& proof_log)
        : problem_(problem), settings_(settings), shared_(shared), proof_log_(proof_log),
          root_(Region::of_all(int(problem.matches().size()), problem.first_multipliers())),
          best_first_(workers_, settings.memory / 16, first_seed(), shared, proof_log),
          depth_first_(workers_, settings.memory / 4, shared, proof_log),
          visits_(std::max<std::int64_t>(Problem::tuning.first_round_visits,
                                         Problem::tuning.first_visits_per_match *
                                             std::int64_t{root_.size})) {
        assert(std::ranges::is_sorted(problem.matches()));
        const std::size_t share = settings.memory / settings.threads;
        for (int thread = 0; thread < settings.threads; ++thread) {
            workers_.emplace_back(problem, share / 4, shared);
            heuristics_.emplace_back(problem, settings, first_seed() + thread);
        }
    }

    void run() {
        if (proofs::ResumeState* resume_state = proof_log_.resume_state()) resume(*resume_state);
        for (; visits_left_ > 0 && !shared_.done(); ++round_) {
            if (root_age() < tuning::root_rounds || filtered_for_ < shared_.target())
                improve_root(root_steps());
            if constexpr (HasNestedBound<Problem>) try_nested_bound();
            if (took_shortcut()) return;
            if (settings_.heuristics) look_for_solutions(threads_worth_starting());
            const bool proving = is_proving();
            prove(proving && round_ >= 1 ? proof_due() : 0);
            if (!settings_.heuristics && !proving) return;
            enlarge_round();
        }
    }

    // Matches that hold an optimal solution if any beats the best one, ascending.
    std::vector<Match> open_matches() {
        if (shared_.length() >= shared_.bound()) return {};
        if (!depth_first_.covers_all()) return root_.matches(problem_.matches());
        Region all{std::vector<bits::Word>(root_.words()), 0, {}};
        for (const Region* region : depth_first_.open()) all.include(*region);
        return all.matches(problem_.matches());
    }

private:
    // A resumed search must not repeat the random choices of the last.
    std::uint64_t first_seed() const {
        const std::uint64_t rounds =
            proof_log_.resume_state() ? proof_log_.resume_state()->schedule.round : 0;
        return Random::mix(settings_.seed + (rounds << 32));
    }

    void resume(proofs::ResumeState& resume_state) {
        const Replay replay(problem_, proof_log_.origin(), shared_);
        for (const auto& [step, integers, nested_arcs] :
             std::exchange(resume_state.root_steps, {})) {
            if (shared_.stopped()) break;
            has_nested_ |= step == proofs::Step::nested_filter;
            root_ = step == proofs::Step::nested_arcs
                        ? replay.nested(std::move(root_), nested_arcs, memory_of_nested_dp())
                        : replay.filtered(std::move(root_), step, integers, shared_.target());
        }
        if (!has_nested_) root_.states = nullptr; // the run ended during its first filter
        if (const auto open = std::exchange(resume_state.attempt, {}))
            depth_first_.resume(root_, *open, replay);
        const proofs::ScheduleState schedule = std::exchange(resume_state.schedule, {});
        if (schedule.round == 0) return;
        improved_in_ = schedule.improved_in;
        filtered_for_ = shared_.target();
        best_first_.resume(schedule);
        // The last round ends as it would have.
        for (; round_ < schedule.round - 1; ++round_) enlarge_round();
        prove(schedule.proof_owed);
        enlarge_round();
        ++round_;
    }

    void enlarge_round() {
        visits_so_far_ += visits_;
        visits_ =
            std::min(std::int64_t(visits_ * tuning::round_growth), tuning::largest_round_visits);
    }

    // Starting threads would cost an easy instance more than they save. Under the nested DP, each
    // also needs tables of its own.
    int threads_worth_starting() const {
        if (visits_ <= tuning::least_threaded_visits) return 1;
        if constexpr (HasNestedBound<Problem>)
            if (root_.states) {
                const std::size_t each = Problem::NestedBound::bytes_of_thread(*root_.states);
                return int(
                    std::clamp<std::size_t>(settings_.memory / 4 / each, 1, settings_.threads));
            }
        return settings_.threads;
    }

    // One thread makes the first nested filter, so that may take half of all the memory.
    std::size_t memory_of_nested_dp() const { return settings_.memory / 2; }

    // The first nested filter is costly, so it waits until chains have had their chance. The root
    // is nested once only: a second time would undo the filters that earlier steps rely on.
    void try_nested_bound() {
        if (has_nested_ || shared_.done()) return;
        using NestedBound = typename Problem::NestedBound;
        const std::optional<proofs::NestedArcs> nested_arcs =
            NestedBound::propose(problem_, root_, visits_so_far_);
        const auto states =
            nested_arcs ? NestedBound::states_of(problem_, *nested_arcs, memory_of_nested_dp())
                        : nullptr;
        if (!states) return;
        has_nested_ = true;
        proof_log_.note_nested_arcs(*nested_arcs);
        depth_first_.give_up();
        best_first_.give_up();
        first_root_round_ = round_;
        root_.states = states;
        improve_root(0);
        improve_root(tuning::least_root_steps);
    }

    int root_age() const { return std::min(round_ - first_root_round_, tuning::root_rounds); }

    int root_steps() const {
        const std::int64_t pass = std::max<std::int64_t>(root_.size + 1, root_pass_);
        const std::int64_t affordable = visits_ / Problem::tuning.root_divisor / pass;
        return int(std::clamp<std::int64_t>(affordable, tuning::least_root_steps,
                                            tuning::most_root_steps));
    }

    void improve_root(int steps) {
        if (shared_.done()) return;
        const double step_factor =
            (root_.states ? tuning::nested_root_step_factor : tuning::root_step_factor) /
            (1 + root_age() * tuning::root_step_factor_decay);
        workers_[0].with_solver(root_, [&](auto& solver) {
            solver.load({&root_, 1});
            solver.descend({steps, step_factor, shared_.target()}, shared_);
            if (filtered_for_ < shared_.target()) improved_in_ = round_;
            const int size = root_.size;
            root_ = solver.part_reaching(filtered_for_ = shared_.target());
            assert(root_.is_consistent() && root_.size <= size);
            const bool gained =
                root_.states || root_.size < size || solver.whole_bound() < shared_.bound();
            if (proof_log_.is_kept() && gained) proof_log_.filter_root(solver.integers(0));
            proof_log_.settle(solver.whole_bound());
            root_pass_ = root_.states ? solver.visits_of_pass() : 0;
            solver.take_visits();
        });
    }

    void filter_root() {
        if (filtered_for_ < shared_.target()) improve_root(0);
    }

    // The work of a phase with this share of the round, on all threads together. They divide it,
    // so that the proof begins after as many best-first nodes as on one thread.
    std::int64_t allot(double share, int threads) {
        const double divided = share * double(visits_) / std::min(threads, tuning::most_dividing);
        const std::int64_t each = std::clamp<std::int64_t>(divided, 0, visits_left_);
        visits_left_ -= each;
        return each * threads;
    }

    // Where a proof is far from its end, so is a best-first search from a solution. The nested DP
    // brings both nearer.
    bool is_far_from_proof() const { return !root_.states && depth_first_.is_far_from_end(); }

    // The longer the solutions, the deeper a best-first search must go before it meets one. Its
    // share of the work then passes to the heuristic.
    double depth() const { return std::max(1.0, root_.dual.bound / tuning::shallow_length); }
    double best_first_share() const {
        return is_far_from_proof() ? 0 : Problem::tuning.best_first_share / depth();
    }
    double heuristic_share() const {
        const double share = std::min(1.0, Problem::tuning.heuristic_share * depth() * depth());
        // In a long search, the heuristic and the best-first search each find what the other
        // misses.
        return visits_ < tuning::largest_round_visits ? share : std::max(share, best_first_share());
    }

    // A run of the heuristic cannot be divided, so only some threads make one, while the others
    // search best first.
    void look_for_solutions(int threads) {
        const double share = heuristic_share(),
                     of_best_first = round_ >= 1 ? best_first_share() : 0;
        const int runners = int(std::ceil(threads * (share / (share + of_best_first))));
        const std::int64_t visits = allot(share, threads) / runners;
        best_first_.advance(root_, allot(of_best_first, threads), threads, [&](int thread) {
            if (thread >= runners || shared_.done()) return;
            heuristics_[thread].run(root_, workers_[thread], visits, shared_);
            workers_[thread].solver().take_visits();
            if (threads == 1) filter_root(); // no other thread is reading it
            if (threads > 1 && runners == 1) prove_beside_best_first();
        });
        filter_root();
    }

    // A shortcut that failed is tried again only on fewer matches, or with more work.
    bool took_shortcut() {
        const std::pair now(root_.size, visits_);
        if (!settings_.shortcuts || shared_.done() || std::exchange(shortcut_tried_, now) == now)
            return false;
        return problem_.shortcut(root_.matches(problem_.matches()), visits_, settings_, shared_,
                                 proof_log_);
    }

    bool is_proving() const {
        return settings_.effort != Effort::heuristic && depth_first_.usable();
    }

    // A best-first search on fewer threads goes deeper for its work, while a proof loses nothing by
    // more.
    void prove_beside_best_first() {
        while (is_proving() && best_first_.has_work() && !shared_.done())
            proved_ahead_ += 1 - depth_first_.advance(root_, 1, 1);
    }

    std::int64_t proof_due() {
        const std::int64_t visits = allot(proof_share(), threads_worth_starting());
        const std::int64_t done = std::min(visits, proved_ahead_);
        proved_ahead_ -= done;
        return visits - done;
    }

    // Ends a round. A run that is stopped or killed leaves word of the work that it still owes.
    void prove(std::int64_t visits) {
        proofs::ScheduleState schedule{
            .round = round_ + 1, .improved_in = improved_in_, .proof_owed = visits};
        best_first_.note_in(schedule);
        proof_log_.note_schedule(schedule);
        if (visits <= 0) return;
        schedule.proof_owed = depth_first_.advance(root_, visits, threads_worth_starting());
        proof_log_.note_schedule(schedule);
    }

    // Where a proof may end soon, it gets more of the time the longer the best solution stands.
    double proof_share() const {
        if (root_.states && root_age() < tuning::early_nested_rounds)
            return tuning::early_nested_share;
        if (shared_.bound() - shared_.length() > Problem::tuning.small_gap || is_far_from_proof())
            return Problem::tuning.large_gap_share;
        const double patience = std::pow(tuning::share_growth, round_ - improved_in_);
        return std::min(Problem::tuning.small_gap_share * patience,
                        Problem::tuning.most_proof_share);
    }

    const Problem& problem_;
    const Settings& settings_;
    SharedState& shared_;
    const proofs::ProofLog& proof_log_;
    Region root_;
    std::deque<Worker<Problem>> workers_;
    BestFirstSearch<Problem> best_first_;
    DepthFirstSearch<Problem> depth_first_;
    std::deque<typename Problem::Heuristic> heuristics_; // by thread
    std::int64_t visits_;                                // that the shares of this round refer to
    std::int64_t visits_left_ = allowed_visits(settings_);
    std::int64_t proved_ahead_ = 0; // work, of later rounds
    std::pair<int, std::int64_t> shortcut_tried_;
    std::int64_t visits_so_far_ = 0;
    std::int64_t root_pass_ = 0; // the work of a step, where the root is nested
    bool has_nested_ = false;
    int first_root_round_ = 0; // of its present kind of chains
    int round_ = 0, improved_in_ = 0, filtered_for_ = 0;
};

} // namespace core::branch_and_bound
