// A problem variant, as the bindings see it. Each has a folder, whose variant.cpp implements this.
#pragma once

#include <numeric>
#include <optional>

#include "base/constraints.hpp"
#include "base/counts.hpp"
#include "base/distance_table.hpp"
#include "base/shared_state.hpp"
#include "graph/adjacency.hpp"

namespace core {

// The other ways in which a sequence may be read.
struct AllowedOrientations {
    Sequence other_strand; // empty if that is not allowed
    bool is_ring = false;
    int likely_strand = 0, likely_start = 0; // where the search begins; any will do
};

struct Input {
    std::vector<Sequence> sequences;
    // For each sequence, its arcs' left and right positions, laid end to end.
    std::vector<std::vector<int>> arcs;
    Constraints constraints = {};
    // Each sequence but the first has an entry, or none has. Only orientations/search.hpp reads
    // them.
    std::vector<AllowedOrientations> allowed = {};
};

class Variant {
public:
    virtual ~Variant() = default;

    // A bound that takes no search.
    virtual int first_bound(const Input& input) const { return bound_by_counts(input.sequences); }

    // Improves the solution and the bound on the shared state. Returns matches that hold an optimal
    // solution if any beats the best one, ascending; nothing if no such list was made.
    virtual std::optional<std::vector<Match>> search(const Input& input, const Settings& settings,
                                                     SharedState& shared) const = 0;

    // What the conflict graph holds beside crossings; null for nothing.
    virtual std::unique_ptr<Rule> conflict_rule(const Input& input,
                                                const Coordinates& at) const = 0;

    // Whether a common subsequence of two sequences keeps the variant's own rule. It is written
    // from the definition, and shares no logic with the search.
    virtual bool allows(const Input& pair, const Runs& solution) const = 0;

    // Fills the table as far as can be done without solutions. Returns the sequences whose pairs
    // with one another are left.
    virtual std::vector<int> measure_directly(const Input& input, int /*threads*/, DistanceTable&,
                                              const SharedState&) const {
        std::vector<int> all(input.sequences.size());
        std::iota(all.begin(), all.end(), 0);
        return all;
    }
};

namespace lcs {
const Variant& variant();
}
namespace rflcs {
const Variant& variant();
}
namespace lapcs {
const Variant& variant();
}

} // namespace core
