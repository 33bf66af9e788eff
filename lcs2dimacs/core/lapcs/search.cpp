#include "lapcs/search.hpp"

#include "ladder.hpp"
#include "lapcs/proof.hpp"
#include "lapcs/tournament.hpp"
#include "lcs/pair.hpp"

namespace core::lapcs {
namespace {

// Work is counted in visits to a match, some 15 ns each.
constexpr std::int64_t first_round_work = 500'000, largest_round_work = 30'000'000;
constexpr std::int64_t work_of_heuristic = 20'000'000, work_of_reduction = 50'000'000;
constexpr std::int64_t work_of_move = 200;
constexpr Weight unit = Relaxation::unit;

// The matches whose bound reaches `length`, after `relaxation` has worked on the region.
Region part_reaching(const Region& region, Relaxation& relaxation, int length) {
    std::vector<std::uint8_t> kept;
    for (const Weight bound : relaxation.promise(region)) kept.push_back(bound >= length * unit);
    return region.restricted(kept);
}

class Search {
public:
    Search(const Instance& instance, Region live, const Settings& settings, Progress& progress)
        : instance_(instance), settings_(settings), progress_(progress), live_(std::move(live)),
          relaxations_(settings.threads, Relaxation(instance, most_links(settings))),
          ladder_(2, 2) {
        for (int thread = 0; thread < settings.threads; ++thread)
            tournaments_.emplace_back(instance, Random::mix(settings.seed) + thread);
    }

    // Bound, annealing and proofs take turns, in rounds of growing work.
    std::vector<Match> run(std::int64_t total_work) {
        std::int64_t work = std::max<std::int64_t>(first_round_work, 20 * live_.size());
        for (int round = 0; total_work > 0 && !progress_.done(); ++round) {
            if (round < 8 || filtered_for_ < progress_.target()) improve_bound(round, work);
            const int threads = work <= first_round_work ? 1 : settings_.threads;
            if (settings_.heuristics) anneal_for(work, threads);
            // Annealing soon has what it will find on the instances that a proof can close.
            const int share = progress_.bound() - progress_.length() <= 6 ? 6 : 1;
            if (settings_.effort != Effort::heuristic && round >= 1)
                ladder_.climb(share * work * threads, threads, progress_,
                              [&](auto& proof, int target) { return start_proof(proof, target); });
            if (!settings_.heuristics && !ladder_.usable()) break;
            total_work -= work;
            work = std::min(work + work / 2, largest_round_work);
        }
        if (progress_.length() >= progress_.bound()) return {};
        if (filtered_for_ < progress_.target()) improve_bound(0, 0);
        return live_.matches;
    }

private:
    void improve_bound(int round, std::int64_t work) {
        const int steps =
            int(std::min<std::int64_t>(work / (round < 3 ? 1 : 4) / (live_.size() + 1), 100));
        const double boldness = 0.2 / (1 + std::min(round, 10) * 0.7);
        Relaxation& relaxation = relaxations_[0];
        const Weight bound =
            relaxation.improve(live_, steps, boldness, progress_.target(), progress_);
        progress_.tighten(bound / unit);
        // Good solutions lie near the bound, so starts are drawn from there.
        const int near_bound = int(bound / unit) - 4;
        core_ = part_reaching(live_, relaxation, std::max(near_bound, progress_.target()));
        live_ = part_reaching(live_, relaxation, filtered_for_ = progress_.target());
    }

    // Every step of the prices gives another heaviest chain. The open regions of a proof have
    // prices of their own, and so give better ones in their corridors.
    void anneal_for(std::int64_t work, int threads) {
        in_parallel(threads, [&](int thread) {
            Tournament& tournament = tournaments_[thread];
            const auto& proof = ladder_.proof();
            Region own = core_;
            for (std::int64_t left = work; left > 0 && !progress_.done();) {
                Region borrowed;
                if (proof && !proof->complete() && tournament.random().fraction() < 0.5)
                    borrowed = proof->open()[tournament.random().below(int(proof->open().size()))];
                Region& region = borrowed.size() ? borrowed : own;
                const int steps = 2 + tournament.random().below(6);
                relaxations_[thread].improve(region, steps, 0.1, progress_.target(), progress_);
                left -= (steps + 4) * std::int64_t{region.size() + region.prices.size()};
                left -=
                    work_of_move * tournament.enter(relaxations_[thread].chain(region), progress_);
            }
        });
    }

    std::int64_t start_proof(std::optional<Proof>& proof, int target) {
        relaxations_[0].improve(live_, 0, 0, target, progress_);
        proof.emplace(instance_, part_reaching(live_, relaxations_[0], target), target, settings_);
        return 10 * std::int64_t{live_.size() + 1};
    }

    const Instance& instance_;
    const Settings& settings_;
    Progress& progress_;
    Region live_, core_;
    std::vector<Relaxation> relaxations_;
    std::vector<Tournament> tournaments_;
    Ladder<Proof> ladder_;
    int filtered_for_ = 0;
};

// What is left when the matches are too many to hold: ever longer runs from the best solution.
void anneal_only(const Instance& instance, std::int64_t total_work, const Settings& settings,
                 Progress& progress) {
    std::int64_t moves = 4 * std::ssize(instance.rows);
    for (Random seeds(settings.seed); total_work > 0 && !progress.done(); moves *= 2) {
        const std::uint64_t seed = seeds.next();
        const std::vector<Match> start = matches_of(progress.best());
        in_parallel(settings.threads, [&](int thread) {
            Random random(seed + thread);
            anneal(instance, start, moves, random, progress);
        });
        total_work -= moves * work_of_move;
    }
}

} // namespace

std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Progress& progress) {
    if (progress.length() >= progress.bound()) return std::vector<Match>();
    const std::vector<Match> relaxed = longest_common(instance.rows, instance.columns, progress);
    if (progress.stopped()) return std::nullopt;
    progress.tighten(std::ssize(relaxed));
    if (Random random(settings.seed); settings.heuristics)
        anneal(instance, relaxed, 3 * std::ssize(instance.rows), random, progress);
    if (progress.length() >= progress.bound()) return std::vector<Match>();

    const std::int64_t work = settings.effort == Effort::heuristic ? work_of_heuristic
                              : settings.effort == Effort::reduce  ? work_of_reduction
                                                                   : INT64_MAX;
    const std::size_t most =
        std::clamp<std::size_t>(settings.memory / (150 + 300 * settings.threads), 1000, 3'000'000);
    try {
        std::vector<Match> matches;
        for (const Match match :
             matches_reaching(instance.rows, instance.columns, progress.target(), most, progress))
            matches.push_back(match);
        if (progress.stopped()) return std::nullopt;
        Region live = make_region(instance, std::move(matches), most);
        return Search(instance, std::move(live), settings, progress).run(work);
    } catch (const TooLarge&) {
        anneal_only(instance, work, settings, progress);
        return std::nullopt;
    }
}

} // namespace core::lapcs
