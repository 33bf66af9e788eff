// The repetition-free problem: a solution uses no letter twice (section 2.1 of the paper).
#include "variant.hpp"

#include <set>

#include "family/search.hpp"
#include "rflcs/search.hpp"

namespace core::rflcs {
namespace {

// Two matches of one letter conflict.
class SameLetterRule : public Rule {
public:
    SameLetterRule(const Coordinates& at, const Sequence& first) {
        for (const int row : at[0]) letters_.push_back(first[row]);
        vertices_of_ = Groups(letters_);
    }

    void strike(const Coordinates&, int vertex, std::uint8_t* compatible) const override {
        for (const int other : vertices_of_[letters_[vertex]]) compatible[other] = 0;
    }

    void discount(const Coordinates& at, std::vector<int>& degrees) const override {
        for (int letter = 0; letter < vertices_of_.size(); ++letter)
            count_uncrossed(at, vertices_of_[letter], -1, degrees);
    }

private:
    std::vector<int> letters_;
    Groups vertices_of_;
};

class RepetitionFree : public Variant {
    // Each common letter counts once.
    int first_bound(const Input& input) const override {
        const std::vector<int> counts = least_counts(input.sequences);
        return int(std::ssize(counts) - std::ranges::count(counts, 0));
    }

    std::optional<std::vector<Match>> search(const Input& input, const Settings& settings,
                                             SharedState& shared) const override {
        const std::vector<Sequence>& sequences = input.sequences;
        if (sequences.size() > 2)
            return family::search(*this, input, star::Restriction::repetition_free, settings,
                                  shared);
        return rflcs::search({sequences[0], sequences[1], sequences[0]}, settings, shared,
                             proofs::ProofLog(settings.journal, shared));
    }

    std::unique_ptr<Rule> conflict_rule(const Input& input, const Coordinates& at) const override {
        return std::make_unique<SameLetterRule>(at, input.sequences[0]);
    }

    bool allows(const Input& pair, const Runs& runs) const override {
        const std::vector<Match> solution = matches_of(runs);
        std::set<int> letters;
        for (const Match match : solution) letters.insert(pair.sequences[0][match.row]);
        return letters.size() == solution.size();
    }
};

} // namespace

const Variant& variant() {
    static const RepetitionFree only;
    return only;
}

} // namespace core::rflcs
