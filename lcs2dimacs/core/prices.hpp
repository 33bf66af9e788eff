// Lagrangian prices in [0, 1], moved by deflected subgradient steps.
#pragma once

#include <algorithm>
#include <vector>

namespace core {

class Prices {
public:
    Prices() = default;
    explicit Prices(std::vector<float> values)
        : values_(std::move(values)), direction_(values_.size()) {}

    int size() const { return int(values_.size()); }
    const std::vector<float>& values() const { return values_; }
    void set(int index, float value) { values_[index] = value, direction_[index] = 0; }

    Prices selected(const std::vector<int>& places) const {
        Prices part(std::vector<float>(places.size()));
        for (int index = 0; index < part.size(); ++index) {
            part.values_[index] = values_[places[index]];
            part.direction_[index] = direction_[places[index]];
        }
        return part;
    }

    // Any prices in range give a valid bound, so they may be rounded freely.
    int in_units(int index, int unit) const { return int(values_[index] * float(unit)); }

    // `slope` is how fast the bound falls as each price rises. The step would lower the bound by
    // `fall` if the blend of old and new slopes held throughout.
    void step(const std::vector<float>& slope, float memory, double fall) {
        float *values = values_.data(), *direction = direction_.data();
        const int count = size();
        // Summing in integers lets the compiler vectorise, and gives one result on all machines.
        long long norm = 0;
        for (int index = 0; index < count; ++index) {
            const float blend = memory * direction[index] + (1 - memory) * slope[index];
            const bool free =
                ((blend > 0) | (values[index] > 0)) & ((blend < 0) | (values[index] < 1));
            direction[index] = blend;
            norm += int(std::min(blend * blend, 1e5f) * 4096) & -int(free);
        }
        if (norm == 0) return;
        const float length = float(fall * 4096 / double(norm));
        for (int index = 0; index < count; ++index)
            values[index] =
                std::min(1.0f, std::max(0.0f, values[index] + length * direction[index]));
    }

private:
    std::vector<float> values_, direction_;
};

} // namespace core
