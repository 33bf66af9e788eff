// Counts how often each match was on the heaviest chain, in every lane.
#pragma once

#include <vector>

#include "corridors/kernel.hpp"

namespace core::corridors {

// Each binary digit of the counts is a mask, so that one addition serves all lanes.
class Usage {
public:
    static constexpr int most = (1 << UsageBlock::digits) - 1;

    void reset(int size) {
        const int blocks = size / UsageBlock::size + 1;
        blocks_.assign(blocks, {});
        on_chain_.resize(blocks * UsageBlock::size);
    }

    // Where a trace writes its masks.
    LaneMask* on_chain() { return on_chain_.data(); }

    // Counts the last trace. At most `most` times.
    void add() {
        const LaneMask* __restrict traced = on_chain_.data();
        for (UsageBlock& block : blocks_) {
            for (int index = 0; index < UsageBlock::size; ++index) {
                LaneMask carry = traced[index];
                for (auto& digit : block.masks) {
                    digit[index] ^= carry;
                    carry &= ~digit[index];
                }
            }
            traced += UsageBlock::size;
        }
    }

    const UsageBlock* blocks() const { return blocks_.data(); }

private:
    std::vector<UsageBlock> blocks_;
    std::vector<LaneMask> on_chain_;
};

} // namespace core::corridors
