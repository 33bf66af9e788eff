#include "lcs/search.hpp"

#include <deque>

#include "lcs/bounds.hpp"
#include "lcs/contest.hpp"
#include "lcs/essential.hpp"
#include "lcs/few_matches.hpp"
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
    ManyStrings(const std::vector<Sequence>& sequences, const Settings& settings, Scoreboard& board)
        : sequences_(sequences), essential_(essential_of(sequences)), settings_(settings),
          board_(board), thread_memory_(settings.memory / 2 / settings.threads),
          incumbent_(sequences, essential_, board), bounds_(essential_, thread_memory_, board) {
        for (int thread = 0; thread < settings.threads; ++thread)
            reworkers_.emplace_back(essential_, incumbent_, thread_memory_,
                                    Random::mix(settings.seed) + thread, board);
    }

    void run(double work_left) {
        if (settings_.heuristics) incumbent_.offer(merge_in_turn(essential_, board_));
        board_.tighten(std::ssize(essential_[0]));
        if (alphabet_size(sequences_[0]) > tuning::most_letters_in_table) {
            bounds_.advance(tuning::bound_work_before_chain);
            if (!board_.done()) solve_if_matches_are_few(sequences_, board_);
        }
        bounds_.advance(tuning::first_bound_work);
        if (settings_.heuristics) work_left -= reworkers_[0].rework_all();
        if (board_.done()) return;
        Contest contest(essential_, settings_, thread_memory_, incumbent_, board_);
        for (bool first = true; !board_.done() && (first || work_left > 0); first = false) {
            const bool is_open = contest.is_open();
            if (!is_open && !settings_.heuristics) return;
            const double beams = is_open ? contest.begin_round() : 0;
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
    const Settings& settings_;
    Scoreboard& board_;
    const std::size_t thread_memory_; // for one beam, window or triple at a time
    Incumbent incumbent_;
    Bounds bounds_;
    std::deque<Reworker> reworkers_; // by thread
    std::atomic<std::int64_t> windows_due_ = 0;
};

} // namespace

void search(const std::vector<Sequence>& sequences, const Settings& settings, Scoreboard& board) {
    if (board.done()) return;
    if (sequences.size() == 2) return search_two(sequences[0], sequences[1], board);
    ManyStrings(sequences, settings, board)
        .run(settings.effort == Effort::heuristic ? tuning::work_of_heuristic
             : settings.effort == Effort::reduce  ? tuning::work_of_reduction
                                                  : HUGE_VAL);
}

} // namespace core::lcs
