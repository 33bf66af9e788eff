#include "lcs/beam/portfolio.hpp"

#include "base/parallel.hpp"
#include "lcs/guides/solution_guide.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {
namespace {

constexpr int least_threaded_letters = 30; // shorter tables of probabilities are not worth a thread

} // namespace

BeamPortfolio::BeamPortfolio(const std::vector<Sequence>& sequences, const Constraints& constraints,
                             const Sequence& progressive, const Settings& settings,
                             std::size_t beam_memory, Incumbent& incumbent, SharedState& shared)
    : progressive_(progressive), settings_(settings), beam_memory_(beam_memory),
      incumbent_(incumbent), shared_(shared), random_(settings.seed), width_(tuning::first_width) {
    std::size_t bytes = 0;
    for (const Sequence& sequence : sequences) bytes += sequence.size() * sizeof(int);
    is_open_ = !settings.heuristics || shared.length() == 0 ||
               tuning::copies_beside_beams * bytes <= settings.memory;
    if (!is_open_) return;
    const std::size_t memory = settings.memory / 16;
    directions_.push_back({{sequences, constraints, memory, incumbent.gaps()}});
    if (constraints.gaps.empty())
        directions_.push_back({{reversed(sequences), constraints.reversed_patterns(), memory}});
    for (const Sequence& pattern : constraints.contained) owed_ += int(pattern.size());
    configurations_ = first_configurations(directions_[0].strings, !progressive.empty(), random_);
}

double BeamPortfolio::prepare_probabilities(int most_letters) {
    const Sequence solution = incumbent_.letters();
    const auto prepare = [&](Direction& direction) {
        auto& [strings, probabilities, of_patterns] = direction;
        if (!strings.gaps())
            probabilities.emplace(strings, solution, most_letters, settings_.memory / 8, shared_);
        of_patterns.emplace(strings, solution, most_letters);
    };
    const int threads = most_letters > least_threaded_letters ? std::min(2, settings_.threads) : 1;
    in_parallel(threads, [&](int thread) {
        for (std::size_t index = thread; index < directions_.size(); index += threads)
            prepare(directions_[index]);
    });
    prepared_for_ = most_letters;
    const auto& [strings, probabilities, of_patterns] = directions_[0];
    return 2 * ((probabilities ? probabilities->work() : 0) + of_patterns->work());
}

double BeamPortfolio::begin_round() {
    const Strings& strings = directions_[0].strings;
    target_ = lacks_solution() ? std::min(owed_, shared_.bound()) : shared_.target();
    // The first rounds tell how far to look ahead, and which letters solutions use. Under
    // constraints, the first solutions may be far too short.
    const bool is_due =
        round_ == 0 || round_ == 2 || (strings.is_constrained() && target_ > prepared_for_);
    double work = is_due ? prepare_probabilities(target_ + target_ / 8 + 2) : 0;
    if (strings.gaps() && round_ == 0)
        work += gap_probabilities_.emplace(strings, shared_.bound(), settings_.memory / 8, shared_)
                    .work();
    widest_ =
        widest_beam(strings, strings.is_constrained() ? shared_.bound() : target_, beam_memory_);
    width_ = std::min(width_, widest_);
    for (int index = 0; index < configurations(); ++index)
        work += target_ * (width_of(index) * work_of_state(strings) + tuning::work_of_depth);
    return work;
}

// Under limits on gaps, the randomised beams are narrower than the best one.
int BeamPortfolio::width_of(int index) const {
    const bool is_narrow = gap_probabilities_ && index > 0;
    return is_narrow ? std::max(std::min(width_, tuning::first_width),
                                width_ / tuning::width_ratio_of_best)
                     : width_;
}

BeamResult BeamPortfolio::search(const Direction& direction, const BeamConfiguration& configuration,
                                 BeamPlan plan, bool only_wanted) {
    const Strings& strings = direction.strings;
    const auto guided_by = [&](Guide&& base) {
        PatternGuide guide(base, strings, *direction.of_patterns,
                           {target_, configuration.weight, only_wanted});
        BeamResult result = beam_search(strings, guide, plan, shared_);
        if (configuration.backwards) std::ranges::reverse(result.subsequence);
        incumbent_.offer(result.subsequence);
        return result;
    };
    if (configuration.guidance == Guidance::gaps)
        return guided_by(GapGuide(
            strings, *gap_probabilities_,
            {int(configuration.lookahead * shared_.bound()), configuration.power}, shared_));
    if (configuration.guidance == Guidance::progressive) {
        SolutionGuide guide(strings);
        Random random(settings_.seed + round_);
        guide.follow(progressive_, random);
        return guided_by(std::move(guide));
    }
    return guided_by(ProbabilityGuide(strings, *direction.probabilities, target_, shared_));
}

void BeamPortfolio::run(int index) {
    BeamConfiguration& configuration = configurations_[index];
    const Direction& direction = directions_[configuration.backwards];
    // Letters that no pattern wants cannot make a solution possible, and multiply the states.
    if (lacks_solution() && !direction.strings.gaps()) {
        const BeamResult thin = search(direction, configuration, {width_}, true);
        if (thin.bound == 0 && thin.subsequence.empty()) return shared_.tighten(0);
    }
    const int to_beat = shared_.length() - tuning::lengths_let_through;
    Sequence beginning = index > 0 && configuration.resumed > 0 ? incumbent_.letters() : Sequence();
    beginning.resize(std::size_t(configuration.resumed * double(beginning.size())));
    const BeamResult result =
        search(direction, configuration,
               {width_of(index), beginning.empty() ? to_beat : 0, beginning, true});
    configuration.length = int(result.subsequence.size());
    // After a stop, the incumbent may have taken only a beginning of the subsequence.
    shared_.tighten(std::max(result.bound, configuration.length));
}

void BeamPortfolio::end_round() {
    for (BeamConfiguration& configuration : configurations_)
        configuration.running_score = configuration.running_score / 2 + configuration.length;
    longest_ = std::ranges::max(configurations_, {}, &BeamConfiguration::length).length;
    std::ranges::stable_sort(configurations_, std::greater(), &BeamConfiguration::running_score);
    if (gap_probabilities_) redraw_worse_half(configurations_, directions_[0].strings, random_);
    is_open_ = width_ < widest_;
    const int slow_from =
        gap_probabilities_ ? tuning::width_of_slow_growth_for_gaps : tuning::width_of_slow_growth;
    width_ *= width_ < slow_from ? 4 : 2;
    ++round_;
}

} // namespace core::lcs
