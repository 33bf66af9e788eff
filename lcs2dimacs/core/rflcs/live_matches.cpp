#include "rflcs/live_matches.hpp"

#include "common/bits.hpp"

namespace core::rflcs {

bool offer_without_repeats(const Sequence& row_letters, std::vector<Match> chain,
                           Progress& progress) {
    std::vector<bool> used(alphabet_size(row_letters));
    std::erase_if(chain, [&](Match match) {
        const bool repeat = used[row_letters[match.row]];
        used[row_letters[match.row]] = true;
        return repeat;
    });
    return progress.offer(positions_of(chain));
}

LiveMatches::LiveMatches(const Sequence& row_letters, std::vector<Match> matches)
    : row_letters_(&row_letters), matches_(std::move(matches)),
      prices_(std::vector<float>(alphabet_size(row_letters))),
      unit_(std::clamp((1 << 28) / (int(row_letters.size()) + 1), 1, 1 << 14)) {
    for (const Match match : matches_) letters_.push_back(row_letters[match.row]);
    keep_only(std::vector<bool>(size(), true));
}

void LiveMatches::keep_only(const std::vector<bool>& kept) {
    std::vector<int> number(letter_count(), -1);
    std::vector<float> prices;
    int count = 0;
    for (int index = 0; index < size(); ++index) {
        if (!kept[index]) continue;
        const int letter = letters_[index];
        if (number[letter] < 0) {
            number[letter] = int(prices.size());
            prices.push_back(prices_.values()[letter]);
        }
        matches_[count] = matches_[index];
        letters_[count++] = number[letter];
    }
    matches_.resize(count);
    letters_.resize(count);
    prices_ = Prices(std::move(prices));
    chains_ = Chains(matches_);
}

Weight LiveMatches::weigh(bool priced, std::vector<Weight>& weights) const {
    weights.assign(size(), 1);
    if (!priced) return 0;
    for (int index = 0; index < size(); ++index)
        weights[index] = unit_ - prices_.in_units(letters_[index], unit_);
    Weight total = 0;
    for (int letter = 0; letter < letter_count(); ++letter)
        total += prices_.in_units(letter, unit_);
    return total;
}

LiveMatches::Reach LiveMatches::reach(bool priced) {
    Reach reach;
    std::vector<Weight> weights;
    reach.prices = weigh(priced, weights);
    chains_.ending(weights, reach.ending);
    chains_.starting(weights, reach.starting);
    return reach;
}

int LiveMatches::improve_prices(int steps, Progress& progress) {
    std::vector<Weight> weights, ending;
    std::vector<float> slope;
    Weight least = Weight{letter_count()} * unit_ + unit_ - 1;
    Prices best = prices_;
    for (int step = 0, stale = 0; step < steps && !progress.stopped(); ++step) {
        const Weight prices = weigh(true, weights), heaviest = chains_.ending(weights, ending);
        const Weight bound = heaviest + prices;
        if (bound < least) {
            least = bound, best = prices_, stale = 0;
        } else if (++stale % 15 == 0) {
            boldness_ = std::max(0.02, boldness_ * 0.6);
        }

        slope.assign(letter_count(), -1);
        std::vector<Match> chain;
        int distinct = 0;
        for (const int index : chains_.trace(weights, ending, heaviest)) {
            distinct += ++slope[letters_[index]] == 0;
            chain.push_back(matches_[index]);
        }
        if (distinct > progress.length()) offer_without_repeats(*row_letters_, chain, progress);
        if (least / unit_ <= progress.length()) break;
        prices_.step(slope, 0.7f, boldness_ * (double(bound) / unit_ - progress.length()));
    }
    prices_ = best;
    return int(least / unit_);
}

std::vector<Weight> LiveMatches::promise() {
    Reach chains = reach(true);
    for (int index = 0; index < size(); ++index)
        chains.ending[index] += chains.starting[index] + chains.prices - unit_ +
                                prices_.in_units(letters_[index], unit_);
    return std::move(chains.ending);
}

void LiveMatches::filter(int target) {
    const Reach lengths = reach(false);
    const std::vector<Weight> bounds = promise();
    std::vector<bool> kept(size());
    for (int index = 0; index < size(); ++index) {
        kept[index] = lengths.ending[index] + lengths.starting[index] - 1 >= target &&
                      bounds[index] >= Weight{target} * unit_;
    }
    // Counting letters bites only when a solution needs nearly all of them.
    if (letter_count() <= std::min(512, target + target / 4))
        filter_by_letter_count(lengths, target, kept);
    keep_only(kept);
}

// Each letter of a solution through a match has a kept match before it or after it.
void LiveMatches::filter_by_letter_count(const Reach& lengths, int target,
                                         std::vector<bool>& kept) const {
    const int words = bits::words_for(letter_count());
    int columns = 0;
    for (const Match match : matches_) columns = std::max(columns, match.column + 1);

    // The letters strictly to one side of each match, through a Fenwick tree of letter sets.
    const auto letters_beside = [&](bool forwards) {
        std::vector<bits::Word> sets(std::size_t(size()) * words);
        std::vector<bits::Word> tree(std::size_t(columns + 1) * words);
        const auto nth = [&](int step) { return forwards ? step : size() - 1 - step; };
        const auto key = [&](int index) {
            return forwards ? matches_[index].column : columns - 1 - matches_[index].column;
        };
        for (int step = 0, entered = 0; step < size(); ++step) {
            const int index = nth(step);
            for (; matches_[nth(entered)].row != matches_[index].row; ++entered)
                if (const int earlier = nth(entered); kept[earlier])
                    for (int node = key(earlier) + 1; node <= columns; node += node & -node)
                        bits::insert(&tree[std::size_t(node) * words], letters_[earlier]);
            bits::Word* set = &sets[std::size_t(index) * words];
            for (int node = key(index); node > 0; node &= node - 1)
                for (int word = 0; word < words; ++word)
                    set[word] |= tree[std::size_t(node) * words + word];
            bits::erase(set, letters_[index]);
        }
        return sets;
    };
    const std::vector<bits::Word> before = letters_beside(true), after = letters_beside(false);
    for (int index = 0; index < size(); ++index) {
        const bits::Word* left = &before[std::size_t(index) * words];
        const bits::Word* right = &after[std::size_t(index) * words];
        const Weight sides =
            std::min<Weight>(bits::count(left, words), lengths.ending[index] - 1) +
            std::min<Weight>(bits::count(right, words), lengths.starting[index] - 1);
        if (std::min<Weight>(sides, bits::count_union(left, right, words)) + 1 < target)
            kept[index] = false;
    }
}

} // namespace core::rflcs
