// The Lagrangian relaxation of RFLCS.
//
// Letter a has a price p(a), and its matches weigh 1 - p(a). A solution pays for no letter twice,
// so its length is at most its weight plus the prices of all letters.
#pragma once

#include "corridors/batch.hpp"
#include "corridors/prices.hpp"

namespace core::rflcs {

// The class of a match is the place of its letter's price. The letters that no lane holds twice
// need no price, and share the last class.
template <class Shape> class Relaxation {
public:
    using Floats = typename Shape::Floats;
    using Integers = typename Shape::Integers;
    using Scores = typename Shape::Scores;

    template <class Problem>
    explicit Relaxation(const Problem& problem)
        : row_letters_(problem.row_letters()), letters_(problem.variable_count()) {}

    void prepare(const corridors::Batch& batch, corridors::Model& model) {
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
        priced_ = int(model.variables.size());
        model.class_count = priced_ + 1;
        model.classes.resize(batch.size());
        for (int place = 0; place < batch.size(); ++place) {
            const Letter& letter = letters_[row_letters_[batch.matches[place].row]];
            model.classes[place] = letter.twice ? letter.place : priced_;
        }
        classes_ = &model.classes;
    }

    typename Shape::Totals weigh(const Floats* __restrict prices, int unit,
                                 Scores* __restrict weights) const {
        typename Shape::Totals constant{};
        for (int place = 0, count = priced_; place < count; ++place)
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                const int price = corridors::whole_units(prices[place][lane], unit);
                weights[place][lane] = typename Shape::Score(unit - price);
                constant[lane] += price;
            }
        std::fill_n(weights[priced_].at, Shape::lanes, unit);
        return constant;
    }

    // The integers that the last `weigh` made of one lane's prices.
    void for_each_charge(const Floats* prices, int unit, int lane, const auto& visit) const {
        for (int place = 0; place < priced_; ++place)
            visit(place, corridors::whole_units(prices[place][lane], unit));
    }

    // Returns how many different letters each lane's chain has.
    Integers find_slopes(const Floats*, const Scores* __restrict taken, std::span<const int>,
                         Floats* __restrict slopes) const {
        Scores different = taken[priced_];
        for (int place = 0, count = priced_; place < count; ++place)
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                slopes[place][lane] = float(int(taken[place][lane]) - 1);
                different[lane] += taken[place][lane] != 0;
            }
        Integers lengths;
        std::copy_n(different.at, Shape::lanes, lengths.at);
        return lengths;
    }

    // The rivals of a match are the others of its letter.
    template <class Visit>
    void for_each_rivalry(const corridors::Batch& batch, const std::vector<Integers>& mass,
                          Visit visit) {
        of_class_.assign(priced_ + 1, {});
        for (int place = 0; place < batch.size(); ++place) {
            const Integers own = mass[place];
            Integers& sum = of_class_[(*classes_)[place]];
            for (int lane = 0; lane < Shape::lanes; ++lane) sum[lane] += own[lane];
        }
        for (int place = 0; place < batch.size(); ++place) {
            if ((*classes_)[place] == priced_) continue;
            Integers rivals = of_class_[(*classes_)[place]];
            for (int lane = 0; lane < Shape::lanes; ++lane) rivals[lane] -= mass[place][lane];
            visit(place, rivals);
        }
    }

private:
    struct Letter {
        corridors::LaneMask once = 0, twice = 0;
        int place = 0;
    };

    const Sequence& row_letters_;
    std::vector<Letter> letters_;
    const std::vector<int>* classes_ = nullptr;
    std::vector<Integers> of_class_;
    int priced_ = 0;
};

} // namespace core::rflcs
