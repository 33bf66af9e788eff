#include "lcs/search.hpp"

#include <deque>

#include "base/counts.hpp"
#include "base/parallel.hpp"
#include "base/parts.hpp"
#include "lcs/beam/neighbourhood_search.hpp"
#include "lcs/beam/portfolio.hpp"
#include "lcs/bounds/bounds.hpp"
#include "lcs/bounds/few_matches.hpp"
#include "lcs/constraints/gap_windows.hpp"
#include "lcs/constraints/match_table.hpp"
#include "lcs/constraints/repair.hpp"
#include "lcs/exact/exact_search.hpp"
#include "lcs/tuning.hpp"
#include "pairwise/windows.hpp"
#include "star/star_search.hpp"

namespace core::lcs {
namespace {

void search_two(const std::vector<Sequence>& pair, std::size_t memory, SharedState& shared) {
    const Runs longest = longest_or_good(pair[0], pair[1], memory, shared, [&](const Runs& good) {
        shared.offer_runs(good);
        shared.tighten(bound_by_counts(pair));
    });
    if (longest.empty() && shared.stopped()) return;
    shared.offer_runs(longest);
    shared.tighten(0);
}

std::vector<Sequence> distinct_of(const std::vector<Sequence>& sequences) {
    std::vector<Sequence> kept;
    for (const Part part : distinct({sequences.begin(), sequences.end()}))
        kept.emplace_back(part.begin(), part.end());
    return kept;
}

// Windows win on related strings, and beams over the whole on others. So they take turns, and the
// one that does better gets most of the work. The star has its turns while it pays.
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
          bounds_(distinct_, thread_memory_, incumbent_, shared) {
        for (int thread = 0; thread < settings.threads && settings.heuristics; ++thread) {
            const std::uint64_t seed = Random::mix(settings.seed) + thread;
            if (constraints.gaps.empty())
                improvers_.emplace_back(distinct_, incumbent_, thread_memory_, seed, shared);
            else
                gap_improvers_.emplace_back(sequences, constraints, thread_memory_, seed, shared);
        }
    }

    // Returns the work done.
    double run(double most_work) {
        const bool has_gaps = !constraints_.gaps.empty();
        const Sequence progressive =
            settings_.heuristics || has_gaps ? progressive_lcs(distinct_, shared_) : Sequence();
        double work = 0;
        if (settings_.heuristics && has_gaps)
            work += gap_improvers_[0].repair(progressive);
        else if (settings_.heuristics)
            incumbent_.offer(repaired_for_patterns(progressive, constraints_, distinct_));
        shared_.tighten(std::ssize(distinct_[0]));
        if (constraints_.empty() && has_many_letters_) {
            bounds_.advance(tuning::bound_work_before_chain);
            if (!shared_.done()) solve_if_matches_are_few(sequences_, shared_);
        }
        bounds_.advance(
            std::min(tuning::first_bound_work, most_work * tuning::first_share_of_bounds));
        if (!improvers_.empty()) work += improvers_[0].improve_all();
        if (constraints_.empty() && settings_.shortcuts) work += begin_with_star(most_work - work);
        if (shared_.done()) return work;
        if (!constraints_.empty() && settings_.shortcuts &&
            !table_.emplace(distinct_, constraints_).fits(settings_.memory / 2))
            table_.reset();
        BeamPortfolio portfolio(distinct_, constraints_, progressive, settings_, thread_memory_,
                                incumbent_, shared_);
        ExactSearch exact(distinct_, constraints_, settings_, bounds_, incumbent_, shared_);
        for (bool first = true; !shared_.done() && (first || work < most_work); first = false) {
            const double work_left = most_work - work;
            const bool is_open = portfolio.is_open();
            const double beams = is_open ? portfolio.begin_round() : 0;
            work_of_beams_ += beams;
            fill_table(std::min(work_left,
                                is_open ? work_of_beams_ / tuning::share_before_table : HUGE_VAL));
            if (shared_.done() || (!is_open && !settings_.heuristics && !exact.is_open())) break;
            const double windows =
                std::min(work_left, !is_open ? tuning::work_without_beams
                                             : beams * (first ? tuning::share_when_close
                                                              : share_of_windows(portfolio)));
            run_round(&portfolio, beams + windows, settings_.heuristics ? windows : 0);
            if (is_open) portfolio.end_round();
            work += beams + windows;
            work += exact.advance(beams + windows, most_work - work);
            work +=
                advance_star(std::min((beams + windows) * tuning::share_of_star, most_work - work));
        }
        return work;
    }

private:
    // On close relatives the star's layers are far better beams than the portfolio's, whose tables
    // are large. So those wait until it has ended. Returns the work done.
    double begin_with_star(double most_work) {
        star_.emplace(distinct_, no_arcs_, star::Restriction::none, settings_, shared_,
                      [this](const Positions& matches) { offer_if_common(matches); });
        const double shortest = double(distinct_[0].size());
        if (!is_star_first_ && shared_.length() < tuning::least_share_of_relatives * shortest)
            return 0;
        double work = 0;
        while (star_pays() && star_->work_awaited() <= 0 &&
               work + star_->next_work() <= most_work) {
            // A step on long strings may outlast the run, so windows that still gain go first.
            const int length = shared_.length();
            const double step = star_->next_work();
            const double windows = settings_.heuristics ? step * tuning::share_beside_star : 0;
            run_round(nullptr, step + windows, windows);
            work += windows + (shared_.length() > length || shared_.done() ? 0 : star_->advance());
        }
        return work;
    }

    // Skip the star while the best solution is far below the bound, unless the star runs first.
    bool star_pays() const {
        if (!star_ || !star_->is_open() || shared_.done()) return false;
        const double reach = star_->bound_within_reach();
        return reach < bounds_.least() &&
               shared_.length() >=
                   tuning::least_share_of_bound * (is_star_first_ ? reach : shared_.bound());
    }

    // Work that is left counts for the next call.
    double advance_star(double work) {
        double done = 0;
        for (star_due_ += work; star_pays() && star_->next_work() <= star_due_ - done;)
            done += star_->advance();
        star_due_ -= done;
        if (done > 0 && !star_pays()) star_.reset();
        return done;
    }

    void offer_if_common(const Positions& matches) {
        const std::size_t member =
            std::ranges::find_if(matches, [](int position) { return position >= 0; }) -
            matches.begin();
        Sequence letters;
        for (std::size_t index = member; index < matches.size(); index += distinct_.size())
            letters.push_back(distinct_[member][matches[index]]);
        incumbent_.offer_if_common(letters);
    }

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
        return tuning::share_when_close *
               std::pow(tuning::share_when_far / tuning::share_when_close, farness);
    }

    // A thread that has no beam left to run solves windows until the others have ended theirs.
    void run_round(BeamPortfolio* portfolio, double work, double work_of_windows) {
        const int threads = work < tuning::least_threaded_work ? 1 : settings_.threads;
        const int configurations = portfolio ? portfolio->configurations() : 0;
        std::atomic<int> started = 0, running = 0;
        windows_due_ += std::int64_t(work_of_windows);
        in_parallel(threads, [&](int thread) {
            const auto improve_any_window = [&] {
                return improvers_.empty() ? gap_improvers_[thread].improve_any_window()
                                          : improvers_[thread].improve_any_window();
            };
            if (thread == 0) bounds_.advance(work * tuning::share_of_bounds);
            while (windows_due_ > 0 && !shared_.done())
                windows_due_ -= std::int64_t(improve_any_window());
            for (int configuration;
                 (configuration = started++) < configurations && !shared_.done();) {
                const Counted counted(running);
                portfolio->run(configuration);
            }
            while (settings_.heuristics && running > 0 && !shared_.done()) improve_any_window();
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
    const std::vector<std::vector<int>> no_arcs_;
    const Constraints& constraints_;
    const Settings& settings_;
    SharedState& shared_;
    const std::size_t thread_memory_; // for one beam, window or triple at a time
    const bool has_many_letters_ = alphabet_size(sequences_[0]) > tuning::most_letters_in_table;
    // Gene orders leave its layers few states, however distant they are.
    const bool is_star_first_ = has_many_letters_ || !settings_.heuristics;
    Incumbent incumbent_;
    Bounds bounds_;
    std::deque<NeighbourhoodSearch> improvers_; // by thread, as are those that replace them:
    std::deque<GapWindows> gap_improvers_;
    std::optional<MatchTable> table_; // until it is filled
    std::atomic<std::int64_t> windows_due_ = 0;
    std::optional<star::StarSearch> star_; // while it pays
    double work_of_beams_ = 0, star_due_ = 0;
};

} // namespace

double search(const std::vector<Sequence>& sequences, const Constraints& constraints,
              const Settings& settings, SharedState& shared) {
    if (constraints.is_plainly_impossible(sequences)) shared.tighten(0);
    if (shared.done()) return 0;
    const Constraints binding = constraints.binding_on(sequences);
    if (sequences.size() == 2 && binding.empty()) {
        search_two(sequences, settings.memory, shared);
        return 0;
    }
    return shared.count_work(ManyStrings(sequences, binding, settings, shared)
                                 .run(settings.allowed_work(tuning::work_by_effort)));
}

} // namespace core::lcs
