#include "rflcs/parts.hpp"

#include <climits>
#include <map>
#include <numeric>

#include "rflcs/search.hpp"

namespace core::rflcs {
namespace {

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
bool settle_lone_matches(LiveMatches& live) {
    const Groups members_of(blocks_of(live.matches()));
    std::vector<int> settled(live.letter_count(), -1);
    for (int block = 0; block < members_of.size(); ++block)
        if (const auto members = members_of[block]; members.size() == 1)
            settled[live.letters()[members[0]]] = members[0];
    std::vector<bool> kept;
    for (int index = 0; index < live.size(); ++index)
        kept.push_back(settled[live.letters()[index]] < 0 ||
                       settled[live.letters()[index]] == index);
    if (std::ranges::count(kept, false) == 0) return false;
    live.keep_only(kept);
    return true;
}

// For each match, the first block of its part.
std::vector<int> parts_of(const LiveMatches& live, const std::vector<int>& block) {
    std::vector<int> parent(block.back() + 1), first_block(live.letter_count(), -1);
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](int member) {
        while (parent[member] != member) member = parent[member] = parent[parent[member]];
        return member;
    };
    for (int index = 0; index < live.size(); ++index) {
        int& first = first_block[live.letters()[index]];
        if (first < 0) first = block[index];
        const int own = root(block[index]), other = root(first);
        parent[std::max(own, other)] = std::min(own, other);
    }
    std::vector<int> part;
    for (const int own : block) part.push_back(root(own));
    return part;
}

// `members` are the part's matches.
Part make_part(const LiveMatches& live, std::span<const int> members,
               const std::vector<int>& block) {
    std::map<int, int> letter_number, symbol_of_column;
    std::map<std::pair<int, int>, int> symbol_number; // by block and letter
    Part part;
    for (const int index : members) {
        const int letter = live.letters()[index];
        const int symbol =
            symbol_number.try_emplace({block[index], letter}, int(symbol_number.size()))
                .first->second;
        const Match match = live.matches()[index];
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

struct Outcome {
    std::vector<Match> solution; // in the whole instance's positions
    int bound;
};

void improve(const Part& part, const Settings& settings, const Progress& whole, Outcome& outcome) {
    Progress own(whole, outcome.bound);
    search(part.instance, settings, own);
    outcome.bound = own.bound();
    if (own.length() <= std::ssize(outcome.solution)) return;
    outcome.solution = matches_of(own.best());
    for (Match& match : outcome.solution)
        match = {part.row_origin[match.row], part.column_origin[match.column]};
}

void report_sum(const std::vector<Outcome>& outcomes, Progress& progress) {
    std::vector<Match> solution;
    std::int64_t bound = 0;
    for (const Outcome& outcome : outcomes) {
        solution.insert(solution.end(), outcome.solution.begin(), outcome.solution.end());
        bound += outcome.bound;
    }
    std::ranges::sort(solution);
    progress.offer(positions_of(solution));
    progress.tighten(bound);
}

} // namespace

void solve_parts(const std::vector<Part>& parts, const Settings& settings, Progress& progress) {
    std::vector<Outcome> outcomes;
    for (const Part& part : parts) outcomes.push_back({{}, alphabet_size(part.instance.letters)});
    // A bounded effort comes first, so that a hard part does not keep the others waiting.
    Settings now = settings;
    for (now.effort = std::min(settings.effort, Effort::reduce);; now.effort = settings.effort) {
        for (std::size_t index = 0; index < parts.size() && !progress.done(); ++index) {
            if (std::ssize(outcomes[index].solution) == outcomes[index].bound) continue;
            improve(parts[index], now, progress, outcomes[index]);
            if (now.effort == Effort::solve) report_sum(outcomes, progress);
        }
        report_sum(outcomes, progress);
        if (now.effort == settings.effort) return;
    }
}

std::vector<Part> independent_parts(LiveMatches live) {
    if (live.size() == 0) return {};
    // Each pass may leave more matches alone in their blocks.
    for (int pass = 0; pass < 30 && settle_lone_matches(live);) ++pass;
    const std::vector<int> block = blocks_of(live.matches());
    const Groups members_of(parts_of(live, block));
    for (int first = 0; first < members_of.size(); ++first)
        if (10 * std::ssize(members_of[first]) > 9 * std::int64_t{live.size()}) return {};
    std::vector<Part> parts;
    for (int first = 0; first < members_of.size(); ++first)
        if (!members_of[first].empty()) parts.push_back(make_part(live, members_of[first], block));
    return parts;
}

} // namespace core::rflcs
