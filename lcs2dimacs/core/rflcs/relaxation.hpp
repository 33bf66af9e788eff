// The Lagrangian relaxation of RFLCS.
//
// Letter a has a multiplier p(a), and its matches weigh 1 - p(a). A solution pays for no letter
// twice, so its length is at most its weight plus the multipliers of all letters.
#pragma once

#include "branch_and_bound/batch.hpp"
#include "branch_and_bound/multipliers.hpp"

namespace core::rflcs {

// The class of a match is the place of its letter's multiplier. The letters that no lane holds
// twice need no multiplier, and share the last class.
template <class Shape> class Relaxation {
public:
    using Floats = typename Shape::Floats;
    using Integers = typename Shape::Integers;
    using Scores = typename Shape::Scores;

    template <class Problem>
    explicit Relaxation(const Problem& problem)
        : row_letters_(problem.row_letters()), letters_(problem.variable_count()) {}

    void prepare(const branch_and_bound::Batch& batch, branch_and_bound::Model& model) {
        std::ranges::fill(letters_, Letter{});
        for (int place = 0; place < batch.size(); ++place) {
            Letter& letter = letters_[row_letters_[batch.matches[place].row]];
            letter.twice |= letter.once & batch.live[place];
            letter.once |= batch.live[place];
        }
        model.variables.clear();
        model.matters.clear();
        for (int letter = 0; letter < int(letters_.size()); ++letter) {
            if (!letters_[letter].twice) continue;
            letters_[letter].place = int(model.variables.size());
            model.variables.push_back(letter);
            model.matters.push_back(letters_[letter].twice);
        }
        relaxed_letters_ = int(model.variables.size());
        model.class_count = relaxed_letters_ + 1;
        model.classes.resize(batch.size());
        for (int place = 0; place < batch.size(); ++place) {
            const Letter& letter = letters_[row_letters_[batch.matches[place].row]];
            model.classes[place] = letter.twice ? letter.place : relaxed_letters_;
        }
        classes_ = &model.classes;
    }

    typename Shape::Totals weigh(const Floats* __restrict multipliers, int unit,
                                 Scores* __restrict weights) const {
        typename Shape::Totals constant{};
        for (int place = 0, count = relaxed_letters_; place < count; ++place)
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                const int multiplier =
                    branch_and_bound::whole_units(multipliers[place][lane], unit);
                weights[place][lane] = typename Shape::Score(unit - multiplier);
                constant[lane] += multiplier;
            }
        std::fill_n(weights[relaxed_letters_].at, Shape::lanes, unit);
        return constant;
    }

    // The integers that the last `weigh` made of one lane's multipliers.
    void for_each_integer(const Floats* multipliers, int unit, int lane, const auto& visit) const {
        for (int place = 0; place < relaxed_letters_; ++place)
            visit(place, branch_and_bound::whole_units(multipliers[place][lane], unit));
    }

    // Returns how many different letters each lane's chain has.
    Integers find_subgradients(const Floats*, const Scores* __restrict taken, std::span<const int>,
                               Floats* __restrict subgradients) const {
        Scores different = taken[relaxed_letters_];
        for (int place = 0, count = relaxed_letters_; place < count; ++place)
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                subgradients[place][lane] = float(int(taken[place][lane]) - 1);
                different[lane] += taken[place][lane] != 0;
            }
        Integers lengths;
        std::copy_n(different.at, Shape::lanes, lengths.at);
        return lengths;
    }

    // The rivals of a match are the others of its letter.
    template <class Visit>
    void for_each_conflict_mass(const branch_and_bound::Batch& batch,
                                const std::vector<Integers>& mass, Visit visit) {
        of_class_.assign(relaxed_letters_ + 1, {});
        for (int place = 0; place < batch.size(); ++place) {
            const Integers place_mass = mass[place];
            Integers& sum = of_class_[(*classes_)[place]];
            for (int lane = 0; lane < Shape::lanes; ++lane) sum[lane] += place_mass[lane];
        }
        for (int place = 0; place < batch.size(); ++place) {
            if ((*classes_)[place] == relaxed_letters_) continue;
            Integers rivals = of_class_[(*classes_)[place]];
            for (int lane = 0; lane < Shape::lanes; ++lane) rivals[lane] -= mass[place][lane];
            visit(place, rivals);
        }
    }

private:
    struct Letter {
        branch_and_bound::LaneMask once = 0, twice = 0;
        int place = 0;
    };

    const Sequence& row_letters_;
    std::vector<Letter> letters_;
    const std::vector<int>* classes_ = nullptr;
    std::vector<Integers> of_class_;
    int relaxed_letters_ = 0;
};

} // namespace core::rflcs
