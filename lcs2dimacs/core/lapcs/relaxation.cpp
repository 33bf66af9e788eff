#include "lapcs/relaxation.hpp"

#include "common/wide.hpp"
#include "lapcs/alignment.hpp"

namespace core::lapcs {

// Also frees the arcs that have lost an end: nothing can break their rule.
void Relaxation::prepare(Region& region) {
    forwards_.link(region.matches, false, most_links_);
    row_used_.assign(instance_.rows.size(), 0);
    column_used_.assign(instance_.columns.size(), 0);
    for (const Match match : region.matches) row_used_[match.row] = column_used_[match.column] = 1;
    int place = 0;
    for (const auto& [arcs, used] : {std::pair(&instance_.row_arcs, row_used_.data()),
                                     std::pair(&instance_.column_arcs, column_used_.data())})
        for (int arc = 0; arc < arcs->size(); ++arc, ++place)
            if (used[arcs->left(arc)] * used[arcs->right(arc)] == 0) region.prices.set(place, 0);
    usage_.assign(region.size(), 0);
    on_chain_.assign(region.size(), 0);
    weights_.resize(region.size());
    price_.resize(region.arc_count());
    slope_.resize(region.prices.size());
}

Weight Relaxation::evaluate(const Region& region) {
    row_worth_.assign(instance_.rows.size(), unit);
    column_worth_.assign(instance_.columns.size(), 0);
    Weight prices = 0;
    int place = 0;
    for (const auto& [arcs, worth] : {std::pair(&instance_.row_arcs, row_worth_.data()),
                                      std::pair(&instance_.column_arcs, column_worth_.data())})
        for (int arc = 0, count = arcs->size(); arc < count; ++arc, ++place) {
            const int price = price_[place] = region.prices.in_units(place, unit);
            worth[arcs->left(arc)] -= price;
            worth[arcs->right(arc)] -= price;
            prices += price;
        }
    Weight* weight = weights_.data();
    for (const Match match : region.matches)
        *weight++ = row_worth_[match.row] + column_worth_[match.column];
    for (const Pairing& pairing : region.pairings) {
        const int earnings = price_[pairing.row_arc] + price_[pairing.column_arc];
        const int share = region.prices.in_units(place++, earnings);
        weights_[pairing.left] += share;
        weights_[pairing.right] += earnings - share;
    }
    for (const int index : favoured_) weights_[index] += unit / 10, prices -= unit / 10;
    const Weight bound = forwards_.solve(weights_) + (prices_ = prices);
    forwards_.trace(chain_);
    return bound;
}

void Relaxation::find_slope(const Region& region) {
    std::fill(row_used_.begin(), row_used_.end(), 0);
    std::fill(column_used_.begin(), column_used_.end(), 0);
    for (const int index : chain_) {
        const Match match = region.matches[index];
        on_chain_[index] = row_used_[match.row] = column_used_[match.column] = 1;
    }
    int place = 0;
    for (const auto& [arcs, used] : {std::pair(&instance_.row_arcs, row_used_.data()),
                                     std::pair(&instance_.column_arcs, column_used_.data())})
        for (int arc = 0, count = arcs->size(); arc < count; ++arc)
            slope_[place++] = used[arcs->left(arc)] + used[arcs->right(arc)] - 1;
    const float* values = region.prices.values().data();
    for (const Pairing& pairing : region.pairings) {
        const float left = on_chain_[pairing.left], right = on_chain_[pairing.right];
        const float paired = right + values[place] * (left - right);
        slope_[pairing.row_arc] -= paired;
        slope_[pairing.column_arc] -= paired;
        slope_[place++] = (right - left) * (values[pairing.row_arc] + values[pairing.column_arc]);
    }
    for (const int index : chain_) on_chain_[index] = 0;
}

Weight Relaxation::improve(Region& region, int steps, double boldness, int target,
                           Progress& progress) {
    prepare(region);
    return cpu::wide([&] {
        const Weight needed = Weight{target} * unit;
        Weight bound = evaluate(region);
        for (int step = 0; step < steps && bound >= needed && !progress.stopped(); ++step) {
            find_slope(region);
            const double gap = double(bound - needed) / unit + 1;
            // Steps shrink towards the end, where the prices should settle.
            const double taper = 1 - double(step) / steps;
            region.prices.step(slope_, 0.8f, boldness * taper * gap);
            bound = evaluate(region);
            if (step >= steps / 4)
                for (const int index : chain_) ++usage_[index];
        }
        if (bound >= needed && std::ssize(chain_) > progress.length())
            if (const Alignment solution = repaired(instance_, chain(region));
                solution.length() > progress.length())
                progress.offer(positions_of(solution.matches()));
        return bound;
    });
}

const std::vector<float>& Relaxation::usage_against_best(Region region, int steps,
                                                         Progress& progress) {
    for (const Match match : matches_of(progress.best()))
        if (const auto found = std::ranges::lower_bound(region.matches, match);
            found != region.matches.end() && *found == match)
            favoured_.push_back(int(found - region.matches.begin()));
    improve(region, steps, 0.15, progress.length(), progress);
    favoured_.clear();
    return usage_;
}

std::vector<Weight> Relaxation::promise(const Region& region) {
    backwards_.link(region.matches, true, most_links_);
    backwards_.solve(weights_);
    std::vector<Weight> bounds(region.size());
    for (int index = 0; index < region.size(); ++index)
        bounds[index] =
            forwards_.before(index) + weights_[index] + backwards_.before(index) + prices_;
    return bounds;
}

std::vector<Match> Relaxation::chain(const Region& region) const {
    std::vector<Match> matches;
    for (auto index = chain_.rbegin(); index != chain_.rend(); ++index)
        matches.push_back(region.matches[*index]);
    return matches;
}

} // namespace core::lapcs
