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

// The rows and columns of some blocks. A letter has a symbol of its own in each block, so that
// no match leads from one to another, across the blocks of other parts.
struct Part {
    Instance instance;
    proofs::Origin origin;

    bool is_one_letter() const { return origin.letters.size() == 1; }
};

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

// Solutions of the parts join to one of the whole, and some best solution of live matches is such
// a union. Smallest first; empty if one part would be nearly the whole.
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
    std::ranges::stable_sort(parts, {}, [](const Part& part) {
        return std::pair(!part.is_one_letter(), part.origin.rows.size());
    });
    return parts;
}

// The parts of one letter are the first share together, whose bound is its number of letters. So a
// checker needs no rule for lone matches: it does not matter there which matches a letter has.
std::vector<proofs::Sheet::Share> shares_of(const std::vector<Part>& parts,
                                            const Sequence& row_letters) {
    const Groups rows_of(row_letters);
    std::vector<proofs::Sheet::Share> shares(1);
    for (const Part& part : parts) {
        proofs::Sheet::Share& share = part.is_one_letter() ? shares[0] : shares.emplace_back();
        for (const int letter : part.origin.letters)
            share.rows.insert(share.rows.end(), rows_of[letter].begin(), rows_of[letter].end());
        share.letters += int(part.origin.letters.size());
    }
    for (proofs::Sheet::Share& share : shares) std::ranges::sort(share.rows);
    return shares;
}

bool lies_within(const Part& part, const Positions& solution) {
    return std::ranges::all_of(matches_of(solution), [&](Match match) {
        return match.row < std::ssize(part.origin.rows) &&
               match.column < std::ssize(part.origin.columns);
    });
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
            solution.push_back({part.origin.rows[match.row], part.origin.columns[match.column]});
        bound += results[index].bound;
    }
    std::ranges::sort(solution);
    board.offer(positions_of(solution));
    board.tighten(bound);
}

} // namespace

bool solve_in_parts(const Sequence& row_letters, std::vector<Match> live, const Settings& settings,
                    Scoreboard& board, const proofs::Sheet& sheet) {
    const std::vector<Part> parts = independent_parts(row_letters, live);
    if (parts.empty()) return false;
    const std::int64_t last_turn = sheet.past() ? sheet.past()->division.turn_work : 0;
    const int first_sheet = sheet.is_kept() ? sheet.divide(live, shares_of(parts, row_letters)) : 0;
    const int lone = int(std::ranges::count_if(parts, &Part::is_one_letter));
    const auto sheet_of = [&](std::size_t index, Scoreboard& own) {
        if (parts[index].is_one_letter()) return proofs::Sheet(nullptr, own);
        return sheet.of_part(first_sheet + 1 + int(index) - lone, own, parts[index].origin);
    };
    std::vector<PartResult> results;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        Scoreboard own(board, int(parts[index].origin.letters.size()));
        if (sheet.past()) sheet_of(index, own).restore();
        if (!lies_within(parts[index], own.best())) throw proofs::Garbled();
        results.push_back({own.best(), own.bound()});
    }
    if (sheet.past()) report_sum(parts, results, board);
    const auto improve = [&](std::size_t index, const Settings& turn, bool reports) {
        PartResult& result = results[index];
        const Positions start = result.solution;
        Scoreboard own(board, result.bound, [&](const Scoreboard& changed) {
            result = {changed.best(), changed.bound()};
            if (reports) report_sum(parts, results, board);
        });
        own.offer(start);
        const proofs::Sheet own_sheet = sheet_of(index, own);
        search(parts[index].instance, turn, own, own_sheet);
        own_sheet.note_solution();
    };
    // The parts take turns of growing work, so that a hard one does not keep the others waiting.
    // A turn starts afresh from the part's best solution and bound.
    const std::int64_t all_work = corridors::work_for(settings);
    Settings turn = settings;
    turn.most_work = std::min(all_work, std::max(work_of_first_turn, last_turn));
    auto open = std::ranges::count_if(results, &PartResult::is_open);
    for (bool is_first = true;; is_first = false) {
        sheet.note_turn(turn.most_work);
        for (std::size_t index = 0; index < parts.size() && !board.done(); ++index) {
            if (!results[index].is_open()) continue;
            if (open == 1) turn.most_work = all_work;
            // Adding up takes as long as the whole is, which small parts cannot afford each time.
            improve(index, turn, !is_first || index + reporting_parts >= parts.size());
            open -= !results[index].is_open();
        }
        report_sum(parts, results, board);
        if (turn.most_work == all_work || board.done()) return true;
        turn.most_work =
            turn.most_work < all_work / turn_growth ? turn.most_work * turn_growth : all_work;
    }
}

} // namespace core::rflcs
