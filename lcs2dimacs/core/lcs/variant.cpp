// The classical problem: any common subsequence is a solution.
#include "variant.hpp"

#include "lcs/all_lengths.hpp"
#include "lcs/search.hpp"

namespace core::lcs {
namespace {

class Classical : public Variant {
    std::optional<std::vector<Match>> search(const Input& input, const Settings& settings,
                                             Scoreboard& board) const override {
        lcs::search(input.sequences, input.constraints, settings, board);
        return std::nullopt;
    }

    std::unique_ptr<Rule> conflict_rule(const Input&, const Coordinates&) const override {
        return nullptr;
    }

    bool allows(const Input&, const std::vector<Match>&) const override { return true; }

    bool measure_directly(const Input& input, int threads, DistanceTable& table,
                          const Scoreboard& board) const override {
        return measure_all_lengths(input.sequences, threads, table, board);
    }
};

} // namespace

const Variant& variant() {
    static const Classical only;
    return only;
}

} // namespace core::lcs
