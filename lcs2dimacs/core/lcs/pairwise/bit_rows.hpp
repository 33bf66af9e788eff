// The rows of the LCS table, 64 columns to a word (Allison and Dix; Hyyrö's form).
#pragma once

#include <cmath>

#include "lcs/pairwise/row_step.hpp"
#include "shared_state.hpp"

namespace core {

// The cells with -below <= column - row <= above.
struct Diagonals {
    int below, above;

    // A common subsequence of `length` lies within these: it can skip no more of a sequence than
    // it leaves over.
    static Diagonals holding(int length, const Sequence& rows, const Sequence& columns) {
        return {int(rows.size()) - length, int(columns.size()) - length};
    }
};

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
    const Groups& columns_of() const { return columns_of_; }
    std::vector<Word> first_row() const { return std::vector<Word>(words_, ~Word{0}); }

    // Computes the words `first` up to `end` of the row after `row`, as if the letter occurred in
    // no others. Both rows begin with word `first`, and may be the same storage.
    void advance(const Word* row, int letter, Word* next, int first, int end) {
        const bool stored = letter < int(mask_at_.size()) && mask_at_[letter] >= 0;
        Word* mask = masks_.data() + (stored ? mask_at_[letter] : 0);
        const auto scattered = stored ? std::span<const int>() : columns_in(letter, first, end);
        for (const int column : scattered) bits::insert(mask, column);
        step_row(row, mask + first, next, end - first);
        for (const int column : scattered) mask[column >> 6] = 0;
    }

    // Some rows of a table, and the words of them that are computed.
    struct Block {
        int first_row, end_row, first_word, end_word;
        std::vector<Word> top; // those words of the row before them
    };

    // A table of the matches in blocks that cover a band. It holds only about sqrt(n) rows.
    struct Table {
        std::vector<Block> blocks;
        int length = 0; // of the longest chain of those matches
    };

    // It is incomplete if stopped.
    Table fill(const Sequence& rows, Diagonals band, const SharedState& shared) {
        const int count = int(rows.size()), height = int(std::sqrt(count)) + 1;
        Table table;
        // Words to the left of a block no longer change, and those to its right are still all set.
        std::vector<Word> row = first_row();
        for (int first = 0; first < count && !shared.stopped(); first += height) {
            const int end = std::min(first + height, count);
            const int end_word = std::min(words_, bits::words_for(end + band.above));
            const int first_word = std::clamp((first - band.below) / 64, 0, end_word);
            Word* const words = row.data() + first_word;
            table.blocks.push_back(
                {first, end, first_word, end_word, {words, row.data() + end_word}});
            for (int index = first; index < end && !shared.stopped(); ++index)
                advance(words, rows[index], words, first_word, end_word);
        }
        table.length = 64 * words_ - bits::count(row.data(), words_);
        return table;
    }

    // Calls visit(i, row, block) for i = n - 1 down to 0, where `row` is the table's row after i
    // letters of `rows`, from the block's first word on. The visitor returns the end of the words
    // that it still needs. Returns false if stopped.
    template <class Visit>
    bool visit_backwards(const Sequence& rows, const Table& table, const SharedState& shared,
                         Visit visit) {
        std::vector<Word> held;
        int needed = words_;
        for (auto block = table.blocks.rbegin(); block != table.blocks.rend(); ++block) {
            const int end = std::clamp(needed, block->first_word, block->end_word);
            const std::size_t width = end - block->first_word;
            held.resize(std::max(held.size(), width * (block->end_row - block->first_row)));
            const auto row = [&](int index) {
                return held.data() + width * (index - block->first_row);
            };
            std::copy_n(block->top.begin(), width, held.begin());
            for (int index = block->first_row; index + 1 < block->end_row; ++index)
                advance(row(index), rows[index], row(index + 1), block->first_word, end);
            for (int index = block->end_row - 1; index >= block->first_row; --index) {
                if (shared.stopped()) return false;
                needed = visit(index, static_cast<const Word*>(row(index)), *block);
            }
        }
        return !shared.stopped();
    }

private:
    std::span<const int> columns_in(int letter, int first_word, int end_word) const {
        const auto all = columns_of_[letter];
        if (end_word - first_word == words_) return all;
        const auto first = std::ranges::lower_bound(all, 64 * first_word);
        return {first, std::lower_bound(first, all.end(), 64 * end_word)};
    }

    Groups columns_of_;
    int words_;
    std::vector<int> mask_at_;
    std::vector<Word> masks_; // the first mask is scratch, for the rare letters
};

} // namespace core
