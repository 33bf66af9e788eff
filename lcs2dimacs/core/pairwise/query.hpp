// The classical LCS length of one query with many strings, by the recurrence of bit_rows.hpp. The
// query has the columns, so that its masks are made once for all.
#pragma once

#include <array>
#include <bit>

#include "base/sequence.hpp"

namespace core {

// Letters of one, two or four bytes, as Python stores them.
struct Letters {
    const void* data = nullptr;
    std::size_t size = 0;
    int width = 1;

    template <class Use> auto visit(const Use& use) const {
        if (width == 1) return use(std::span(static_cast<const std::uint8_t*>(data), size));
        if (width == 2) return use(std::span(static_cast<const std::uint16_t*>(data), size));
        return use(std::span(static_cast<const std::uint32_t*>(data), size));
    }
};

class Query {
public:
    static constexpr std::size_t lanes = 4;

    explicit Query(Letters query) : words_((query.size + 63) / 64), masks_(words_ + 1) {
        is_prepared_ = query.size <= longest && query.visit([&](auto letters) {
            for (std::size_t column = 0; const std::size_t letter : letters) {
                first_mask_.resize(std::max(first_mask_.size(), letter + 1));
                std::uint32_t& first = first_mask_[letter];
                if (first == 0) masks_.resize((first = std::uint32_t(masks_.size())) + words_);
                masks_[first + column / 64] |= Word{1} << column % 64, ++column;
                if (masks_.size() > most_masks) return false;
            }
            return true;
        });
    }

    // False if it is too long, or has too many letters. It then measures nothing.
    bool is_prepared() const { return is_prepared_; }

    // Such a query takes too few steps for lanes to pay.
    bool is_one_word() const { return words_ <= 1; }
    int length_in_one_word(Letters other) const {
        Word row = ~Word{0};
        other.visit([&](auto letters) {
            for (const std::size_t letter : letters) {
                const Word matched = row & masks_[first_mask(letter)];
                row = (row + matched) | (row ^ matched);
            }
        });
        return std::popcount(~row);
    }

    // Each lane of a vector takes one string, so the longest string sets the time.
    std::array<int, lanes> lengths(const std::array<Letters, lanes>& others) const {
        switch (words_) {
        case 2: return lengths_with<2>(others);
        case 3: return lengths_with<3>(others);
        default: return lengths_with<0>(others);
        }
    }

private:
    using Word = std::uint64_t;
    static constexpr std::size_t longest = 20'000; // four million letters then take about a second
    static constexpr std::size_t bytes = 256;      // these letters need no test of their range
    static constexpr std::size_t most_masks = 1 << 21, rows_at_once = 256;

    // A row whose size is known to the compiler stays in registers.
    template <int Count>
    std::array<int, lanes> lengths_with(const std::array<Letters, lanes>& others) const {
        using Words [[gnu::vector_size(lanes * sizeof(Word))]] = Word;
        const std::size_t words = Count ? Count : words_;
        Words row[Count ? Count : longest / 64 + 1];
        for (std::size_t word = 0; word < words; ++word) row[word] = ~Words{};
        const std::size_t rows = std::ranges::max(others, {}, &Letters::size).size;
        for (std::size_t top = 0; top < rows; top += rows_at_once) {
            const std::size_t count = std::min(rows_at_once, rows - top);
            std::uint32_t firsts[lanes][rows_at_once];
            for (std::size_t lane = 0; lane < lanes; ++lane)
                others[lane].visit([&](auto letters) {
                    std::uint32_t* next = firsts[lane];
                    letters = letters.subspan(std::min(top, letters.size()));
                    for (const std::size_t letter : letters.first(std::min(count, letters.size())))
                        *next++ = first_mask(letter);
                    std::fill(next, firsts[lane] + count, 0);
                });
            for (std::size_t place = 0; place < count; ++place) {
                Words carry{};
                for (std::size_t word = 0; word < words; ++word) {
                    const auto of = [&](int lane) { return masks_[firsts[lane][place] + word]; };
                    const Words old = row[word], matched = old & Words{of(0), of(1), of(2), of(3)};
                    const Words sum = old + matched + carry;
                    carry = (matched | (old & ~sum)) >> 63;
                    row[word] = sum | (old ^ matched);
                }
            }
        }
        std::array<int, lanes> lengths{};
        for (std::size_t word = 0; word < words; ++word) {
            const Words unset = ~row[word];
            for (std::size_t lane = 0; lane < lanes; ++lane)
                lengths[lane] += std::popcount(unset[lane]);
        }
        return lengths;
    }

    // Letters that the query lacks share the first masks, which are empty.
    std::uint32_t first_mask(std::size_t letter) const {
        return letter < bytes || letter < first_mask_.size() ? first_mask_[letter] : 0;
    }

    const std::size_t words_;
    std::vector<std::uint32_t> first_mask_ = std::vector<std::uint32_t>(bytes); // by letter
    std::vector<Word> masks_;
    bool is_prepared_;
};

} // namespace core
