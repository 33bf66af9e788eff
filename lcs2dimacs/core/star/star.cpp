#include "star/star.hpp"

#include "base/parallel.hpp"
#include "star/tuning.hpp"

namespace core::star {
namespace {

// A prefix and a suffix may each weigh as much as the centre, and their sum must fit an int.
int unit_for(int rows) { return int(std::min(tuning::most_unit, INT32_MAX / 4 / (rows + 1))); }

} // namespace

Star::Star(Family family, int threads, SharedState& shared)
    : family_(std::move(family)), threads_(threads), unit_(unit_for(family_.rows())),
      shared_(shared), multipliers_(family_.is_limited.size()), worth_(family_.rows(), unit_) {
    const int rows = family_.rows();
    for (const Sequence& other : std::span(family_.sequences).subspan(1)) {
        const Band band = Band::holding(shared.target(), rows, int(other.size()));
        pairs_.push_back({{family_.centre(), other, band},
                          {family_.centre(), other, {band.last, band.first}}, // empty as yet
                          std::vector<float>(rows, 1.0f / float(family_.others()))});
    }
    fill();
}

template <class Work> void Star::for_each_pair(double cells, const Work& work) {
    work_ += cells * tuning::work_of_cell;
    const int threads = cells < tuning::least_threaded_cells ? 1 : threads_;
    for_each_index(family_.others(), threads, [&](int pair) {
        if (!shared_.stopped()) work(pairs_[pair]);
    });
}

double Star::cells() const {
    double cells = 0;
    for (const Pair& pair : pairs_) cells += pair.table.band().cells();
    return cells;
}

std::vector<int> Star::weights_of(const Pair& pair) const {
    std::vector<int> weights(worth_.size());
    for (std::size_t row = 0; row < weights.size(); ++row)
        weights[row] = int(pair.shares[row] * float(worth_[row]));
    return weights;
}

// The first pair makes up for rounding, so that a row's weights add up to its worth at least.
void Star::fill() {
    std::vector<int> left = worth_;
    for (const Pair& pair : std::span(pairs_).subspan(1))
        for (int row = 0; const int weight : weights_of(pair))
            left[row] = std::max(left[row] - weight, 0), ++row;
    for_each_pair(cells(), [&](Pair& pair) {
        pair.heaviest = pair.table.fill(&pair == &pairs_[0] ? left : weights_of(pair), shared_);
    });
    if (shared_.stopped()) return;
    bound_ = 0;
    for (const Pair& pair : pairs_) bound_ += pair.heaviest;
    for (int letter = 0; letter < std::ssize(multipliers_); ++letter) bound_ += multiplier(letter);
    shared_.tighten(bound_ / unit_);
}

// Steps may lead a path out of the trial band, which then takes it in.
void Star::widen_trial(Pair& pair) {
    const std::vector<int> columns = pair.table.heaviest_path(shared_).columns;
    if (shared_.stopped()) return;
    // Paths stray the further, the more letters they skip.
    const double skipped = 1 - double(shared_.length()) / family_.rows();
    const int margin = std::min(tuning::least_margin + int(skipped * tuning::margin_of_skipping),
                                tuning::most_margin);
    Band near = pair.trial.band(), band = pair.table.band();
    for (int row = 0; row <= family_.rows(); ++row) {
        near.first[row] = std::min(near.first[row], columns[row] - margin);
        near.last[row] =
            std::max(near.last[row], columns[std::min(row + 1, family_.rows())] + margin);
    }
    band.intersect(near);
    pair.trial.set_band(std::move(band));
}

// A pair that takes a row loses some of its share to those that do not. The step multiplies, as in
// mirror descent, which suits shares of very different sizes.
void Star::step(float size) {
    double cells = 0;
    for (const Pair& pair : pairs_)
        cells += pair.trial.band().cells() + family_.rows() * tuning::cells_of_path;
    const float least = size * tuning::least_share / float(family_.others());
    for_each_pair(cells, [&](Pair& pair) {
        pair.trial.fill(weights_of(pair), shared_);
        pair.takes = pair.trial.heaviest_path(shared_).takes;
        for (std::size_t row = 0; row < pair.takes.size(); ++row)
            pair.shares[row] = pair.shares[row] / (1 + size * float(pair.takes[row])) + least;
    });
    if (shared_.stopped()) return;
    std::vector<float> totals(worth_.size());
    for (const Pair& pair : pairs_)
        for (std::size_t row = 0; row < totals.size(); ++row) totals[row] += pair.shares[row];
    for (Pair& pair : pairs_)
        for (std::size_t row = 0; row < totals.size(); ++row) pair.shares[row] /= totals[row];
    if (std::ranges::count(family_.is_limited, true) > 0)
        step_multipliers(size * tuning::step_of_multipliers);
}

// A letter that the pairs take more than once, on their weighted average, gets dearer.
void Star::step_multipliers(float size) {
    const Sequence& centre = family_.centre();
    std::vector<float> uses(multipliers_.size());
    for (const Pair& pair : pairs_)
        for (int row = 0; row < family_.rows(); ++row)
            uses[centre[row]] += pair.shares[row] * float(pair.takes[row]);
    for (std::size_t letter = 0; letter < uses.size(); ++letter)
        if (family_.is_limited[letter])
            multipliers_[letter] = std::clamp(
                multipliers_[letter] + size * std::min(uses[letter] - 1, 1.0f), 0.0f, 1.0f);
    for (int row = 0; row < family_.rows(); ++row) worth_[row] = unit_ - multiplier(centre[row]);
}

// The other pairs weigh no more than their heaviest, so each must make up the rest of the target.
void Star::narrow() {
    const int target = shared_.target();
    const std::int64_t slack = bound_ - std::int64_t{target} * unit_;
    for_each_pair(2 * cells(), [&](Pair& pair) {
        const int least = int(std::max<std::int64_t>(pair.heaviest - slack, 0));
        const Sequence& other = family_.sequences[&pair - pairs_.data() + 1];
        Band band = pair.table.band_reaching(least, shared_);
        band.intersect(Band::holding(target, family_.rows(), int(other.size())));
        pair.table.set_band(std::move(band));
    });
    fill();
}

void Star::improve() {
    const double old_bound = bound();
    for_each_pair(cells(), [&](Pair& pair) { widen_trial(pair); });
    const int steps = tuning::first_steps << rounds_;
    const float first = tuning::first_step * std::pow(tuning::step_of_next_round, float(rounds_));
    for (int done = 0; done < steps && !shared_.done(); ++done)
        step(first * std::pow(tuning::last_step_of_round, float(done) / float(steps)));
    ++rounds_;
    fill();
    // A pair has but its share of what straying costs, so a wide gap lets it stray anywhere.
    const double width = cells() / family_.others() / family_.rows();
    const double straying =
        (bound() - shared_.target()) * family_.others() * tuning::columns_of_gap;
    if (!shared_.done() && straying < width) narrow();
    gain_ = std::abs(old_bound - bound());
}

} // namespace core::star
