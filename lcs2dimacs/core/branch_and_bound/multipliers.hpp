// The Lagrange multipliers of a batch in all its lanes, moved by deflected subgradient steps.
#pragma once

#include <algorithm>

#include "branch_and_bound/lanes.hpp"
#include "branch_and_bound/region.hpp"

namespace core::branch_and_bound {

// What a relaxation makes of a batch.
struct Model {
    std::vector<int> classes; // by place; the matches of one class weigh the same
    int class_count = 0;
    std::vector<int> variables;    // the problem's number for each multiplier
    std::vector<LaneMask> matters; // for each multiplier, the lanes in which it may be worth paying
};

template <class Shape> class Multipliers {
public:
    using Floats = typename Shape::Floats;

    explicit Multipliers(int variable_count) : place_of_(variable_count, -1) {}

    const Floats* values() const { return values_.data(); }

    void load(std::span<const Region> regions, const Model& model) {
        const int count = int(model.variables.size());
        values_.assign(count, {});
        directions_.assign(count, {});
        for (int place = 0; place < count; ++place) place_of_[model.variables[place]] = place;
        for (int lane = 0; lane < int(regions.size()); ++lane)
            for (const auto [variable, value] : regions[lane].dual.multipliers)
                if (const int place = place_of_[variable]; place >= 0)
                    values_[place][lane] = value * float(model.matters[place] >> lane & 1);
        for (const int variable : model.variables) place_of_[variable] = -1;
    }

    std::vector<Multiplier> of_lane(int lane, const Model& model) {
        listed_.resize(values_.size());
        Multiplier* next = listed_.data();
        for (std::size_t place = 0; place < values_.size(); ++place) {
            *next = {model.variables[place], values_[place][lane]};
            next += next->value > 0;
        }
        return {listed_.data(), next};
    }

    // `subgradients` say how fast the bound falls as each multiplier rises. The step would lower a
    // lane's bound by its `fall` if the blend of old and new subgradients held throughout.
    void step(const Floats* __restrict subgradients, float deflection, const Floats& fall) {
        Floats* __restrict values = values_.data();
        Floats* __restrict directions = directions_.data();
        const int count = int(values_.size());
        // Summing in integers lets the compiler vectorise, and gives one result on all machines.
        using Sum = std::conditional_t<Shape::lanes == 1, std::int64_t, float>;
        constexpr float scale = 4096, largest_square = 1e5;
        Lanes<Sum, Shape::lanes> norm{};
        for (int place = 0; place < count; ++place)
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                const float value = values[place][lane];
                const float blend = directions[place][lane] =
                    deflection * directions[place][lane] +
                    (1 - deflection) * subgradients[place][lane];
                const float room = blend > 0 ? 1 - value : value;
                const float square = room > 0 ? blend * blend : 0;
                if constexpr (Shape::lanes == 1)
                    norm[lane] += int(std::min(square, largest_square) * scale);
                else
                    norm[lane] += square;
            }
        Floats length;
        for (int lane = 0; lane < Shape::lanes; ++lane)
            length[lane] =
                fall[lane] / std::max(float(norm[lane]) / (Shape::lanes == 1 ? scale : 1), 1e-3f);
        for (int place = 0; place < count; ++place)
            for (int lane = 0; lane < Shape::lanes; ++lane) {
                const float moved = values[place][lane] + length[lane] * directions[place][lane];
                values[place][lane] = std::min(1.0f, std::max(0.0f, moved));
            }
    }

private:
    std::vector<Floats> values_, directions_;
    std::vector<int> place_of_;
    std::vector<Multiplier> listed_;
};

} // namespace core::branch_and_bound
