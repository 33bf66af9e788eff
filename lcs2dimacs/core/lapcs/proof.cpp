#include "lapcs/proof.hpp"

#include "lapcs/branching.hpp"

namespace core::lapcs {

Proof::Proof(const Instance& instance, Region root, int target, const Settings& settings)
    : instance_(instance), target_(target), stack_(settings.memory / 4),
      relaxations_(settings.threads, Relaxation(instance, most_links(settings))) {
    stack_.push(std::move(root));
}

std::int64_t Proof::advance(std::int64_t work, int threads, Progress& progress) {
    return stack_.run(work, threads, progress, [&](Region region, int thread) {
        return expand(std::move(region), relaxations_[thread], progress);
    });
}

std::int64_t Proof::expand(Region region, Relaxation& relaxation, Progress& progress) {
    constexpr int steps = 24;
    std::int64_t work = std::int64_t{region.size() + region.prices.size() + 1} * (steps + 10);
    const int target = std::max(target_, progress.target());
    const Weight needed = Weight{target} * Relaxation::unit;
    if (region.size() < target) return work / steps + 1;
    const Weight bound = relaxation.improve(region, steps, 0.15, target, progress);
    if (bound < needed) return work / 2;

    std::vector<std::uint8_t> kept;
    std::vector<float> usage;
    for (const Weight through : relaxation.promise(region)) {
        if (through >= needed) usage.push_back(relaxation.usage()[kept.size()]);
        kept.push_back(through >= needed);
    }
    region = region.restricted(kept);

    // A branch that left the bound where it was has only settled a tie.
    const double length_bound = double(bound) / Relaxation::unit;
    if (std::abs(region.parent_bound - length_bound) < 0.1) {
        usage = relaxation.usage_against_best(region, 2 * steps, progress);
        work *= 3;
    }
    region.parent_bound = length_bound;

    const std::optional<Split> split = choose_split(instance_, region, usage);
    if (!split) {
        progress.offer(positions_of(region.matches));
        return work;
    }
    Region first = region.restricted((*split)[0]), second = region.restricted((*split)[1]);
    if (first.size() > second.size()) std::swap(first, second);
    stack_.push(std::move(first));
    stack_.push(std::move(second));
    return work;
}

} // namespace core::lapcs
