#include "rflcs/search.hpp"

#include "ladder.hpp"
#include "lcs/pair.hpp"
#include "rflcs/heuristic.hpp"
#include "rflcs/parts.hpp"
#include "rflcs/proof.hpp"

namespace core::rflcs {
namespace {

// Work is counted in links that the heuristic visits, some 15 ns each.
constexpr std::int64_t first_round_work = 2000, least_threaded_work = 50'000,
                       largest_round_work = 50'000'000;
constexpr std::int64_t work_of_heuristic = 8'000'000, work_of_reduction = 20'000'000;

class Search {
public:
    Search(const Instance& instance, std::vector<Match> matches, const Settings& settings,
           Progress& progress)
        : instance_(instance), settings_(settings), progress_(progress),
          live_(instance.letters, std::move(matches)), random_(settings.seed), ladder_(5, 3) {}

    // Bound, heuristic and proofs take turns, in rounds of doubling work.
    std::vector<Match> run(std::int64_t total_work) {
        std::int64_t work = std::max<std::int64_t>(first_round_work, 20 * live_.size());
        for (int round = 0; total_work > 0 && !progress_.done(); ++round) {
            const bool proving = settings_.effort != Effort::heuristic && ladder_.usable();
            if (round < 2 || !proving || work > 300 * live_.size()) improve_bound(work);
            // Starting threads would cost an easy instance more than they save.
            Settings now = settings_;
            if (work <= least_threaded_work) now.threads = 1;
            if (settings_.heuristics)
                anneal_on_cores(instance_.letters, live_, work, now, random_, progress_);
            if (filtered_for_ < progress_.target() && !progress_.done()) filter();
            if (round >= 1 && !progress_.done())
                if (const std::vector<Part> parts = independent_parts(live_); !parts.empty()) {
                    solve_parts(parts, settings_, progress_);
                    break;
                }
            // A proof's unit of work is a quarter of the heuristic's. It gets four fifths of the
            // time while it may end soon, and half of it on an instance that stays open.
            const bool hopeful =
                work < largest_round_work || progress_.bound() <= progress_.length() + 6;
            if (proving && round >= 2)
                ladder_.climb((hopeful ? 16 : 4) * work * now.threads, now.threads, progress_,
                              [&](auto& proof, int target) { return start_proof(proof, target); });
            if (!settings_.heuristics && !ladder_.usable()) break;
            total_work -= work;
            work = std::min(2 * work, largest_round_work);
        }
        if (progress_.length() >= progress_.bound()) return {};
        const auto& proof = ladder_.proof();
        const bool covers_all =
            proof && proof->target() <= progress_.target() && !progress_.stopped();
        return covers_all ? proof->open_matches() : live_.matches();
    }

private:
    void improve_bound(std::int64_t work) {
        const int steps = int(std::clamp<std::int64_t>(work / 30 / (live_.size() + 1), 12, 100));
        progress_.tighten(live_.improve_prices(steps, progress_));
        filter();
    }

    void filter() {
        live_.filter(filtered_for_ = progress_.target());
        progress_.tighten(live_.letter_count());
    }

    std::int64_t start_proof(std::optional<Proof>& proof, int target) {
        LiveMatches part = live_;
        part.filter(target);
        part.improve_prices(20, progress_);
        part.filter(target);
        const std::int64_t work = 1000 * std::int64_t{part.size()} + 50 * (live_.size() + 1);
        proof.emplace(instance_, std::move(part), target, settings_, progress_);
        return work;
    }

    const Instance& instance_;
    const Settings& settings_;
    Progress& progress_;
    LiveMatches live_;
    Random random_;
    Ladder<Proof> ladder_;
    int filtered_for_ = 0;
};

// For each row, the matches nearest to the diagonal: at most about `most` in all.
std::vector<Match> matches_near_diagonal(const Sequence& rows, const Sequence& columns,
                                         std::size_t most) {
    const Groups columns_of(columns);
    const std::size_t row_count = std::min(rows.size(), most / 2);
    const std::ptrdiff_t each_side = std::ptrdiff_t(most / 2 / row_count);
    std::vector<Match> matches;
    for (std::size_t row = 0; row < row_count; ++row) {
        const auto group = columns_of[rows[row]];
        const auto middle =
            std::ranges::lower_bound(group, int(row * columns.size() / rows.size()));
        for (const int column : std::span(middle - std::min(each_side, middle - group.begin()),
                                          middle + std::min(each_side, group.end() - middle)))
            matches.push_back({int(row), column});
    }
    return matches;
}

// With too many matches to hold, no filter is sound: a part of them serves the heuristic alone.
void search_near_diagonal(const Instance& instance, std::size_t most, std::int64_t total_work,
                          const Settings& settings, Progress& progress) {
    LiveMatches part(instance.letters, matches_near_diagonal(instance.rows, instance.columns,
                                                             std::min<std::size_t>(most, 5e5)));
    Random random(settings.seed);
    for (; total_work > 0 && !progress.done(); total_work -= work_of_heuristic) {
        part.improve_prices(10, progress);
        anneal_on_cores(instance.letters, part, work_of_heuristic, settings, random, progress);
    }
}

} // namespace

std::optional<std::vector<Match>> search(const Instance& instance, const Settings& settings,
                                         Progress& progress) {
    const Sequence &rows = instance.rows, &columns = instance.columns;
    if (settings.heuristics)
        offer_without_repeats(instance.letters, greedy_solution(rows, columns), progress);
    if (!progress.done()) {
        const std::vector<Match> relaxed = longest_common(rows, columns, progress);
        if (progress.stopped()) return std::nullopt;
        progress.tighten(std::ssize(relaxed));
        if (settings.heuristics) offer_without_repeats(instance.letters, relaxed, progress);
    }
    if (progress.length() >= progress.bound()) return std::vector<Match>();

    const std::int64_t work = settings.effort == Effort::heuristic ? work_of_heuristic
                              : settings.effort == Effort::reduce  ? work_of_reduction
                                                                   : INT64_MAX;
    const std::size_t most =
        std::clamp<std::size_t>(settings.memory / (300 + 50 * settings.threads), 1000, 2'000'000);
    std::vector<Match> matches;
    try {
        for (const Match match : matches_reaching(rows, columns, progress.target(), most, progress))
            matches.push_back(match);
    } catch (const TooLarge&) {
        search_near_diagonal(instance, most, work, settings, progress);
        return std::nullopt;
    }
    if (progress.stopped()) return std::nullopt;
    return Search(instance, std::move(matches), settings, progress).run(work);
}

} // namespace core::rflcs
