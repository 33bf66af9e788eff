// The classical problem: any common subsequence is a solution.
#include "variant.hpp"

#include "lcs/search.hpp"
#include "pairwise/all_lengths.hpp"

namespace core::lcs {
namespace {

class Classical : public Variant {
    // Similar pairs are solved in less time than counting their letters takes.
    int first_bound(const Input& input) const override {
        if (input.sequences.size() > 2 || !input.constraints.empty())
            return Variant::first_bound(input);
        return int(std::min(input.sequences[0].size(), input.sequences[1].size()));
    }

    std::optional<std::vector<Match>> search(const Input& input, const Settings& settings,
                                             SharedState& shared) const override {
        lcs::search(input.sequences, input.constraints, settings, shared);
        return std::nullopt;
    }

    std::unique_ptr<Rule> conflict_rule(const Input&, const Coordinates&) const override {
        return nullptr;
    }

    bool allows(const Input&, const Runs&) const override { return true; }

    std::vector<int> measure_directly(const Input& input, int threads, DistanceTable& table,
                                      const SharedState& shared) const override {
        return measure_all_lengths(input.sequences, threads, table, shared);
    }
};

} // namespace

const Variant& variant() {
    static const Classical only;
    return only;
}

} // namespace core::lcs
