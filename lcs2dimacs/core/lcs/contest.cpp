#include "lcs/contest.hpp"

#include "lcs/beam.hpp"
#include "lcs/dominance.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

constexpr double reaches[] = {1.0, 0.9, 1.1, 0.8};
constexpr int least_threaded_letters = 30; // shorter tables of chances are not worth a thread

} // namespace

Contest::Contest(const std::vector<Sequence>& sequences, const Settings& settings,
                 std::size_t beam_memory, Incumbent& incumbent, Scoreboard& board)
    : settings_(settings), beam_memory_(beam_memory), incumbent_(incumbent), board_(board),
      directions_{{{sequences, settings.memory / 16}, {}},
                  {{reversed(sequences), settings.memory / 16}, {}}},
      width_(tuning::first_width) {
    for (Direction& direction : directions_)
        direction.strings.tabulate_pairs(settings.memory / 16, board);
    for (const double reach : reaches)
        for (const bool backwards : {false, true}) entrants_.push_back({backwards, reach});
}

bool Contest::may_prove() const {
    const Strings& strings = directions_[0].strings;
    return strings.count() <= Front::most_strings && strings.has_pairs();
}

double Contest::prepare_chances(int most_letters) {
    const Sequence solution = incumbent_.letters();
    const int threads = most_letters > least_threaded_letters ? std::min(2, settings_.threads) : 1;
    in_parallel(threads, [&](int thread) {
        for (int index = thread; index < 2; index += threads) {
            auto& [strings, chances] = directions_[index];
            chances.emplace(strings, solution, most_letters, settings_.memory / 8, board_);
        }
    });
    return 2 * directions_[0].chances->work();
}

double Contest::begin_round() {
    const Strings& strings = directions_[0].strings;
    aim_ = board_.target();
    // The first rounds tell how far to look ahead, and which letters solutions use.
    const double work = round_ == 0 || round_ == 2 ? prepare_chances(aim_ + aim_ / 8 + 2) : 0;
    widest_ = widest_beam(strings, aim_, beam_memory_);
    width_ = std::min(width_, widest_);
    const double depth = width_ * work_of_state(strings.count(), strings.letters());
    return work + double(entrants()) * aim_ * (depth + tuning::work_of_depth);
}

void Contest::run(int index) {
    Entrant& entrant = entrants_[index];
    const auto& [strings, chances] = directions_[entrant.backwards];
    ChanceGuide guide(strings, *chances, aim_, entrant.reach, board_);
    // Of the entrants from each end, the first prunes all it may if that can give a proof.
    const bool is_proof = may_prove() && index < 2;
    const int to_beat = board_.length() - (is_proof ? 0 : tuning::lengths_let_through);
    auto [subsequence, bound, work] = beam_search(strings, guide, {width_, to_beat}, board_);
    entrant.length = int(subsequence.size());
    if (entrant.backwards) std::ranges::reverse(subsequence);
    incumbent_.offer(subsequence);
    board_.tighten(bound);
}

void Contest::end_round() {
    for (Entrant& entrant : entrants_) entrant.standing = entrant.standing / 2 + entrant.length;
    longest_ = std::ranges::max(entrants_, {}, &Entrant::length).length;
    std::ranges::stable_sort(entrants_, std::greater(), &Entrant::standing);
    const int least = std::min(entrants(), std::max(2, settings_.threads));
    if (width_ >= tuning::width_of_selection) entrants_.resize(std::max(entrants() / 2, least));
    is_open_ = width_ < widest_;
    width_ *= width_ < tuning::width_of_slow_growth ? 4 : 2;
    ++round_;
}

} // namespace core::lcs
