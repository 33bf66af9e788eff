#include "lcs/beam/neighbourhood_search.hpp"

#include "base/parts.hpp"
#include "lcs/beam/beam.hpp"
#include "lcs/guides/pattern_guide.hpp"
#include "lcs/guides/probability_guide.hpp"
#include "lcs/guides/solution_guide.hpp"
#include "lcs/tuning.hpp"
#include "pairwise/pair.hpp"
#include "pairwise/windows.hpp"

namespace core::lcs {
namespace {

// Two tables in each direction take half the memory; the rest is for the probabilities and the
// beam.
constexpr std::size_t tables_in_memory = 8;
constexpr int work_of_place = 6; // to copy it, or to fill its row of a table

} // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const std::vector<Sequence>& sequences,
                                         Incumbent& incumbent, std::size_t memory,
                                         std::uint64_t seed, SharedState& shared)
    : sequences_(sequences), incumbent_(incumbent), memory_(memory), shared_(shared), random_(seed),
      tally_(alphabet_size(sequences)), most_window_(tuning::most_window) {}

double NeighbourhoodSearch::improve_all() {
    double work = 0;
    for (int first = 0; first < shared_.length() && !shared_.done();) {
        const int end = first + most_window_, length = shared_.length();
        work += improve(first, end, Start::solution);
        first = end + shared_.length() - length;
    }
    return work;
}

double NeighbourhoodSearch::improve_any_window() {
    const int length = shared_.length();
    const int most = std::clamp(2 * length, tuning::least_window, most_window_);
    const int size = int(random_.between(tuning::least_window, most));
    // A window that passes an end is moved inside, so the ends get their share.
    const int first =
        std::clamp(random_.below(length + 1) - size / 2, 0, std::max(0, length - size));
    const bool is_afresh = random_.fraction() < tuning::share_of_progressive;
    return improve(first, first + size, is_afresh ? Start::progressive : Start::solution);
}

// Narrow beams find most gains, so wider ones come only as the search grows old.
int NeighbourhoodSearch::draw_width() {
    const double pass = (shared_.length() + 1) * work_of_state(int(sequences_.size()), group);
    const double most = std::clamp<double>(work_ / pass / tuning::passes_for_width,
                                           tuning::least_window_width, tuning::most_window_width);
    return int(std::lround(random_.between(tuning::least_window_width, most)));
}

double NeighbourhoodSearch::improve(int first, int end, Start start) {
    const double work_before = work_;
    const Window window = incumbent_.window(first, end);
    Pieces pieces = pieces_of(window);
    Sequence found = solve(pieces, start);
    for (int& letter : found) letter = pieces.old_letters[letter];
    if (found.size() >= window.letters.size() && found != window.letters)
        work_ += incumbent_.splice(found, window);
    shared_.count_nodes(1);
    return work_ - work_before;
}

NeighbourhoodSearch::Pieces NeighbourhoodSearch::pieces_of(const Window& window) {
    std::vector<Part> parts;
    for (std::size_t string = 0; string < sequences_.size(); ++string) {
        const int begin = window.begins[string], size = window.ends[string] - begin;
        parts.push_back(std::span(sequences_[string]).subspan(begin, size));
        work_ += work_of_place * (size + 1) + tuning::work_of_state;
    }
    parts = distinct(std::move(parts));

    // A letter's tally is the number of parts in a row, from the first, that have it.
    const int count = int(parts.size());
    for (int index = 0; index < count; ++index)
        for (const int letter : parts[index])
            if (tally_[letter] == index) ++tally_[letter];
    Pieces pieces;
    for (const int letter : parts[0]) {
        if (tally_[letter] != count) continue;
        tally_[letter] += 1 + int(pieces.old_letters.size());
        pieces.old_letters.push_back(letter);
    }
    const auto renumbered = [&](Part letters) {
        Sequence common(letters.size());
        std::size_t size = 0;
        for (const int letter : letters) size += (common[size] = tally_[letter] - count - 1) >= 0;
        common.resize(size);
        return common;
    };
    for (const auto part : parts) pieces.sequences.push_back(renumbered(part));
    pieces.solution = renumbered(window.letters);
    for (const Sequence& pattern : window.patterns.contained)
        pieces.patterns.contained.push_back(renumbered(pattern));
    // One that has lost a letter cannot be held.
    for (const Sequence& pattern : window.patterns.avoided)
        if (Sequence numbered = renumbered(pattern); numbered.size() == pattern.size())
            pieces.patterns.avoided.push_back(std::move(numbered));
    for (const int letter : parts[0]) tally_[letter] = 0;
    if (pieces.patterns.has_patterns())
        pieces.patterns = pieces.patterns.binding_on(pieces.sequences);
    return pieces;
}

Sequence NeighbourhoodSearch::solve(Pieces& pieces, Start start) {
    if (pieces.old_letters.empty()) return {};
    const Constraints& patterns = pieces.patterns;
    const bool is_progressive_exact = pieces.sequences.size() <= 2;
    Sequence solution = start == Start::progressive || is_progressive_exact
                            ? progressive_in_any_order(pieces.sequences)
                            : pieces.solution;
    if (is_progressive_exact && patterns.patterns_allow(solution)) return solution;
    if (start != Start::progressive) solution = pieces.solution;
    const std::size_t table_memory = memory_ / tables_in_memory;
    const Strings directions[] = {
        {pieces.sequences, patterns, table_memory},
        {reversed(std::move(pieces.sequences)), patterns.reversed_patterns(), table_memory}};
    const Strings& strings = directions[0];
    work_ += 2.0 * work_of_place * strings.places();
    const int length = int(pieces.solution.size()) + 1;
    const int width = std::min(draw_width(), widest_beam(strings, length, 2 * table_memory));
    if (!strings.has_table()) {
        // Shorter windows have smaller tables, and fewer letters.
        most_window_ = std::clamp(length * 3 / 4, 4 * tuning::least_window, most_window_);
        return start == Start::progressive && patterns.patterns_allow(solution)
                   ? solution
                   : by_probability(strings, solution, width);
    }
    return alternate_passes(directions, patterns, std::move(solution), width);
}

Sequence NeighbourhoodSearch::progressive_in_any_order(std::vector<Sequence>& pieces) {
    for (int index = int(pieces.size()); index > 1; --index)
        std::swap(pieces[index - 1], pieces[random_.below(index)]);
    for (const Sequence& piece : pieces) work_ += 2 * words_of_table(pieces[0], piece);
    return progressive_lcs(pieces, shared_);
}

Sequence NeighbourhoodSearch::by_probability(const Strings& strings, const Sequence& solution,
                                             int width) {
    const int target = int(solution.size()) + 1;
    // The table of probabilities is built only if it costs no more than the beam.
    const auto cells = std::size_t(work_of_state(strings) * width * target);
    const Probabilities probabilities(strings, solution, target,
                                      std::min(memory_ / 4, sizeof(float) * cells), shared_);
    const PatternProbabilities of_patterns(strings, solution, target);
    ProbabilityGuide base(strings, probabilities, target, shared_);
    PatternGuide guide(base, strings, of_patterns, {target, draw_pattern_weight(strings, random_)});
    BeamResult result = beam_search(strings, guide, {width}, shared_);
    work_ += probabilities.work() + of_patterns.work() + result.work;
    return std::move(result.subsequence);
}

// Beams from each end in turn, each guided by the solution of the last. The first guide may break
// the patterns' rules; the result is then empty unless a beam finds one that keeps them.
Sequence NeighbourhoodSearch::alternate_passes(const Strings (&directions)[2],
                                               const Constraints& patterns, Sequence solution,
                                               int width) {
    SolutionGuide guides[] = {SolutionGuide(directions[0]), SolutionGuide(directions[1])};
    const int most = int(solution.size()) + 1;
    const PatternProbabilities of_patterns[] = {{directions[0], solution, most},
                                                {directions[1], solution, most}};
    work_ += 2 * of_patterns[0].work();
    bool is_allowed = patterns.patterns_allow(solution);
    int backwards = random_.below(2);
    for (int stale = 0; stale < tuning::stale_passes && !shared_.done(); backwards ^= 1) {
        const Strings& strings = directions[backwards];
        if (backwards) std::ranges::reverse(solution);
        guides[backwards].follow(solution, random_);
        PatternGuide guide(guides[backwards], strings, of_patterns[backwards],
                           {int(solution.size()) + 1, draw_pattern_weight(strings, random_)});
        const Part kept = is_allowed ? solution : Part();
        BeamResult result = beam_search(strings, guide, {width, 0, kept}, shared_);
        work_ += result.work + double(work_of_place) * strings.places();
        stale = result.subsequence.size() > kept.size() ? 0 : stale + 1;
        // The result is shorter than what was kept only if the beam was stopped.
        if (result.subsequence.size() >= std::max<std::size_t>(1, kept.size()))
            solution = std::move(result.subsequence), is_allowed = true;
        if (backwards) std::ranges::reverse(solution);
    }
    return is_allowed ? solution : Sequence();
}

} // namespace core::lcs
