// Hands out the children of a beam best first, and sorts hardly more of them than are taken.
#pragma once

#include <bit>
#include <numeric>

#include "common/random.hpp"
#include "lcs/guides/guide.hpp"

namespace core::lcs {

class Ranking {
public:
    // About `expected` of them will be taken.
    void reset(std::span<const float> scores, std::size_t expected) {
        scores_ = scores, expected_ = expected;
        floor_ = 0, taken_ = 0;
        sorted_.clear();
    }

    // The index of the best possible child that is left, or -1.
    int take() {
        while (taken_ == sorted_.size()) {
            if (floor_ > last_key) return -1;
            sort_next_part();
        }
        return int(std::uint32_t(sorted_[taken_++]));
    }

private:
    static constexpr std::size_t samples = 256, least_for_radix = 200;
    static constexpr int digit_bits = 8;

    // The bits of a float, arranged so that a higher score has a lower key.
    static constexpr std::uint32_t key_of(float score) {
        const auto bits = std::bit_cast<std::uint32_t>(score);
        return bits >> 31 ? bits : 0x7fffffff - bits;
    }
    static constexpr std::uint32_t last_key =
        std::bit_cast<std::uint32_t>(Children::impossible) - 1;

    // A key that about `expected_` of those left do not pass, judged from a sample.
    std::uint32_t ceiling() const {
        if (scores_.size() <= std::max(2 * expected_, samples)) return last_key;
        std::uint32_t keys[samples];
        Random random(floor_);
        for (std::uint32_t& key : keys) {
            key = key_of(scores_[random.below(int(scores_.size()))]);
            if (key < floor_ || key > last_key) key = last_key;
        }
        std::uint32_t* const chosen = keys + samples * expected_ / scores_.size() + 1;
        std::nth_element(keys, chosen, keys + samples);
        return *chosen;
    }

    void sort_next_part() {
        const std::uint32_t top = ceiling(), floor = floor_;
        spare_.resize(std::max(spare_.size(), scores_.size()));
        std::size_t size = 0;
        for (std::size_t index = 0; index < scores_.size(); ++index) {
            const std::uint32_t key = key_of(scores_[index]);
            spare_[size] = std::uint64_t{key} << 32 | index;
            size += key - floor <= top - floor;
        }
        sorted_.assign(spare_.begin(), spare_.begin() + size);
        floor_ = top + 1, taken_ = 0;
        if (size < least_for_radix) return std::sort(sorted_.begin(), sorted_.end());
        for (int shift = 32; shift < 64; shift += 2 * digit_bits) {
            sort_by_digit({sorted_.data(), size}, spare_.data(), shift);
            sort_by_digit({spare_.data(), size}, sorted_.data(), shift + digit_bits);
        }
    }

    static void sort_by_digit(std::span<const std::uint64_t> items, std::uint64_t* sorted,
                              int shift) {
        constexpr int digits = 1 << digit_bits;
        std::uint32_t next[digits] = {};
        for (const std::uint64_t item : items) ++next[item >> shift & (digits - 1)];
        std::exclusive_scan(next, next + digits, next, 0u);
        for (const std::uint64_t item : items) sorted[next[item >> shift & (digits - 1)]++] = item;
    }

    std::span<const float> scores_;
    std::size_t expected_ = 0, taken_ = 0;
    std::uint32_t floor_ = 0;                   // the keys below it have been sorted
    std::vector<std::uint64_t> sorted_, spare_; // each a key and an index
};

} // namespace core::lcs
