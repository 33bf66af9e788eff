#include "lcs/search.hpp"

#include <deque>

#include "lcs/beam/neighbourhood_search.hpp"
#include "lcs/beam/portfolio.hpp"
#include "lcs/bounds/bounds.hpp"
#include "lcs/bounds/few_matches.hpp"
#include "lcs/constraints/match_table.hpp"
#include "lcs/distinct_parts.hpp"
#include "lcs/pairwise/windows.hpp"
#include "lcs/tuning.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

void search_two(const Sequence& rows, const Sequence& columns, SharedState& shared) {
    const auto offer = [&](const std::vector<Match>& found) { shared.offer(positions_of(found)); };
    const std::vector<Match> solution = longest_or_good(rows, columns, shared, offer);
    if (shared.stopped()) return;
    offer(solution);
    shared.tighten(0);
}

std::vector<Sequence> distinct_of(const std::vector<Sequence>& sequences) {
    std::vector<Sequence> kept;
    for (const Part part : distinct({sequences.begin(), sequences.end()}))
        kept.emplace_back(part.begin(), part.end());
    return kept;
}

// Windows win on related strings, and beams over the whole on others. So they take turns, and the
// one that does better gets most of the work.
class ManyStrings {
public:
    // Under limits on gaps, equal strings may have different limits.
    ManyStrings(const std::vector<Sequence>& sequences, const Constraints& constraints,
                const Settings& settings, SharedState& shared)
        : sequences_(sequences),
          distinct_(constraints.gaps.empty() ? distinct_of(sequences) : sequences),
          constraints_(constraints), settings_(settings), shared_(shared),
          thread_memory_(settings.memory / 2 / settings.threads),
          incumbent_(sequences, distinct_, constraints, shared),
          bounds_(distinct_, thread_memory_, shared) {
        for (int thread = 0; thread < settings.threads; ++thread)
            improvers_.emplace_back(distinct_, incumbent_, thread_memory_,
                                    Random::mix(settings.seed) + thread, shared);
    }

    void run(double work_left) {
        const Sequence progressive =
            settings_.heuristics ? progressive_lcs(distinct_, shared_) : Sequence();
        incumbent_.offer(progressive);
        shared_.tighten(std::ssize(distinct_[0]));
        if (constraints_.empty() && alphabet_size(sequences_[0]) > tuning::most_letters_in_table) {
            bounds_.advance(tuning::bound_work_before_chain);
            if (!shared_.done()) solve_if_matches_are_few(sequences_, shared_);
        }
        bounds_.advance(tuning::first_bound_work);
        if (settings_.heuristics) work_left -= improvers_[0].improve_all();
        if (shared_.done()) return;
        if (!constraints_.empty() && settings_.shortcuts &&
            !table_.emplace(distinct_, constraints_).fits(settings_.memory / 2))
            table_.reset();
        BeamPortfolio portfolio(distinct_, constraints_, progressive, settings_, thread_memory_,
                                incumbent_, shared_);
        for (bool first = true; !shared_.done() && (first || work_left > 0); first = false) {
            const bool is_open = portfolio.is_open();
            const double beams = is_open ? portfolio.begin_round() : 0;
            work_of_beams_ += beams;
            fill_table(std::min(work_left,
                                is_open ? work_of_beams_ / tuning::share_before_table : HUGE_VAL));
            if (shared_.done() || (!is_open && !settings_.heuristics)) return;
            const double windows =
                std::min(work_left, !is_open ? tuning::work_without_beams
                                             : beams * (first ? tuning::share_when_close
                                                              : share_of_windows(portfolio)));
            run_round(portfolio, beams + windows, settings_.heuristics ? windows : 0);
            if (is_open) portfolio.end_round();
            work_left -= beams + windows;
        }
    }

private:
    void fill_table(double most_work) {
        if (!table_ || table_->work() > most_work) return;
        if (const std::optional<Sequence> longest = table_->longest(shared_)) {
            incumbent_.offer(*longest);
            shared_.tighten(std::ssize(*longest));
        }
        table_.reset();
    }

    static double share_of_windows(const BeamPortfolio& portfolio) {
        const double farness = std::clamp((portfolio.shortfall() - tuning::close_shortfall) /
                                              (tuning::far_shortfall - tuning::close_shortfall),
                                          0.0, 1.0);
        const double share = tuning::share_when_close *
                             std::pow(tuning::share_when_far / tuning::share_when_close, farness);
        return portfolio.may_prove() ? std::min(share, tuning::share_beside_proof) : share;
    }

    // A thread that has no beam left to run solves windows until the others have ended theirs.
    void run_round(BeamPortfolio& portfolio, double work, double work_of_windows) {
        const int threads = work < tuning::least_threaded_work ? 1 : settings_.threads;
        const int configurations = portfolio.configurations();
        std::atomic<int> started = 0, running = 0;
        windows_due_ += std::int64_t(work_of_windows);
        in_parallel(threads, [&](int thread) {
            NeighbourhoodSearch& improver = improvers_[thread];
            if (thread == 0) bounds_.advance(work * tuning::share_of_bounds);
            while (windows_due_ > 0 && !shared_.done())
                windows_due_ -= std::int64_t(improver.improve_any_window());
            for (int configuration;
                 (configuration = started++) < configurations && !shared_.done();) {
                const Counted counted(running);
                portfolio.run(configuration);
            }
            while (settings_.heuristics && running > 0 && !shared_.done())
                improver.improve_any_window();
        });
    }

    // Counts itself for as long as it lives, even if an exception ends that.
    struct Counted {
        std::atomic<int>& count;
        explicit Counted(std::atomic<int>& all) : count(all) { ++count; }
        ~Counted() { --count; }
    };

    const std::vector<Sequence>& sequences_;
    const std::vector<Sequence> distinct_; // they have the same common subsequences
    const Constraints& constraints_;
    const Settings& settings_;
    SharedState& shared_;
    const std::size_t thread_memory_; // for one beam, window or triple at a time
    Incumbent incumbent_;
    Bounds bounds_;
    std::deque<NeighbourhoodSearch> improvers_; // by thread
    std::optional<MatchTable> table_;           // until it is filled
    std::atomic<std::int64_t> windows_due_ = 0;
    double work_of_beams_ = 0;
};

} // namespace

void search(const std::vector<Sequence>& sequences, const Constraints& constraints,
            const Settings& settings, SharedState& shared) {
    if (shared.done()) return;
    if (constraints.is_plainly_impossible(sequences)) return shared.tighten(0);
    const Constraints binding = constraints.binding_on(sequences);
    if (sequences.size() == 2 && binding.empty())
        return search_two(sequences[0], sequences[1], shared);
    ManyStrings(sequences, binding, settings, shared)
        .run(settings.effort == Effort::heuristic ? tuning::work_of_heuristic
             : settings.effort == Effort::reduce  ? tuning::work_of_reduction
                                                  : HUGE_VAL);
}

} // namespace core::lcs
