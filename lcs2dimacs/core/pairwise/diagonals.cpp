#include "pairwise/diagonals.hpp"

#include <bit>
#include <cstring>

#include "common/wide.hpp"

namespace core {
namespace {

constexpr double words_of_cell = 1.5; // of the bit-parallel table, in the same time
constexpr int least_waves_apart = 64; // of those that are kept
constexpr int waves_kept_per_doubling = 48;
constexpr int entries_of_tile = 256, most_waves_of_tile = 32;
constexpr int bytes_per_wave = 400; // for each wave so far, with those that are kept

// Wave d holds, for each diagonal column - row = 2 t - d, the furthest row that a path reaches with
// d letters skipped. Every path with as many skips on that diagonal ends no further, so the first
// wave that reaches the far corner gives a longest common subsequence.
template <class Letter> class Waves {
public:
    // The padding matches nothing, so a path gains nothing by leaving the table.
    Waves(const Sequence& rows, const Sequence& columns, int most_waves)
        : height_(int(rows.size())), surplus_(int(columns.size()) - height_),
          rows_(padded(rows, most_waves, Letter(-1))),
          columns_(padded(columns, most_waves, Letter(-2))) {}

    // `may_go_on` gets the number of a wave to come and the cells so far, and allows `most_waves`
    // at most.
    std::optional<Runs> longest(const auto& may_go_on) {
        kept_ = {by_parity_[0] = {unreached, slide(0, 0), unreached}};
        int last = reaches_corner(0, 0, 1) ? 0 : none;
        double cells = 0;
        for (int wave = 0, count; last == none; wave += count) {
            const int apart = std::max(least_waves_apart, wave / waves_kept_per_doubling);
            if (wave >= wave_of(kept_.back()) + apart) kept_.push_back(by_parity_[wave % 2]);
            count = std::clamp(wave / entries_of_tile, 1, most_waves_of_tile);
            if (!may_go_on(wave + count, cells + double(long_slides_))) return std::nullopt;
            last = advance_in_tiles(wave, count);
            cells += count * (wave + 1.5 + 0.5 * count);
        }
        return trace(last, (surplus_ + last) / 2);
    }

private:
    static constexpr int unreached = -1; // stands at both ends of a wave
    static constexpr int none = INT32_MAX;
    static constexpr int letters_of_word = sizeof(std::uint64_t) / sizeof(Letter);

    static std::vector<Letter> padded(const Sequence& letters, int most_waves, Letter padding) {
        std::vector<Letter> padded_letters(letters.size() + most_waves + letters_of_word, padding);
        std::ranges::copy(letters, padded_letters.begin());
        return padded_letters;
    }

    static int wave_of(const std::vector<int>& entries) { return int(entries.size()) - 3; }

    // The row at which the matches from this cell on end. Whole words are compared, so that the
    // few letters that match by chance take no branch.
    int slide(int row, int diagonal) {
        static_assert(std::endian::native == std::endian::little);
        for (;; row += letters_of_word, ++long_slides_) {
            std::uint64_t row_word, other;
            std::memcpy(&row_word, rows_.data() + row, sizeof row_word);
            std::memcpy(&other, columns_.data() + (row + diagonal), sizeof other);
            if (row_word != other) [[likely]]
                return row +
                       int(unsigned(std::countr_zero(row_word ^ other)) / (8 * sizeof(Letter)));
        }
    }

    // Entry t comes from last[t] by skipping a column, or from last[t + 1] by skipping a row.
    void advance(const int* last, int* next, int count, int first_diagonal) {
        cpu::wide([=, this] {
            for (int entry = 0; entry < count; ++entry)
                next[entry] =
                    slide(std::max(last[entry], last[entry + 1] + 1), first_diagonal + 2 * entry);
        });
    }

    bool reaches_corner(int wave, int first_entry, int end) const {
        const int corner = (surplus_ + wave) / 2;
        return wave >= std::abs(surplus_) && (surplus_ + wave) % 2 == 0 && first_entry <= corner &&
               corner < end && by_parity_[wave % 2][1 + corner] >= height_;
    }

    // Each entry reads its own part of the sequences, and those of a wide wave outgrow the cache.
    // So a tile of entries goes through several waves at once. It moves back by one entry with
    // each, which spares those that the next tile reads. Returns the first wave to reach the far
    // corner.
    int advance_in_tiles(int done, int count) {
        for (std::vector<int>& entries : by_parity_) entries.resize(done + count + 3, unreached);
        int last = none;
        for (int tile = 0; tile <= done + 2 * count; tile += entries_of_tile)
            for (int wave = done + 1; wave <= done + count; ++wave) {
                const int shifted = tile - (wave - done), first = std::max(shifted, 0);
                const int end = std::min(shifted + entries_of_tile, wave + 1);
                if (first >= end) continue;
                advance(&by_parity_[1 - wave % 2][first], &by_parity_[wave % 2][1 + first],
                        end - first, 2 * first - wave);
                if (reaches_corner(wave, first, end)) last = std::min(last, wave);
            }
        return last;
    }

    // An entry depends only on a triangle of those before it, so that much is made again from the
    // last wave that was kept.
    Runs trace(int wave, int entry) {
        Runs runs;
        const auto note = [&](int from, int to, int diagonal) {
            if (to > from) runs.push_back({to - from, from, from + diagonal});
        };
        std::vector<int> triangle;
        for (auto kept = kept_.rbegin(); kept != kept_.rend(); ++kept) {
            const int base = wave_of(*kept), side = wave - base + 1, left = entry - side + 1;
            triangle.assign(std::size_t(side) * side, unreached);
            const auto at = [&](int wave_number, int wave_entry) -> int& {
                return triangle[std::size_t(wave_number - base) * side + wave_entry - left];
            };
            for (int wave_entry = std::max(0, left); wave_entry <= std::min(entry, base);
                 ++wave_entry)
                at(base, wave_entry) = (*kept)[1 + wave_entry];
            for (int next = base + 1; next <= wave; ++next) {
                const int first = std::max(0, entry - (wave - next));
                advance(&at(next - 1, first - 1), &at(next, first),
                        std::min(entry, next) + 1 - first, 2 * first - next);
            }
            for (; wave > base; --wave) {
                const int across = at(wave - 1, entry - 1), down = at(wave - 1, entry) + 1;
                note(std::max(across, down), at(wave, entry), 2 * entry - wave);
                entry -= across >= down;
            }
        }
        note(0, kept_[0][1], 0);
        std::ranges::reverse(runs);
        return runs;
    }

    const int height_, surplus_;
    const std::vector<Letter> rows_, columns_;
    std::vector<int> by_parity_[2]; // the last two waves
    std::vector<std::vector<int>> kept_;
    std::int64_t long_slides_ = 0; // words, of which repeats make many
};

} // namespace

std::optional<Runs> longest_by_diagonals(const Sequence& rows, const Sequence& columns,
                                         const SharedState& shared, PairHints hints,
                                         const std::function<void(double)>& on_wave) {
    const int both = int(rows.size() + columns.size());
    const int least = std::abs(int(rows.size()) - int(columns.size()));
    const auto is_affordable = [&](int wave, double cells) {
        const double band = words_of_table(rows, columns, (both - std::max(wave, least)) / 2);
        return words_of_cell * cells <= std::min(band, hints.most_words);
    };
    int most = least;
    for (; most < both && is_affordable(most, 0.5 * most * most); most += 1 + most / 8) {
    }
    most = int(std::min<std::size_t>(most, hints.memory / bytes_per_wave));
    if (most < least || !is_affordable(least, 0.5 * least * least)) return std::nullopt;
    const auto may_go_on = [&](int wave, double cells) {
        if (on_wave) on_wave(words_of_cell * cells);
        return wave <= most && is_affordable(wave, cells) && !shared.stopped();
    };
    // Two values are left for the padding.
    if (std::max(alphabet_size(rows), alphabet_size(columns)) < UINT8_MAX)
        return Waves<std::uint8_t>(rows, columns, most).longest(may_go_on);
    return Waves<int>(rows, columns, most).longest(may_go_on);
}

} // namespace core
