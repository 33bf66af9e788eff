#include "lcs/contest.hpp"

#include "lcs/dominance.hpp"
#include "lcs/pair_guide.hpp"
#include "lcs/solution_guide.hpp"
#include "parallel.hpp"

namespace core::lcs {
namespace {

constexpr int least_threaded_letters = 30; // shorter tables of chances are not worth a thread

} // namespace

Contest::Contest(const std::vector<Sequence>& sequences, const Constraints& constraints,
                 const Sequence& merge, const Settings& settings, std::size_t beam_memory,
                 Incumbent& incumbent, Scoreboard& board)
    : merge_(merge), settings_(settings), beam_memory_(beam_memory), incumbent_(incumbent),
      board_(board), random_(settings.seed), width_(tuning::first_width) {
    const std::size_t memory = settings.memory / 16;
    directions_.push_back({{sequences, constraints, memory}});
    if (constraints.gaps.empty())
        directions_.push_back({{reversed(sequences), constraints.reversed_patterns(), memory}});
    for (Direction& direction : directions_) direction.strings.tabulate_pairs(memory, board);
    const Strings& strings = directions_[0].strings;
    if (strings.is_constrained() && strings.has_pairs() && strings.count() > 2 &&
        settings.shortcuts)
        unconstrained_.emplace(Direction{Strings(sequences, {}, memory)})
            .strings.tabulate_pairs(memory, board);
    for (const Sequence& pattern : constraints.contained) owed_ += int(pattern.size());
    entrants_ = first_entrants(strings, !merge.empty(), random_);
}

bool Contest::may_prove() const {
    const Strings& strings = directions_[0].strings;
    return strings.count() <= Front::most_strings && strings.has_pairs();
}

double Contest::prepare_chances(int most_letters) {
    const Sequence solution = incumbent_.letters();
    const auto prepare = [&](Direction& direction) {
        auto& [strings, chances, of_patterns] = direction;
        const std::size_t memory = strings.gaps() ? 0 : settings_.memory / 8;
        chances.emplace(strings, solution, most_letters, memory, board_);
        of_patterns.emplace(strings, solution, most_letters);
    };
    const int threads = most_letters > least_threaded_letters ? std::min(2, settings_.threads) : 1;
    in_parallel(threads, [&](int thread) {
        for (std::size_t index = thread; index < directions_.size(); index += threads)
            prepare(directions_[index]);
    });
    if (unconstrained_) prepare(*unconstrained_);
    prepared_for_ = most_letters;
    return 2 * (directions_[0].chances->work() + directions_[0].of_patterns->work());
}

double Contest::begin_round() {
    const Strings& strings = directions_[0].strings;
    aim_ = lacks_solution() ? std::min(owed_, board_.bound()) : board_.target();
    // The first rounds tell how far to look ahead, and which letters solutions use. Under
    // constraints, the first solutions may be far too short.
    const bool is_due =
        round_ == 0 || round_ == 2 || (strings.is_constrained() && aim_ > prepared_for_);
    double work = is_due ? prepare_chances(aim_ + aim_ / 8 + 2) : 0;
    if (strings.gaps() && round_ == 0)
        work += gap_chances_.emplace(strings, board_.bound(), settings_.memory / 8, board_).work();
    widest_ = widest_beam(strings, strings.is_constrained() ? board_.bound() : aim_, beam_memory_);
    width_ = std::min(width_, widest_);
    for (int index = 0; index < entrants(); ++index)
        work += aim_ * (width_of(index) * work_of_state(strings) + tuning::work_of_depth);
    return work;
}

// Under limits on gaps, the many that try their luck are narrower than the leader.
int Contest::width_of(int index) const {
    const bool is_narrow = gap_chances_ && index > 0 && index < std::ssize(entrants_);
    return is_narrow
               ? std::max(std::min(width_, tuning::first_width), width_ / tuning::lead_in_width)
               : width_;
}

BeamResult Contest::search(const Direction& direction, const Entrant& entrant, BeamPlan plan,
                           bool only_wanted) {
    const Strings& strings = direction.strings;
    const auto guided_by = [&](Guide&& base) {
        PatternGuide guide(base, strings, *direction.of_patterns,
                           {aim_, strings.gaps() ? 1 : entrant.reach, entrant.weight, only_wanted});
        BeamResult result = beam_search(strings, guide, plan, board_);
        if (entrant.backwards) std::ranges::reverse(result.subsequence);
        incumbent_.offer(result.subsequence);
        return result;
    };
    if (entrant.guidance == Guidance::gaps)
        return guided_by(GapGuide(strings, *gap_chances_,
                                  {int(entrant.reach * board_.bound()), entrant.power}, board_));
    if (entrant.guidance == Guidance::merge) {
        SolutionGuide guide(strings);
        Random random(settings_.seed + round_);
        guide.follow(merge_, random);
        return guided_by(std::move(guide));
    }
    if (entrant.guidance == Guidance::pair && !only_wanted) return guided_by(PairGuide(strings));
    return guided_by(ChanceGuide(strings, *direction.chances, aim_, entrant.reach, board_));
}

void Contest::run(int index) {
    if (index == std::ssize(entrants_)) return run_unconstrained();
    Entrant& entrant = entrants_[index];
    const Direction& direction = directions_[entrant.backwards];
    // Letters that no pattern wants cannot make a solution possible, and multiply the states.
    if (lacks_solution() && !direction.strings.gaps()) {
        const BeamResult thin = search(direction, entrant, {width_}, true);
        if (thin.bound == 0 && thin.subsequence.empty()) return board_.tighten(0);
    }
    // Of the entrants from each end, the first prunes all it may if that can give a proof.
    const bool is_proof = may_prove() && index < 2;
    const int to_beat = board_.length() - (is_proof ? 0 : tuning::lengths_let_through);
    Sequence beginning = index > 0 && entrant.resumed > 0 ? incumbent_.letters() : Sequence();
    beginning.resize(std::size_t(entrant.resumed * double(beginning.size())));
    const BeamResult result = search(
        direction, entrant, {width_of(index), beginning.empty() ? to_beat : 0, beginning, true});
    entrant.length = int(result.subsequence.size());
    // After a stop, the incumbent may have taken only a beginning of the subsequence.
    board_.tighten(std::max(result.bound, entrant.length));
}

void Contest::run_unconstrained() {
    const BeamResult result = search(*unconstrained_, {}, {width_, board_.length()});
    longest_unconstrained_ = std::max(longest_unconstrained_, int(result.subsequence.size()));
    board_.tighten(std::max(result.bound, longest_unconstrained_));
}

void Contest::end_round() {
    for (Entrant& entrant : entrants_) entrant.standing = entrant.standing / 2 + entrant.length;
    longest_ = std::ranges::max(entrants_, {}, &Entrant::length).length;
    std::ranges::stable_sort(entrants_, std::greater(), &Entrant::standing);
    const int count = int(entrants_.size());
    const bool is_wide = width_ >= tuning::width_of_selection;
    const bool is_crowded = count > tuning::crowd && width_ > tuning::first_width;
    if (gap_chances_)
        redraw_worse_half(entrants_, directions_[0].strings, random_);
    else if ((is_wide || is_crowded) && !lacks_solution())
        entrants_.resize(std::max(count / 2, std::min(count, std::max(2, settings_.threads))));
    if (is_wide && longest_unconstrained_ > board_.length()) unconstrained_.reset();
    is_open_ = width_ < widest_;
    const int slow_from =
        gap_chances_ ? tuning::width_of_slow_growth_for_gaps : tuning::width_of_slow_growth;
    width_ *= width_ < slow_from ? 4 : 2;
    ++round_;
}

} // namespace core::lcs
