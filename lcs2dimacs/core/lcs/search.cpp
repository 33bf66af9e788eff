#include "lcs/search.hpp"

#include <deque>

#include "lcs/bounds.hpp"
#include "lcs/contest.hpp"
#include "lcs/essential.hpp"
#include "lcs/few_matches.hpp"
#include "lcs/match_table.hpp"
#include "lcs/reworker.hpp"
#include "lcs/tuning.hpp"
#include "lcs/windows.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

void search_two(const Sequence& rows, const Sequence& columns, Scoreboard& board) {
    const auto offer = [&](const std::vector<Match>& found) { board.offer(positions_of(found)); };
    const std::vector<Match> solution = longest_or_good(rows, columns, board, offer);
    if (board.stopped()) return;
    offer(solution);
    board.tighten(0);
}

std::vector<Sequence> essential_of(const std::vector<Sequence>& sequences) {
    std::vector<Sequence> kept;
    for (const Part part : essential({sequences.begin(), sequences.end()}))
        kept.emplace_back(part.begin(), part.end());
    return kept;
}

// Windows win on related strings, and beams over the whole on others. So they take turns, and the
// one that does better gets most of the work.
class ManyStrings {
public:
    // Under limits on gaps, a string that holds another may still forbid some of its solutions.
    ManyStrings(const std::vector<Sequence>& sequences, const Constraints& constraints,
                const Settings& settings, Scoreboard& board)
        : sequences_(sequences),
          essential_(constraints.gaps.empty() ? essential_of(sequences) : sequences),
          constraints_(constraints), settings_(settings), board_(board),
          thread_memory_(settings.memory / 2 / settings.threads),
          incumbent_(sequences, essential_, constraints, board),
          bounds_(essential_, thread_memory_, board) {
        for (int thread = 0; thread < settings.threads; ++thread)
            reworkers_.emplace_back(essential_, incumbent_, thread_memory_,
                                    Random::mix(settings.seed) + thread, board);
    }

    void run(double work_left) {
        const Sequence merge =
            settings_.heuristics ? merge_in_turn(essential_, board_) : Sequence();
        incumbent_.offer(merge);
        board_.tighten(std::ssize(essential_[0]));
        if (constraints_.empty() && alphabet_size(sequences_[0]) > tuning::most_letters_in_table) {
            bounds_.advance(tuning::bound_work_before_chain);
            if (!board_.done()) solve_if_matches_are_few(sequences_, board_);
        }
        bounds_.advance(tuning::first_bound_work);
        if (settings_.heuristics && constraints_.has_patterns() && board_.length() == 0 &&
            !board_.done())
            work_left -= reworkers_[0].start_from_merge();
        if (settings_.heuristics) work_left -= reworkers_[0].rework_all();
        if (board_.done()) return;
        if (!constraints_.empty() && settings_.shortcuts) plan_tables();
        Contest contest(essential_, constraints_, merge, settings_, thread_memory_, incumbent_,
                        board_);
        for (bool first = true; !board_.done() && (first || work_left > 0); first = false) {
            const bool is_open = contest.is_open();
            const double beams = is_open ? contest.begin_round() : 0;
            work_of_beams_ += beams;
            fill_tables(std::min(work_left,
                                 is_open ? work_of_beams_ / tuning::share_before_table : HUGE_VAL));
            if (board_.done() || (!is_open && !settings_.heuristics)) return;
            const double windows =
                std::min(work_left, !is_open ? tuning::work_without_beams
                                             : beams * (first ? tuning::share_when_close
                                                              : share_of_windows(contest)));
            run_round(contest, beams + windows, settings_.heuristics ? windows : 0);
            if (is_open) contest.end_round();
            work_left -= beams + windows;
        }
    }

private:
    // Without the patterns, or with two of the strings, a table is smaller and still gives a bound.
    // Under limits on gaps, the incumbent refuses what is not common to all.
    void plan_tables() {
        tables_.emplace_back(essential_, constraints_);
        const auto& gaps = constraints_.gaps;
        if (!gaps.empty() && constraints_.has_patterns())
            tables_.emplace_back(essential_, Constraints{{}, {}, gaps});
        if (gaps.size() > 2)
            tables_.push_back({{essential_[0], essential_[1]}, {{}, {}, {gaps[0], gaps[1]}}});
        std::ranges::sort(tables_, std::greater(), &MatchTable::work);
        std::erase_if(tables_,
                      [&](const MatchTable& own) { return !own.fits(settings_.memory / 2); });
    }

    void fill_tables(double most_work) {
        for (; !tables_.empty() && tables_.back().work() <= most_work && !board_.done();
             tables_.pop_back())
            if (const std::optional<Sequence> longest = tables_.back().longest(board_)) {
                incumbent_.offer(*longest);
                board_.tighten(std::ssize(*longest));
            }
    }

    static double share_of_windows(const Contest& contest) {
        const double farness = std::clamp((contest.shortfall() - tuning::close_shortfall) /
                                              (tuning::far_shortfall - tuning::close_shortfall),
                                          0.0, 1.0);
        const double share = tuning::share_when_close *
                             std::pow(tuning::share_when_far / tuning::share_when_close, farness);
        return contest.may_prove() ? std::min(share, tuning::share_beside_proof) : share;
    }

    // A thread that has no beam left to run solves windows until the others have ended theirs.
    void run_round(Contest& contest, double work, double work_of_windows) {
        const int threads = work < tuning::least_threaded_work ? 1 : settings_.threads;
        const int entrants = contest.entrants();
        std::atomic<int> started = 0, running = 0;
        windows_due_ += std::int64_t(work_of_windows);
        in_parallel(threads, [&](int thread) {
            Reworker& reworker = reworkers_[thread];
            if (thread == 0) bounds_.advance(work * tuning::share_of_bounds);
            while (windows_due_ > 0 && !board_.done())
                windows_due_ -= std::int64_t(reworker.rework_any_window());
            for (int entrant; (entrant = started++) < entrants && !board_.done();) {
                const Counted counted(running);
                contest.run(entrant);
            }
            while (settings_.heuristics && running > 0 && !board_.done())
                reworker.rework_any_window();
        });
    }

    // Counts itself for as long as it lives, even if an exception ends that.
    struct Counted {
        std::atomic<int>& count;
        explicit Counted(std::atomic<int>& all) : count(all) { ++count; }
        ~Counted() { --count; }
    };

    const std::vector<Sequence>& sequences_;
    const std::vector<Sequence> essential_; // they have the same common subsequences
    const Constraints& constraints_;
    const Settings& settings_;
    Scoreboard& board_;
    const std::size_t thread_memory_; // for one beam, window or triple at a time
    Incumbent incumbent_;
    Bounds bounds_;
    std::deque<Reworker> reworkers_; // by thread
    std::vector<MatchTable> tables_; // the next one last
    std::atomic<std::int64_t> windows_due_ = 0;
    double work_of_beams_ = 0;
};

} // namespace

void search(const std::vector<Sequence>& sequences, const Constraints& constraints,
            const Settings& settings, Scoreboard& board) {
    if (board.done()) return;
    if (constraints.is_plainly_impossible(sequences)) return board.tighten(0);
    const Constraints binding = constraints.binding_on(sequences);
    if (sequences.size() == 2 && binding.empty())
        return search_two(sequences[0], sequences[1], board);
    ManyStrings(sequences, binding, settings, board)
        .run(settings.effort == Effort::heuristic ? tuning::work_of_heuristic
             : settings.effort == Effort::reduce  ? tuning::work_of_reduction
                                                  : HUGE_VAL);
}

} // namespace core::lcs
