// The rows of the LCS table, 64 columns to a word (Allison and Dix; Hyyrö's form).
#pragma once

#include <iterator>

#include "base/shared_state.hpp"
#include "pairwise/row_step.hpp"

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

    // A table of the matches in a band. Of each block it holds only the top.
    struct Table {
        Diagonals band = {};
        std::vector<Block> blocks = {};
        int length = 0; // of the longest chain of those matches
    };

    // The table is incomplete if the search was stopped.
    Table fill(const Sequence& rows, Diagonals band, const SharedState& shared) {
        Block whole{0, int(rows.size()), 0, words_, first_row()};
        Table table{band, divide(whole, rows, band, shared)};
        table.length = 64 * words_ - bits::count(whole.top.data(), words_);
        return table;
    }

    // Calls visit(i, row, block) for i = n - 1 down to 0, where `row` is the table's row after i
    // letters of `rows`, from the block's first word on. Before a block's rows are made again,
    // narrow(block) may take from it the words that are not needed. Returns false if stopped.
    bool visit_backwards(const Sequence& rows, Table table, const SharedState& shared,
                         const auto& narrow, const auto& visit) {
        std::vector<Word> held;
        for (std::vector<Block>& blocks = table.blocks; !blocks.empty() && !shared.stopped();) {
            Block block = std::move(blocks.back());
            blocks.pop_back();
            narrow(block);
            const std::size_t width = block.top.size(), height = block.end_row - block.first_row;
            if (height > 1 && width * height > most_held_words) {
                std::ranges::move(divide(block, rows, table.band, shared),
                                  std::back_inserter(blocks));
                continue;
            }
            held.resize(std::max(held.size(), width * height));
            const auto row = [&](int index) {
                return held.data() + width * (index - block.first_row);
            };
            std::ranges::copy(block.top, held.begin());
            cpu::wide([&] {
                for (int index = block.first_row; index + 1 < block.end_row; ++index)
                    advance(row(index), rows[index], row(index + 1), block.first_word,
                            block.end_word);
                for (int index = block.end_row - 1; index >= block.first_row; --index)
                    visit(index, static_cast<const Word*>(row(index)), block);
            });
        }
        return !shared.stopped();
    }

private:
    // So a table takes a few megabytes at each level of blocks, however large it is.
    static constexpr int most_held_words = 1 << 18, most_top_words = 1 << 18;
    static constexpr int usual_height = 256;

    // Moves the top of `whole` down through its rows, and returns the blocks that it passed. Words
    // to the left of the band no longer change, and those to its right are still all set.
    std::vector<Block> divide(Block& whole, const Sequence& rows, Diagonals band,
                              const SharedState& shared) {
        const auto within = [&](int word) {
            return std::clamp(word, whole.first_word, whole.end_word);
        };
        const auto first_word = [&](int row) { return within(((row & ~63) - band.below) / 64); };
        const auto end_word = [&](int row) {
            return std::max(first_word(row), within(bits::words_for((row | 63) + 1 + band.above)));
        };
        const auto at = [&](int word) { return whole.top.data() + (word - whole.first_word); };
        const int count = whole.end_row - whole.first_row;
        const int width = 1 + std::clamp((band.below + band.above) / 64, 0, int(whole.top.size()));
        const int height =
            std::min((count + 1) / 2, std::max(std::clamp(most_held_words / width, 1, usual_height),
                                               count / (most_top_words / width + 1) + 1));
        std::vector<Block> blocks;
        cpu::wide([&] {
            for (int row = whole.first_row; row < whole.end_row && !shared.stopped();) {
                const int first = first_word(row), end = end_word(row);
                if (blocks.empty() || blocks.back().end_row == row) {
                    const int past = std::min(row + height, whole.end_row);
                    const int last = end_word(past - 1);
                    blocks.push_back({row, past, first, last, {at(first), at(last)}});
                }
                for (const int past = std::min((row | 63) + 1, blocks.back().end_row); row < past;
                     ++row)
                    advance(at(first), rows[row], at(first), first, end);
            }
        });
        return blocks;
    }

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
