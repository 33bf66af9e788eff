// The arc-preserving problem: two matches are joined by an arc in both sequences, or in neither
// (section 2.2 of the paper).
#include "variant.hpp"

#include <climits>
#include <set>

#include "family/search.hpp"
#include "lapcs/search.hpp"

namespace core::lapcs {
namespace {

// Two matches conflict if an arc joins them in one sequence and none does in another.
class ArcRule : public Rule {
public:
    ArcRule(const Coordinates& at, const Input& input) : vertices_at_(at.begin(), at.end()) {
        for (std::size_t side = 0; side < at.size(); ++side)
            arcs_.emplace_back(input.arcs[side], int(input.sequences[side].size()));
    }

    // Unless all sequences or none have that arc, one that has it comes before one that has not.
    void strike(const Coordinates& at, int vertex, std::uint8_t* compatible) const override {
        for (std::size_t side = 0; side < at.size(); ++side) {
            const std::size_t next = (side + 1) % at.size();
            for (const Arcs::End end : arcs_[side].at(at[side][vertex]))
                for (const int other : vertices_at_[side][end.partner])
                    if (!arcs_[next].joins(at[next][vertex], at[next][other]))
                        compatible[other] = 0;
        }
    }

    void discount(const Coordinates& at, std::vector<int>& degrees) const override {
        for (const int side : {0, 1})
            for (int position = 0; position < vertices_at_[side].size(); ++position)
                discount_joined(at, side, position, degrees);
        // Where arcs join two vertices in both sequences, each was counted but neither forbids.
        for (int vertex = 0; vertex < std::ssize(degrees); ++vertex)
            degrees[vertex] += 2 * count_paired(at, vertex);
    }

private:
    // Discounts, for the vertices at one position, the vertices that an arc joins to them and that
    // do not cross them. Those are gathered once, since very many arcs may share the position.
    void discount_joined(const Coordinates& at, int side, int position,
                         std::vector<int>& degrees) const {
        if (vertices_at_[side][position].empty()) return;
        const std::vector<int>& across = at[1 - side];
        std::vector<int> earlier, later;
        for (const Arcs::End end : arcs_[side].at(position))
            for (const int other : vertices_at_[side][end.partner])
                (end.partner < position ? earlier : later).push_back(across[other]);
        std::ranges::sort(earlier);
        std::ranges::sort(later);
        for (const int vertex : vertices_at_[side][position])
            degrees[vertex] -=
                int(std::ranges::lower_bound(earlier, across[vertex]) - earlier.begin()) +
                int(later.end() - std::ranges::upper_bound(later, across[vertex]));
    }

    // The vertices that do not cross `vertex`, and that arcs join to it in both sequences. Of two
    // lists the shorter is always the one that is walked.
    int count_paired(const Coordinates& at, int vertex) const {
        const int side = arcs_[1].at(at[1][vertex]).size() < arcs_[0].at(at[0][vertex]).size();
        const std::vector<int>& across = at[1 - side];
        const auto position = [&](int other) { return across[other]; };
        int count = 0;
        for (const Arcs::End end : arcs_[side].at(at[side][vertex])) {
            const auto others = vertices_at_[side][end.partner];
            const auto twins = end.partner > at[side][vertex]
                                   ? arcs_[1 - side].at(across[vertex], across[vertex], INT_MAX)
                                   : arcs_[1 - side].at(across[vertex], 0, across[vertex]);
            if (twins.size() < others.size())
                for (const Arcs::End twin : twins)
                    count += std::ranges::binary_search(others, twin.partner, {}, position);
            else
                for (const int other : others)
                    count +=
                        std::ranges::binary_search(twins, across[other], {}, &Arcs::End::partner);
        }
        return count;
    }

    std::vector<Arcs> arcs_; // by sequence
    std::vector<Groups> vertices_at_;
};

// The arcs of one side that have both ends in the solution, by the places of those ends in it.
std::set<std::pair<int, int>> kept_arcs(const Input& pair, const std::vector<Match>& solution,
                                        int side) {
    std::vector<int> place_of(pair.sequences[side].size(), -1);
    for (int place = 0; place < std::ssize(solution); ++place)
        place_of[side == 0 ? solution[place].row : solution[place].column] = place;
    std::set<std::pair<int, int>> kept;
    const std::vector<int>& ends = pair.arcs[side];
    for (std::size_t end = 0; end < ends.size(); end += 2)
        if (place_of[ends[end]] >= 0 && place_of[ends[end + 1]] >= 0)
            kept.emplace(place_of[ends[end]], place_of[ends[end + 1]]);
    return kept;
}

class ArcPreserving : public Variant {
    std::optional<std::vector<Match>> search(const Input& input, const Settings& settings,
                                             SharedState& shared) const override {
        if (input.sequences.size() > 2)
            return family::search(*this, input, star::Restriction::arc_preserving, settings,
                                  shared);
        const Instance instance(input.sequences[0], input.sequences[1], input.arcs[0],
                                input.arcs[1]);
        return lapcs::search(instance, settings, shared);
    }

    std::unique_ptr<Rule> conflict_rule(const Input& input, const Coordinates& at) const override {
        return std::make_unique<ArcRule>(at, input);
    }

    bool allows(const Input& pair, const Runs& runs) const override {
        const std::vector<Match> solution = matches_of(runs);
        return kept_arcs(pair, solution, 0) == kept_arcs(pair, solution, 1);
    }
};

} // namespace

const Variant& variant() {
    static const ArcPreserving only;
    return only;
}

} // namespace core::lapcs
