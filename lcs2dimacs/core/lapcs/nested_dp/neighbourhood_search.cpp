#include "lapcs/nested_dp/neighbourhood_search.hpp"

#include "lapcs/nested_dp/tuning.hpp"

namespace core::lapcs::nested_dp {
namespace {

constexpr int any_partner = -2, no_partner = -1;

} // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const Problem& problem)
    : problem_(problem), parse_tree_(*problem.parse_tree()),
      tables_(parse_tree_, problem.shared()) {}

std::vector<Match> NeighbourhoodSearch::improve(const branch_and_bound::Region& region,
                                                const std::vector<Match>& start, Random& random,
                                                SharedState& shared) {
    load(region);
    Alignment solution = repaired(problem_.instance(), start);
    std::vector<Match> best = solution.matches();
    for (int idle = 0; idle < tuning::most_idle_steps && !shared.done(); ++idle) {
        solution = repaired(problem_.instance(), step(solution, random));
        if (solution.length() <= std::ssize(best)) continue;
        best = solution.matches();
        idle = -1;
    }
    shared.offer(positions_of(best));
    return best;
}

void NeighbourhoodSearch::load(const branch_and_bound::Region& region) {
    matches_ = region.matches(problem_.matches());
    exact_pairings_.clear();
    problem_.weigh(region, {}, parse_tree_.exact_arcs(), exact_pairings_);
    tables_.load(*region.states, matches_, exact_pairings_);
    work_ += tuning::passes_of_loading * region.size;
}

void NeighbourhoodSearch::give_up_ends(const Alignment& solution, Random& random) {
    const Instance& instance = problem_.instance();
    const auto is_exact = [&](int side, int arc) {
        return std::ranges::binary_search(parse_tree_.exact_arcs(),
                                          arc + side * instance.row_arcs.size());
    };
    partners_[0].assign(instance.rows.size(), any_partner);
    partners_[1].assign(instance.columns.size(), any_partner);
    // The guide comes last, since a pairing of an arc of it that is not exact is held in place.
    for (const int side : {1 - parse_tree_.side(), parse_tree_.side()}) {
        const Arcs& arcs = side ? instance.column_arcs : instance.row_arcs;
        for (int arc = 0; arc < arcs.size(); ++arc) {
            if (is_exact(side, arc)) continue;
            const int ends[] = {arcs.left(arc), arcs.right(arc)};
            int across[2];
            for (const int end : {0, 1})
                across[end] = side ? solution.row_of(ends[end]) : solution.column_of(ends[end]);
            const bool left = across[0] != Alignment::unmatched;
            const bool right = across[1] != Alignment::unmatched;
            if (left && right && side == parse_tree_.side())
                for (const int end : {0, 1}) {
                    partners_[side][ends[end]] = across[end];
                    partners_[1 - side][across[end]] = ends[end];
                }
            else
                partners_[side][ends[left == right ? random.below(2) : left]] = no_partner;
        }
    }
}

// A little noise chooses among the many ties.
std::vector<Match> NeighbourhoodSearch::step(const Alignment& solution, Random& random) {
    give_up_ends(solution, random);
    const int unit = parse_tree_.unit(), noise = 1 + unit / tuning::noise_divisor;
    const auto may = [](int partner, int other) {
        return partner == any_partner || partner == other;
    };
    for (int place = 0; place < std::ssize(matches_); ++place) {
        const auto [row, column] = matches_[place];
        const bool allowed = may(partners_[0][row], column) && may(partners_[1][column], row);
        tables_.weight(place) = allowed ? Score(unit - random.below(noise)) : 0;
    }
    for (int exact = 0; exact < std::ssize(exact_pairings_); ++exact) {
        const int own = (tables_.weight(exact_pairings_[exact].left) > 0) +
                        (tables_.weight(exact_pairings_[exact].right) > 0);
        tables_.refund(exact) = own == 1 ? Score(unit - random.below(noise)) : 0;
    }
    tables_.fill();
    work_ += std::ssize(matches_) / tuning::matches_per_work +
             tables_.vectors_of_pass() / tuning::vectors_per_work;
    std::vector<Match> chain;
    for (const int place : tables_.chain()) chain.push_back(matches_[place]);
    std::ranges::sort(chain);
    return chain;
}

} // namespace core::lapcs::nested_dp
