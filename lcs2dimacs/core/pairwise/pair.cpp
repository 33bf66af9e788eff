#include "pairwise/pair.hpp"

#include "base/chain.hpp"
#include "common/wide.hpp"
#include "pairwise/bit_rows.hpp"

namespace core {
namespace {

using bits::Word;

constexpr std::size_t most_few_matches = 8'000'000;
constexpr int band_growth = 4;
constexpr int least_band = 256;   // in letters skipped; narrower ones cost no less
constexpr int jump_to_enough = 6; // a band that is sure to do is taken, if no more times wider

// The matches near enough to the diagonal to lie on a common subsequence of `length`.
class Band {
public:
    Band(const Sequence& rows, const Sequence& columns, const Groups& columns_of, int length)
        : rows_(rows), columns_of_(columns_of), band_(Diagonals::holding(length, rows, columns)),
          words_(std::ssize(rows) * (std::ssize(columns) / 64)) {}

    // Whether the chain kernel would be faster than the bit rows.
    bool has_few_matches(std::size_t memory = SIZE_MAX) const {
        constexpr std::int64_t words_of_match = 16, bytes_of_match = 40;
        const auto most = std::int64_t(std::min(most_few_matches, memory / bytes_of_match));
        std::int64_t count = 0;
        for (int row = 0; row < std::ssize(rows_); ++row)
            if ((count += std::ssize(of(row))) > most || count * words_of_match >= words_)
                return false;
        return true;
    }

    std::vector<Match> matches() const {
        std::vector<Match> matches;
        for (int row = 0; row < std::ssize(rows_); ++row)
            for (const int column : of(row)) matches.push_back({row, column});
        return matches;
    }

private:
    std::span<const int> of(int row) const {
        const auto all = columns_of_[rows_[row]];
        const auto first = std::ranges::lower_bound(all, row - band_.below);
        return {first, std::upper_bound(first, all.end(), row + band_.above)};
    }

    const Sequence& rows_;
    const Groups& columns_of_;
    Diagonals band_;
    std::int64_t words_;
};

bool all_set(const Word* row, int begin, int end) {
    for (int bit = begin; bit < end; bit = (bit | 63) + 1)
        if (const Word clear = ~row[bit >> 6] >> (bit & 63))
            return bit + std::countr_zero(clear) >= end;
    return true;
}

// The way back leaves a block left of `end`, and gains at most one in each row. So it enters the
// block where the top row is at most that much lower than at `end`, and needs no other columns.
void keep_way_back(BitRows::Block& block, int end) {
    const int words = std::clamp(bits::words_for(end) - block.first_word, 0, int(block.top.size()));
    int first = words;
    for (int fall = -64; first > 0 && fall <= block.end_row - block.first_row;)
        fall += std::popcount(~block.top[--first]);
    block.top = {block.top.begin() + first, block.top.begin() + words};
    block.end_word = block.first_word + words;
    block.first_word += first;
}

// Answers "how many clear bits lie below this one" for one row.
class RowCounts {
public:
    void load(const Word* row, int words) {
        row_ = row;
        before_word_.resize(words + 1);
        for (int word = 0; word < words; ++word)
            before_word_[word + 1] = before_word_[word] + std::popcount(~row[word]);
    }

    int below(int bit) const {
        return before_word_[bit >> 6] +
               std::popcount(~row_[bit >> 6] & ((Word{1} << (bit & 63)) - 1));
    }

private:
    const Word* row_ = nullptr;
    std::vector<int> before_word_;
};

// Widens a band until it is sure to hold a longest common subsequence, so that the time follows the
// differences. That is so once it holds one as long as it was made for: any longer lies inside too.
BitRows::Table table_of_longest(BitRows& bit_rows, const Sequence& rows, const Sequence& columns,
                                const SharedState& shared, PairHints hints) {
    const int shorter = int(std::min(rows.size(), columns.size()));
    const int surplus = int(std::max(rows.size(), columns.size())) - shorter;
    // Every band is as wide as the surplus, so a much narrower try would save nothing.
    int skipped = std::max(least_band, surplus / band_growth);
    BitRows::Table table;
    for (;; skipped *= band_growth) {
        const int enough = shorter - std::max(table.length, hints.known);
        if (enough <= jump_to_enough * skipped) skipped = enough;
        if (words_of_table(rows, columns, shorter - skipped) > hints.most_words) break;
        const Diagonals band = Diagonals::holding(shorter - skipped, rows, columns);
        table = bit_rows.fill(rows, band, shared);
        if (table.length >= shorter - skipped || shared.stopped()) break;
    }
    return table;
}

} // namespace

Runs longest_runs(const Sequence& rows, const Sequence& columns, const SharedState& shared,
                  PairHints hints) {
    BitRows bit_rows(columns);
    const Groups& columns_of = bit_rows.columns_of();
    Runs runs;
    if (const Band all(rows, columns, columns_of, 0); all.has_few_matches(hints.memory)) {
        const std::vector<Match> matches = all.matches();
        const std::vector<Weight> ones(matches.size(), 1);
        std::vector<Weight> ending;
        Chains chains(matches);
        for (const int index : chains.trace(ones, ending, chains.ending(ones, ending)))
            append(runs, {1, matches[index].row, matches[index].column});
        return runs;
    }
    BitRows::Table table = table_of_longest(bit_rows, rows, columns, shared, hints);
    if (table.length <= hints.known) return {};

    // The rows still to be visited can use the columns below `end`. Row i is taken if its letter
    // occurs there with no growth of the table from that column on: it then adds one.
    int end = int(columns.size());
    std::vector<int> passed(columns_of.size()); // by letter: its columns from `end` on
    const auto narrow = [&](BitRows::Block& block) { keep_way_back(block, end); };
    const auto visit = [&](int row, const Word* above, const BitRows::Block& block) {
        end = std::min(end, 64 * block.end_word);
        const int letter = rows[row], left = 64 * block.first_word;
        const auto all = columns_of[letter];
        if (all.empty()) return;
        auto past = all.end() - passed[letter];
        while (past != all.begin() && past[-1] >= end) --past;
        passed[letter] = int(all.end() - past);
        if (past == all.begin() || past[-1] < left || !all_set(above, past[-1] - left, end - left))
            return;
        end = past[-1];
        if (runs.empty() || runs.back().row != row + 1 || runs.back().column != end + 1)
            runs.push_back({});
        runs.back() = {runs.back().length + 1, row, end};
    };
    if (!bit_rows.visit_backwards(rows, std::move(table), shared, narrow, visit)) return {};
    std::ranges::reverse(runs);
    return runs;
}

std::optional<int> longest_length(const Sequence& rows, const Sequence& columns,
                                  const SharedState& shared, double most_words) {
    BitRows bit_rows(columns);
    const BitRows::Table table =
        table_of_longest(bit_rows, rows, columns, shared, {.most_words = most_words});
    const bool is_sure = table.band.below >= std::ssize(rows) - table.length;
    if (!is_sure || shared.stopped()) return std::nullopt;
    return table.length;
}

double words_of_table(const Sequence& rows, const Sequence& columns, int length) {
    constexpr double words_of_row = 20, words_of_start = 500;
    const auto [below, above] = Diagonals::holding(length, rows, columns);
    const double band = std::clamp<double>(below + above, 0, double(columns.size()));
    return double(rows.size()) * (band / 64 + words_of_row) + words_of_start;
}

std::vector<BoundedMatch> matches_reaching(const Sequence& rows, const Sequence& columns,
                                           int length, std::size_t most,
                                           const SharedState& shared) {
    const Groups columns_of(columns);
    std::vector<BoundedMatch> kept;
    const auto consider = [&](Match match, int before, int after) {
        if (before + 1 + after < length) return;
        if (kept.size() >= most) throw TooLarge();
        kept.push_back({match, before, after});
    };
    // The longest chain through a match that is kept lies in the band, so its bounds are exact.
    if (const Band band(rows, columns, columns_of, length); band.has_few_matches()) {
        const std::vector<Match> matches = band.matches();
        const std::vector<Weight> ones(matches.size(), 1);
        std::vector<Weight> ending, starting;
        Chains chains(matches);
        chains.ending(ones, ending);
        chains.starting(ones, starting);
        for (std::size_t index = 0; index < matches.size(); ++index)
            consider(matches[index], int(ending[index] - 1), int(starting[index] - 1));
        return kept;
    }

    // The table of the reversed sequences, visited backwards, gives the suffixes' rows in order.
    const int last_row = int(rows.size()) - 1, last_column = int(columns.size()) - 1;
    BitRows prefixes(columns), suffixes(Sequence(columns.rbegin(), columns.rend()));
    const Sequence reversed(rows.rbegin(), rows.rend());
    const int words = prefixes.words();
    std::vector<Word> prefix_row = prefixes.first_row();
    RowCounts before, after;
    const auto visit = [&](int letters, const Word* suffix_row, const BitRows::Block&) {
        const int row = last_row - letters;
        before.load(prefix_row.data(), words);
        after.load(suffix_row, words);
        const auto candidates = columns_of[rows[row]];
        for (std::size_t index = 0; index < candidates.size();) {
            const int column = candidates[index];
            const int left = before.below(column), right = after.below(last_column - column);
            consider({row, column}, left, right);
            // The sum grows by at most one a column, so a shortfall of k rules out k - 1 more.
            const int next = column + std::max(1, length - (left + 1 + right));
            if (++index < candidates.size() && candidates[index] < next)
                index = std::lower_bound(candidates.begin() + index, candidates.end(), next) -
                        candidates.begin();
        }
        prefixes.advance(prefix_row.data(), rows[row], prefix_row.data(), 0, words);
    };
    suffixes.visit_backwards(
        reversed, suffixes.fill(reversed, Diagonals::holding(0, rows, columns), shared), shared,
        [](BitRows::Block&) {}, visit);
    return kept;
}

} // namespace core
