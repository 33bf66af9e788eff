#include "graph/letter_classes.hpp"

#include "common/random.hpp"

namespace core {
namespace {

constexpr std::size_t flips_per_letter = 60, most_matches_visited = 10'000'000;
constexpr double first_chance_of_worse = 0.03, share_of_annealing = 0.8; // of the flips

} // namespace

// This is simulated annealing, which flips one letter at a time.
std::vector<int> in_letter_classes(const std::vector<Match>& matches, const Sequence& rows) {
    // In this order, no two matches of one row can ascend.
    std::vector<Match> ordered = matches;
    std::ranges::sort(ordered, {}, [](Match match) { return Match{match.row, -match.column}; });
    Sequence letters = letters_of(matches, rows);
    std::ranges::sort(letters);
    letters.erase(std::unique(letters.begin(), letters.end()), letters.end());

    std::vector<char> is_class(alphabet_size(rows));
    std::vector<int> least_ends; // of the chains of each length
    const auto count_colours = [&] {
        least_ends.clear();
        // Neighbours in a reduced graph lie on nearby levels, so each search starts at the last.
        for (std::size_t level = 0; const auto [row, column] : ordered) {
            if (is_class[rows[row]]) continue;
            while (level < least_ends.size() && least_ends[level] < column) ++level;
            while (level > 0 && least_ends[level - 1] >= column) --level;
            (level < least_ends.size() ? least_ends[level] : least_ends.emplace_back()) = column;
        }
        return least_ends.size() + std::ranges::count(is_class, true);
    };
    std::size_t colours = count_colours();
    if (letters.size() < colours) {
        for (const int letter : letters) is_class[letter] = true;
        colours = letters.size();
    }
    const std::size_t flips =
        std::min(flips_per_letter * letters.size(), most_matches_visited / (matches.size() + 1));
    Random random(0);
    for (std::size_t flip = 0; flip < flips; ++flip) {
        char& flipped = is_class[letters[random.below(int(letters.size()))]] ^= 1;
        const double chance = first_chance_of_worse * (1 - flip / (share_of_annealing * flips));
        const std::size_t tried = count_colours();
        if (tried <= colours + (random.fraction() < chance))
            colours = tried;
        else
            flipped ^= 1;
    }
    std::vector<int> flags;
    for (const Match match : matches) flags.push_back(is_class[rows[match.row]]);
    return flags;
}

} // namespace core
