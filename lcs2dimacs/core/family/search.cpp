#include "family/search.hpp"

#include "common/random.hpp"
#include "family/tuning.hpp"
#include "lcs/search.hpp"
#include "star/star_search.hpp"

namespace core::family {
namespace {

using star::Restriction, star::StarSearch;

// The star takes turns with searches of a few of the sequences, in random orders.
class FamilySearch {
public:
    FamilySearch(const Variant& variant, const Input& input, Restriction restriction,
                 const Settings& settings, SharedState& shared)
        : variant_(variant), input_(input), has_arcs_(restriction == Restriction::arc_preserving),
          settings_(settings), shared_(shared),
          star_(input.sequences, input.arcs, restriction, settings, shared,
                [&shared](const Positions& matches) {
                    if (std::ranges::min(matches) >= 0) shared.offer(matches);
                }),
          order_(input.sequences.size()), random_(settings.seed) {
        std::iota(order_.begin(), order_.end(), 0);
    }

    void run(double most_work) {
        const double share = has_arcs_ ? tuning::share_of_parts_with_arcs : tuning::share_of_parts;
        // The star needs a solution to narrow its bands, and then goes first.
        double of_star = 0, of_parts = shared_.length() > 0 ? tuning::first_work_of_star : 0;
        while (!shared_.done() && of_star + of_parts < most_work) {
            if (star_.is_open() && (!settings_.heuristics || of_star * share < of_parts))
                of_star += shared_.count_work(star_.advance());
            else if (settings_.heuristics)
                of_parts += search_parts();
            else
                break;
        }
    }

private:
    double search_parts() {
        const double growth = std::sqrt(++turns_);
        double work = solve_progressively(tuning::first_work_of_pair * growth);
        if (turns_ % tuning::turns_per_plain_search == 2)
            work += solve_plainly(tuning::first_plain_work * growth);
        for (int place = 1; place < std::ssize(order_); ++place)
            std::swap(order_[place], order_[random_.below(place + 1)]);
        return work;
    }

    Settings limited_to(double work) const {
        Settings settings = settings_;
        settings.most_work = std::floor(work), settings.memory /= 2;
        return settings;
    }

    // The common part of two sequences, with its arcs, is compared with a third, and so on. What
    // bounds the first two bounds the family. Returns about the work done.
    double solve_progressively(double most_work) {
        const std::size_t size = order_.size();
        Input pair{{input_.sequences[order_[0]], {}}, {input_.arcs[order_[0]], {}}};
        Sequence &rows = pair.sequences[0], &columns = pair.sequences[1];
        Positions common(rows.size() * size);
        for (std::size_t row = 0; row < rows.size(); ++row)
            common[row * size + order_[0]] = int(row);
        double work = 1;
        for (const int next : std::span(order_).subspan(1)) {
            columns = input_.sequences[next], pair.arcs[1] = input_.arcs[next];
            SharedState pair_state(shared_, variant_.first_bound(pair), {}, 2);
            pair_state.look_past(shared_.length());
            if (!pair_state.done()) variant_.search(pair, limited_to(most_work), pair_state);
            work += std::min(most_work, tuning::work_of_pair_cell * double(rows.size()) *
                                            double(columns.size()));
            if (next == order_[1]) shared_.tighten(pair_state.bound());
            const std::vector<Match> matches = matches_of(pair_state.best());
            if (matches.empty()) return work;
            std::vector<int> kept_at(rows.size(), -1);
            Positions kept;
            for (const auto [row, column] : matches) {
                kept_at[row] = int(kept.size() / size);
                common[row * size + next] = column;
                kept.insert(kept.end(), &common[row * size], &common[row * size] + size);
            }
            common = std::move(kept);
            rows = letters_of(matches, rows);
            pair.arcs[0] = arcs_among(pair.arcs[0], kept_at);
        }
        shared_.offer(common);
        return work;
    }

    // The plain LCS bounds the family, and its search has better beams for unrelated sequences.
    // Arcs multiply the star's states, so there it also bounds a few sequences at a time, with far
    // fewer.
    double solve_plainly(double most_work) {
        const bool is_whole = !has_arcs_ || turns_ < tuning::turns_per_plain_search;
        std::vector<Sequence> part = input_.sequences;
        if (!is_whole) {
            part.resize(std::min(part.size(), tuning::sequences_of_plain_bound));
            for (int place = 0; Sequence& sequence : part)
                sequence = input_.sequences[order_[place++]];
        }
        SharedState plain_state(shared_, shared_.bound(), {}, int(part.size()));
        const double work = lcs::search(part, {}, limited_to(most_work), plain_state);
        shared_.tighten(plain_state.bound());
        if (is_whole) offer_repaired(plain_state.best());
        return work;
    }

    // Drops each match that conflicts with an earlier one that is kept.
    void offer_repaired(const Positions& chain) {
        const Coordinates at = coordinates_of(chain, shared_.sequences());
        const std::unique_ptr<Rule> rule = variant_.conflict_rule(input_, at);
        std::vector<std::uint8_t> is_free(at[0].size(), true);
        Positions kept;
        for (int match = 0; match < std::ssize(is_free); ++match) {
            if (!is_free[match]) continue;
            rule->strike(at, match, is_free.data());
            for (const std::vector<int>& positions : at) kept.push_back(positions[match]);
        }
        shared_.offer(kept);
    }

    const Variant& variant_;
    const Input& input_;
    const bool has_arcs_;
    const Settings& settings_;
    SharedState& shared_;
    StarSearch star_;
    std::vector<int> order_;
    Random random_;
    int turns_ = 0;
};

} // namespace

std::nullopt_t search(const Variant& variant, const Input& input, star::Restriction restriction,
                      const Settings& settings, SharedState& shared) {
    FamilySearch(variant, input, restriction, settings, shared)
        .run(settings.allowed_work(tuning::work_by_effort));
    return std::nullopt;
}

} // namespace core::family
