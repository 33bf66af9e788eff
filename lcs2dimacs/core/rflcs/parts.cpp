#include "rflcs/parts.hpp"

#include <climits>
#include <map>
#include <numeric>

#include "corridors/rounds.hpp"
#include "rflcs/search.hpp"

namespace core::rflcs {
namespace {

constexpr int most_settling_passes = 30;
constexpr double largest_share = 0.9;      // of the matches, in one part
constexpr std::size_t reporting_parts = 3; // the largest ones
constexpr std::int64_t work_of_first_turn = 40'000'000, turn_growth = 4;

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

// For each match, the first block of its part.
std::vector<int> parts_of(const Sequence& row_letters, const std::vector<Match>& live,
                          const std::vector<int>& block) {
    std::vector<int> parent(block.back() + 1), first_block(alphabet_size(row_letters), -1);
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](int member) {
        while (parent[member] != member) member = parent[member] = parent[parent[member]];
        return member;
    };
    for (int index = 0; index < std::ssize(live); ++index) {
        int& first = first_block[row_letters[live[index].row]];
        if (first < 0) first = block[index];
        const int own = root(block[index]), other = root(first);
        parent[std::max(own, other)] = std::min(own, other);
    }
    std::vector<int> part;
    for (const int own : block) part.push_back(root(own));
    return part;
}

// `members` are the part's matches.
Part make_part(const Sequence& row_letters, const std::vector<Match>& live,
               std::span<const int> members, const std::vector<int>& block) {
    std::map<int, int> letter_number, symbol_of_column;
    std::map<std::pair<int, int>, int> symbol_number; // by block and letter
    Part part;
    for (const int index : members) {
        const int letter = row_letters[live[index].row];
        const int symbol =
            symbol_number.try_emplace({block[index], letter}, int(symbol_number.size()))
                .first->second;
        const Match match = live[index];
        symbol_of_column[match.column] = symbol;
        if (!part.row_origin.empty() && part.row_origin.back() == match.row) continue;
        part.row_origin.push_back(match.row);
        part.instance.rows.push_back(symbol);
        part.instance.letters.push_back(
            letter_number.try_emplace(letter, int(letter_number.size())).first->second);
    }
    for (const auto& [column, symbol] : symbol_of_column) {
        part.column_origin.push_back(column);
        part.instance.columns.push_back(symbol);
    }
    return part;
}

struct PartResult {
    Positions solution; // in the part's own positions
    int bound;

    bool is_open() const { return std::ssize(solution) / 2 < bound; }
};

void report_sum(const std::vector<Part>& parts, const std::vector<PartResult>& results,
                Scoreboard& board) {
    std::vector<Match> solution;
    std::int64_t bound = 0;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const Part& part = parts[index];
        for (const Match match : matches_of(results[index].solution))
            solution.push_back({part.row_origin[match.row], part.column_origin[match.column]});
        bound += results[index].bound;
    }
    std::ranges::sort(solution);
    board.offer(positions_of(solution));
    board.tighten(bound);
}

} // namespace

void solve_parts(const std::vector<Part>& parts, const Settings& settings, Scoreboard& board) {
    std::vector<PartResult> results;
    for (const Part& part : parts) results.push_back({{}, alphabet_size(part.instance.letters)});
    const auto improve = [&](std::size_t index, const Settings& turn, bool reports) {
        PartResult& result = results[index];
        const Positions start = result.solution;
        Scoreboard own(board, result.bound, [&](const Scoreboard& changed) {
            result = {changed.best(), changed.bound()};
            if (reports) report_sum(parts, results, board);
        });
        own.offer(start);
        search(parts[index].instance, turn, own);
    };
    // The parts take turns of growing work, so that a hard one does not keep the others waiting.
    // A turn starts afresh from the part's best solution and bound.
    const std::int64_t all_work = corridors::work_for(settings);
    Settings turn = settings;
    turn.most_work = std::min(all_work, work_of_first_turn);
    std::size_t open = parts.size();
    for (bool is_first = true;; is_first = false) {
        for (std::size_t index = 0; index < parts.size() && !board.done(); ++index) {
            if (!results[index].is_open()) continue;
            if (open == 1) turn.most_work = all_work;
            // Adding up takes as long as the whole is, which small parts cannot afford each time.
            improve(index, turn, !is_first || index + reporting_parts >= parts.size());
            open -= !results[index].is_open();
        }
        report_sum(parts, results, board);
        if (turn.most_work == all_work || board.done()) return;
        turn.most_work =
            turn.most_work < all_work / turn_growth ? turn.most_work * turn_growth : all_work;
    }
}

std::vector<Part> independent_parts(const Sequence& row_letters, std::vector<Match> live) {
    if (live.empty()) return {};
    // Each pass may leave more matches alone in their blocks.
    for (int pass = 0; pass < most_settling_passes && settle_lone_matches(row_letters, live);)
        ++pass;
    const std::vector<int> block = blocks_of(live);
    const Groups members_of(parts_of(row_letters, live, block));
    for (int first = 0; first < members_of.size(); ++first)
        if (members_of[first].size() > largest_share * live.size()) return {};
    std::vector<Part> parts;
    for (int first = 0; first < members_of.size(); ++first)
        if (!members_of[first].empty())
            parts.push_back(make_part(row_letters, live, members_of[first], block));
    std::ranges::stable_sort(parts, {}, [](const Part& part) { return part.row_origin.size(); });
    return parts;
}

} // namespace core::rflcs
