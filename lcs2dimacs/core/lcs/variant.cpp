// The classical problem: any common subsequence is a solution.
#include "variant.hpp"

#include "lcs/pairwise/all_lengths.hpp"
#include "lcs/search.hpp"

namespace core::lcs {
namespace {

class Classical : public Variant {
    std::optional<std::vector<Match>> search(const Input& input, const Settings& settings,
                                             SharedState& shared) const override {
        lcs::search(input.sequences, input.constraints, settings, shared);
        return std::nullopt;
    }

    std::unique_ptr<Rule> conflict_rule(const Input&, const Coordinates&) const override {
        return nullptr;
    }

    bool allows(const Input&, const std::vector<Match>&) const override { return true; }

    bool measure_directly(const Input& input, int threads, DistanceTable& table,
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
