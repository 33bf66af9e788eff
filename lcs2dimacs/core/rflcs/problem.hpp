// RFLCS as the corridor search sees it; corridors/rounds.hpp describes the members.
#pragma once

#include "corridors/tuning.hpp"
#include "rflcs/local_letters.hpp"
#include "rflcs/parts.hpp"
#include "rflcs/relaxation.hpp"

namespace core::rflcs {

class Heuristic;

class Problem {
public:
    template <class Shape> using Relaxation = rflcs::Relaxation<Shape>;
    using Heuristic = rflcs::Heuristic;
    using Nesting = void;
    static constexpr const corridors::tuning::ByProblem& tuning = corridors::tuning::rflcs;

    Problem(const Sequence& row_letters, std::vector<Match> matches)
        : row_letters_(row_letters), matches_(std::move(matches)),
          letter_count_(alphabet_size(row_letters)) {}

    const Sequence& row_letters() const { return row_letters_; }
    const std::vector<Match>& matches() const { return matches_; }
    int variable_count() const { return letter_count_; }
    std::vector<corridors::Price> first_prices() const { return {}; }
    std::int64_t name_of(int variable) const { return variable; }

    corridors::Weighing weigh(const corridors::Region& region, const proofs::Tariff& tariff) const {
        corridors::Weighing weighing;
        std::vector<int> of_letter(letter_count_);
        for (const auto [letter, units] : tariff.charges) {
            if (letter >= letter_count_) throw proofs::Garbled();
            weighing.constant += of_letter[letter] = units;
            weighing.prices.push_back({int(letter), float(units) / float(tariff.unit)});
        }
        for (const Match match : region.matches(matches_))
            weighing.weights.push_back(
                std::max(0, tariff.unit - of_letter[row_letters_[match.row]]));
        return weighing;
    }

    bool forbids(Match first, Match second) const {
        return row_letters_[first.row] == row_letters_[second.row];
    }

    bool is_prone_to_ties() const { return false; }

    void offer_repaired(std::vector<Match> chain, Scoreboard& board) const {
        offer_without_repeats(row_letters_, std::move(chain), board);
    }

    bool shortcut(const std::vector<Match>& live, std::int64_t work, const Settings& settings,
                  Scoreboard& board, const proofs::Sheet& sheet) const {
        if (solve_in_parts(row_letters_, live, settings, board, sheet)) return true;
        if (!solve_with_local_letters(row_letters_, live, work, settings.memory / 4, board))
            return work >= least_loose_work && !std::exchange(has_tried_loose_parts_, true) &&
                   solve_in_loose_parts(row_letters_, live, settings, board, sheet);
        proofs::Attempt attempt(sheet);
        proofs::Writer steps = attempt.writer();
        steps.close(0, proofs::Step::sweep);
        attempt.add(steps);
        attempt.finish(0);
        return true;
    }

private:
    // Loose parts may come to nothing, so they are tried once, and not on an easy instance.
    static constexpr std::int64_t least_loose_work = 3'000'000;
    mutable bool has_tried_loose_parts_ = false;

    const Sequence& row_letters_;
    std::vector<Match> matches_;
    int letter_count_;
};

} // namespace core::rflcs
