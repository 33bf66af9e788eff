// The rows of the LCS table, 64 columns to a word (Allison and Dix; Hyyrö's form).
#pragma once

#include <cmath>

#include "common/bits.hpp"
#include "scoreboard.hpp"

namespace core {

// Bit j of a row is clear where the LCS grows by taking column j in.
class BitRows {
public:
    using Word = bits::Word;

    explicit BitRows(const Sequence& columns)
        : columns_of_(columns), words_(bits::words_for(int(columns.size()))),
          mask_at_(columns_of_.size(), -1), masks_(words_) {
        // Only frequent letters get a stored mask, so memory does not grow with the alphabet.
        for (int letter = 0; letter < columns_of_.size(); ++letter) {
            if (columns_of_[letter].size() * 128 <= columns.size()) continue;
            mask_at_[letter] = int(masks_.size());
            masks_.resize(masks_.size() + words_);
            for (const int column : columns_of_[letter])
                bits::insert(&masks_[mask_at_[letter]], column);
        }
    }

    int words() const { return words_; }
    std::vector<Word> first_row() const { return std::vector<Word>(words_, ~Word{0}); }

    // Computes the first `words` words of the row after `row`. The two may be the same storage.
    void advance(const Word* row, int letter, Word* next, int words) {
        const bool stored = letter < int(mask_at_.size()) && mask_at_[letter] >= 0;
        Word* mask = masks_.data() + (stored ? mask_at_[letter] : 0);
        const auto scattered = stored ? std::span<const int>() : columns_of_[letter];
        for (const int column : scattered) bits::insert(mask, column);
        Word carry = 0;
        for (int word = 0; word < words; ++word) {
            const Word old = row[word], matched = old & mask[word];
            const Word sum = old + matched, carried = sum + carry;
            carry = (sum < old) | (carried < sum);
            next[word] = carried | (old ^ matched);
        }
        for (const int column : scattered) mask[column >> 6] = 0;
    }

    // Calls visit(i, row) for i = n - 1 down to 0, where `row` is the table's row after i
    // letters of `rows`. Only about 2 sqrt(n) rows are held: the rest are computed twice.
    // The visitor returns how many words it still needs. Returns false if stopped.
    template <class Visit>
    bool visit_backwards(const Sequence& rows, const Scoreboard& board, Visit visit) {
        const int count = int(rows.size()), block = int(std::sqrt(count)) + 1;
        std::vector<std::vector<Word>> checkpoints;
        std::vector<Word> row = first_row();
        for (int index = 0; index < count; ++index) {
            if (board.stopped()) return false;
            if (index % block == 0) checkpoints.push_back(row);
            advance(row.data(), rows[index], row.data(), words_);
        }
        std::vector<Word> held(std::size_t(block) * words_);
        const auto held_row = [&](int offset) {
            return held.data() + std::size_t(offset) * words_;
        };
        for (int needed = words_; !checkpoints.empty(); checkpoints.pop_back()) {
            const int first = int(checkpoints.size() - 1) * block;
            const int length = std::min(block, count - first);
            bits::copy(held_row(0), checkpoints.back().data(), needed);
            for (int offset = 1; offset < length; ++offset)
                advance(held_row(offset - 1), rows[first + offset - 1], held_row(offset), needed);
            for (int offset = length - 1; offset >= 0; --offset) {
                if (board.stopped()) return false;
                needed = visit(first + offset, static_cast<const Word*>(held_row(offset)));
            }
        }
        return true;
    }

private:
    Groups columns_of_;
    int words_;
    std::vector<int> mask_at_;
    std::vector<Word> masks_; // the first mask is scratch, for the rare letters
};

} // namespace core
