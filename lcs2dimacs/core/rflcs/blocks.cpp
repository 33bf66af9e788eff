#include "rflcs/blocks.hpp"

#include <climits>
#include <map>
#include <numeric>
#include <utility>

namespace core::rflcs {
namespace {

constexpr int most_settling_passes = 30;
constexpr double largest_share = 0.9; // of the matches, in one part
constexpr int least_large = 150;      // matches; a smaller group seldom has a gap of its own
constexpr int least_large_parts = 4;  // fewer gaps hardly multiply

// The number of each match's block.
std::vector<int> blocks_of(const std::vector<Match>& matches) {
    const int count = int(matches.size());
    std::vector<int> least_later(count + 1, INT_MAX), block(count);
    for (int index = count - 1; index >= 0; --index)
        least_later[index] = std::min(least_later[index + 1], matches[index].column);
    for (int index = 1, furthest = 0; index < count; ++index) {
        furthest = std::max(furthest, matches[index - 1].column);
        const bool apart =
            matches[index - 1].row < matches[index].row && furthest < least_later[index];
        block[index] = block[index - 1] + apart;
    }
    return block;
}

// A match alone in its block crosses no other, so a solution loses nothing by taking its letter
// there. The letter's other matches go, and with them links between blocks. Returns if any did.
bool settle_lone_matches(const Sequence& row_letters, std::vector<Match>& live) {
    const Groups members_of(blocks_of(live));
    std::vector<Match> settled(alphabet_size(row_letters), {-1, -1});
    for (int block = 0; block < members_of.size(); ++block)
        if (const auto members = members_of[block]; members.size() == 1)
            settled[row_letters[live[members[0]].row]] = live[members[0]];
    return std::erase_if(live, [&](Match match) {
        const Match lone = settled[row_letters[match.row]];
        return lone.row >= 0 && lone != match;
    });
}

// Groups of blocks, each named by its first.
class Grouping {
public:
    Grouping(const Sequence& row_letters, const std::vector<Match>& live,
             const std::vector<int>& block)
        : row_letters_(row_letters), live_(live), block_(block),
          parent_(live.empty() ? 0 : block.back() + 1), size_(parent_.size()) {
        std::iota(parent_.begin(), parent_.end(), 0);
        for (const int member_block : block) ++size_[member_block];
    }

    // Joins groups that share a letter, if `may` allows it for that and the smaller one's size.
    void join(const auto& may) {
        std::vector<int> first_block(alphabet_size(row_letters_), -1);
        for (int index = 0; index < std::ssize(live_); ++index) {
            const int letter = row_letters_[live_[index].row];
            if (first_block[letter] < 0) first_block[letter] = block_[index];
            const int one = root(block_[index]), other = root(first_block[letter]);
            if (one == other || !may(letter, std::min(size_[one], size_[other]))) continue;
            parent_[std::max(one, other)] = std::min(one, other);
            size_[std::min(one, other)] += std::exchange(size_[std::max(one, other)], 0);
        }
    }

    int count_large() const {
        return int(std::ranges::count_if(size_, [](int size) { return size >= least_large; }));
    }

    std::vector<int> by_block() {
        for (int& parent : parent_) parent = root(parent);
        return parent_;
    }

private:
    int root(int member) {
        while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
        return member;
    }

    const Sequence& row_letters_;
    const std::vector<Match>& live_;
    const std::vector<int>& block_;
    std::vector<int> parent_, size_; // by block
};

// `members` are the part's matches.
Part make_part(const Sequence& row_letters, const std::vector<Match>& live,
               std::span<const int> members, const std::vector<int>& block) {
    std::map<int, int> symbol_of_column;
    std::map<std::pair<int, int>, int> symbol_number; // by block and letter
    Part part;
    for (const int index : members) {
        const int letter = row_letters[live[index].row];
        const int symbol =
            symbol_number.try_emplace({block[index], letter}, int(symbol_number.size()))
                .first->second;
        const Match match = live[index];
        symbol_of_column[match.column] = symbol;
        if (!part.origin.rows.empty() && part.origin.rows.back() == match.row) continue;
        part.origin.rows.push_back(match.row);
        part.instance.rows.push_back(symbol);
        part.instance.letters.push_back(letter);
    }
    std::vector<int>& letters = part.origin.letters = part.instance.letters;
    std::ranges::sort(letters);
    letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
    for (int& letter : part.instance.letters)
        letter = int(std::ranges::lower_bound(letters, letter) - letters.begin());
    for (const auto& [column, symbol] : symbol_of_column) {
        part.origin.columns.push_back(column);
        part.instance.columns.push_back(symbol);
    }
    return part;
}

} // namespace

Blocks::Blocks(const Sequence& row_letters, std::vector<Match> live)
    : row_letters_(row_letters), live_(std::move(live)) {
    // Each pass may leave more matches alone in their blocks.
    for (int pass = 0; pass < most_settling_passes && !live_.empty(); ++pass)
        if (!settle_lone_matches(row_letters, live_)) break;
    block_ = blocks_of(live_);
}

std::vector<Part> Blocks::independent_parts() const {
    Grouping grouping(row_letters_, live_, block_);
    grouping.join([](int, int) { return true; });
    return parts_by(grouping.by_block());
}

// The joined letters come last, so that they leave the other parts as they were.
std::vector<Part> Blocks::relaxed_parts(const std::vector<int>& joined) const {
    Grouping grouping(row_letters_, live_, block_);
    grouping.join([](int, int size) { return size < least_large; });
    if (grouping.count_large() < least_large_parts) return {};
    grouping.join([&](int letter, int) { return std::ranges::binary_search(joined, letter); });
    return parts_by(grouping.by_block());
}

std::vector<Part> Blocks::parts_by(const std::vector<int>& part_of_block) const {
    std::vector<int> part_of_match;
    for (const int block : block_) part_of_match.push_back(part_of_block[block]);
    const Groups members_of(part_of_match);
    for (int first = 0; first < members_of.size(); ++first)
        if (members_of[first].size() > largest_share * live_.size()) return {};
    std::vector<Part> parts;
    for (int first = 0; first < members_of.size(); ++first)
        if (!members_of[first].empty())
            parts.push_back(make_part(row_letters_, live_, members_of[first], block_));
    std::ranges::stable_sort(parts, {}, [](const Part& part) {
        return std::pair(!part.is_one_letter(), part.origin.rows.size());
    });
    return parts;
}

} // namespace core::rflcs
