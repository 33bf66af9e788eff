#include "rflcs/sweeps.hpp"

#include <climits>

#include "common/wide.hpp"

namespace core::rflcs {
namespace {

constexpr int memory_divisor = 32; // bytes for each link, and for each word of a set
constexpr int most_links_of_match = 16, most_rows_ahead = 1000;
constexpr std::size_t most_copies_compared = 8;        // a letter with more is taken to repeat
constexpr int least_patience = 8, patience_range = 16; // in sweeps without a gain
constexpr int letter_of_noise = 256;
constexpr double first_heat = 3 * letter_of_noise, cooling = 0.9;

} // namespace

Sweeps::Sweeps(const Sequence& row_letters, std::vector<Match> matches, std::size_t memory,
               const SharedState& shared)
    : row_letters_(&row_letters), matches_(std::move(matches)) {
    link(memory / memory_divisor, shared);
    assign_bits(
        std::min<std::size_t>(bits::words_for(most_bits), memory / memory_divisor / (size() + 1)));
}

// A match's nearest successors form a staircase: each is left of all those in earlier rows.
void Sweeps::link(std::size_t most_links, const SharedState& shared) {
    std::vector<int> row_begin, least_column;
    for (int index = 0; index < size(); ++index)
        if (index == 0 || matches_[index].row != matches_[index - 1].row) {
            row_begin.push_back(index);
            least_column.push_back(matches_[index].column);
        }
    const int rows = int(row_begin.size());
    row_begin.push_back(size());
    for (int row = rows - 2; row >= 0; --row)
        least_column[row] = std::min(least_column[row], least_column[row + 1]);

    Side &before = sides_[0], &after = sides_[1];
    const std::size_t most_each =
        std::clamp<std::size_t>(most_links / (size() + 1), 1, most_links_of_match);
    std::vector<int> tails;
    after.first_link = {0};
    for (int row = 0; row < rows; ++row)
        for (int index = row_begin[row]; index < row_begin[row + 1]; ++index) {
            const int column = matches_[index].column;
            const int last = shared.stopped() ? 0 : std::min(rows, row + most_rows_ahead);
            int limit = INT_MAX;
            for (int later = row + 1; later < last; ++later) {
                if (limit <= std::max(column + 1, least_column[later])) break;
                const auto end = matches_.begin() + row_begin[later + 1];
                const auto next = std::ranges::upper_bound(matches_.begin() + row_begin[later], end,
                                                           column, {}, &Match::column);
                if (next == end || next->column >= limit) continue;
                limit = next->column;
                after.links.push_back(int(next - matches_.begin()));
                tails.push_back(index);
                if (after.links.size() - after.first_link.back() == most_each) break;
            }
            after.first_link.push_back(int(after.links.size()));
        }

    const Groups arriving(after.links);
    before.first_link = {0};
    for (int index = 0; index < size(); ++index) {
        for (const int link : arriving[index]) before.links.push_back(tails[link]);
        before.first_link.push_back(int(before.links.size()));
    }
}

// Past `most_words`, letters share bits. That only makes the heuristic's counts too low.
void Sweeps::assign_bits(std::size_t most_words) {
    const int room = 64 * int(std::max<std::size_t>(most_words, 1));
    std::vector<int> letters;
    for (const Match match : matches_) letters.push_back((*row_letters_)[match.row]);
    const Groups matches_of(letters);
    bit_.assign(size(), -1);
    int used = 0;
    for (int letter = 0; letter < matches_of.size(); ++letter) {
        const auto group = matches_of[letter];
        bool repeats = false;
        for (std::size_t index = 1; index < group.size() && !repeats; ++index)
            repeats = group.size() > most_copies_compared ||
                      std::ranges::any_of(group.first(index), [&](int earlier) {
                          return precedes(matches_[earlier], matches_[group[index]]);
                      });
        if (!repeats) continue;
        for (const int index : group) bit_[index] = used % room;
        ++used;
    }
    words_ = std::max(1, bits::words_for(std::min(used, room)));
    if (words_ < 8) words_ = int(std::bit_ceil(unsigned(words_)));
}

void Sweeps::reset() {
    for (Side& side : sides_) {
        side.chosen.assign(size(), -1);
        side.singles.assign(size(), 1);
        side.letters.assign(std::size_t(size()) * words_, 0);
        for (int index = 0; index < size(); ++index)
            if (bit_[index] >= 0) {
                bits::insert(&side.letters[std::size_t(index) * words_], bit_[index]);
                side.singles[index] = 0;
            }
    }
}

// Renews every match's chain on one side. Each choice gets up to `noise` / 256 letters added.
// Returns the most distinct letters seen, and where.
template <int Words> std::pair<int, int> Sweeps::sweep(int which, int noise, Random& random) {
    Side& side = sides_[which];
    const Side& other = sides_[1 - which];
    const std::size_t words = Words ? Words : words_;
    const int *links = side.links.data(), *first_link = side.first_link.data(), count = size();
    int* singles = side.singles.data();
    bits::Word* letters = side.letters.data();
    std::pair<int, int> best{0, 0};
    for (int step = 0; step < count; ++step) {
        const int index = which ? count - 1 - step : step;
        const bits::Word* fixed = &other.letters[index * words];
        const int first = first_link[index], last = first_link[index + 1];
        if (first == last) continue;
        // One key holds the noisy score, the part of it that is noise, and the link's number.
        std::uint64_t top = 0, draws = random.next();
        for (int link = first; link < last; ++link, draws = std::rotr(draws, 7)) {
            const int next = links[link];
            const std::uint64_t score =
                singles[next] + bits::count_union(fixed, letters + next * words, int(words));
            const std::uint64_t added = (draws & 255) * noise >> 8;
            top = std::max(top, ((score << 8) + added) << 24 | added << 8 | (link - first));
        }
        const int next = side.chosen[index] = links[first + (top & 255)];
        singles[index] = singles[next] + (bit_[index] < 0);
        bits::copy(letters + index * words, letters + next * words, int(words));
        if (bit_[index] >= 0) bits::insert(letters + index * words, bit_[index]);
        const int total = int(((top >> 24) - (top >> 8 & 0xffff)) >> 8) + other.singles[index];
        if (total > best.first) best = {total, index};
    }
    return best;
}

std::vector<Match> Sweeps::chain_through(int middle) const {
    std::vector<Match> chain;
    for (int index = middle; index >= 0; index = sides_[0].chosen[index])
        chain.push_back(matches_[index]);
    std::reverse(chain.begin(), chain.end());
    for (int index = middle; (index = sides_[1].chosen[index]) >= 0;)
        chain.push_back(matches_[index]);
    return chain;
}

std::int64_t Sweeps::anneal(Random& random, SharedState& shared) {
    reset();
    const int patience = least_patience + random.below(patience_range);
    int turn = random.below(2), longest = 0;
    double heat = first_heat;
    std::int64_t visits = 0;
    for (int stale = 0; stale < patience && !shared.done(); ++stale, heat *= cooling) {
        visits += (std::ssize(sides_[0].links) + size() + 1) * std::max(1, words_ / 8);
        turn ^= 1;
        const int noise = letter_of_noise + int(heat);
        const auto [length, middle] = cpu::wide([&] {
            switch (words_) {
            case 1: return sweep<1>(turn, noise, random);
            case 2: return sweep<2>(turn, noise, random);
            case 4: return sweep<4>(turn, noise, random);
            case 8: return sweep<8>(turn, noise, random);
            default: return sweep<0>(turn, noise, random);
            }
        });
        if (length > longest) longest = length, stale = 0;
        if (length > shared.length())
            offer_without_repeats(*row_letters_, chain_through(middle), shared);
    }
    return visits;
}

} // namespace core::rflcs
