#include "lcs/reworker.hpp"

#include "lcs/beam.hpp"
#include "lcs/chance_guide.hpp"
#include "lcs/essential.hpp"
#include "lcs/pair.hpp"
#include "lcs/solution_guide.hpp"
#include "lcs/tuning.hpp"
#include "lcs/windows.hpp"

namespace core::lcs {
namespace {

// Two tables in each direction take half the memory; the rest is for the chances and the beam.
constexpr std::size_t tables_in_memory = 8;
constexpr int work_of_place = 6; // to copy it, or to fill its row of a table

} // namespace

Reworker::Reworker(const std::vector<Sequence>& sequences, Incumbent& incumbent, std::size_t memory,
                   std::uint64_t seed, Scoreboard& board)
    : sequences_(sequences), incumbent_(incumbent), memory_(memory), board_(board), random_(seed),
      most_window_(tuning::most_window) {
    for (const Sequence& sequence : sequences)
        tally_.resize(std::max<std::size_t>(tally_.size(), alphabet_size(sequence)));
}

double Reworker::rework_all() {
    double work = 0;
    for (int first = 0; first < board_.length() && !board_.done();) {
        const int end = first + most_window_, length = board_.length();
        work += rework(first, end, Start::solution);
        first = end + board_.length() - length;
    }
    return work;
}

double Reworker::rework_any_window() {
    const int length = board_.length();
    const int most = std::clamp(2 * length, tuning::least_window, most_window_);
    const int size = int(draw_between(tuning::least_window, most));
    // Those that pass an end are moved inside, so the ends get their share.
    const int first =
        std::clamp(random_.below(length + 1) - size / 2, 0, std::max(0, length - size));
    const double draw = random_.fraction();
    return rework(first, first + size,
                  draw < tuning::share_of_merges       ? Start::merge
                  : draw > 1 - tuning::share_of_chance ? Start::chance
                                                       : Start::solution);
}

// Each order of magnitude is as likely.
double Reworker::draw_between(double least, double most) {
    return least * std::pow(most / least, random_.fraction());
}

// Narrow beams find most gains, so wider ones come only as the search grows old.
int Reworker::draw_width() {
    const double pass = (board_.length() + 1) * work_of_state(int(sequences_.size()), group);
    const double most = std::clamp<double>(work_ / pass / tuning::passes_for_width,
                                           tuning::least_window_width, tuning::most_window_width);
    return int(std::lround(draw_between(tuning::least_window_width, most)));
}

double Reworker::rework(int first, int end, Start start) {
    const double work_before = work_;
    const Window window = incumbent_.window(first, end);
    Pieces pieces = pieces_of(window);
    Sequence found = solve(pieces, start);
    for (int& letter : found) letter = pieces.old_letters[letter];
    if (found.size() >= window.letters.size() && found != window.letters)
        incumbent_.splice(found, window.ends);
    board_.count_nodes(1);
    return work_ - work_before;
}

Reworker::Pieces Reworker::pieces_of(const Window& window) {
    std::vector<Part> parts;
    for (std::size_t string = 0; string < sequences_.size(); ++string) {
        const int begin = window.begins[string], size = window.ends[string] - begin;
        parts.push_back(std::span(sequences_[string]).subspan(begin, size));
        work_ += work_of_place * (size + 1) + tuning::work_of_state;
    }
    parts = essential(std::move(parts));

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
    for (const int letter : parts[0]) tally_[letter] = 0;
    return pieces;
}

Sequence Reworker::solve(Pieces& pieces, Start start) {
    if (pieces.old_letters.empty()) return {};
    if (pieces.sequences.size() <= 2) return merge_in_any_order(pieces.sequences);
    Sequence solution =
        start == Start::merge ? merge_in_any_order(pieces.sequences) : pieces.solution;
    const std::size_t table_memory = memory_ / tables_in_memory;
    const Strings directions[] = {{pieces.sequences, table_memory},
                                  {reversed(std::move(pieces.sequences)), table_memory}};
    const Strings& strings = directions[0];
    work_ += 2.0 * work_of_place * strings.places();
    const int length = int(pieces.solution.size()) + 1;
    const int width = std::min(draw_width(), widest_beam(strings, length, 2 * table_memory));
    if (!strings.has_table()) {
        // Shorter windows have smaller tables, and fewer letters.
        most_window_ = std::clamp(length * 3 / 4, 4 * tuning::least_window, most_window_);
        return start == Start::merge ? solution : by_chance(strings, solution, width);
    }
    if (start == Start::chance) solution = by_chance(strings, solution, width);
    return sweep(directions, std::move(solution), width);
}

Sequence Reworker::merge_in_any_order(std::vector<Sequence>& pieces) {
    for (int index = int(pieces.size()); index > 1; --index)
        std::swap(pieces[index - 1], pieces[random_.below(index)]);
    for (const Sequence& piece : pieces) work_ += 2 * words_of_table(pieces[0], piece);
    return merge_in_turn(pieces, board_);
}

Sequence Reworker::by_chance(const Strings& strings, const Sequence& solution, int width) {
    const int aim = int(solution.size()) + 1;
    // The table of chances is built only if it costs no more than the beam.
    const auto cells = std::size_t(work_of_state(strings.count(), strings.letters()) * width * aim);
    const Chances chances(strings, solution, aim, std::min(memory_ / 4, sizeof(float) * cells),
                          board_);
    ChanceGuide guide(strings, chances, aim, 1, board_);
    BeamResult result = beam_search(strings, guide, {width}, board_);
    work_ += chances.work() + result.work;
    return std::move(result.subsequence);
}

// Beams from each end in turn, each guided by the solution of the last.
Sequence Reworker::sweep(const Strings (&directions)[2], Sequence solution, int width) {
    SolutionGuide guides[] = {SolutionGuide(directions[0]), SolutionGuide(directions[1])};
    int backwards = random_.below(2);
    for (int stale = 0; stale < tuning::stale_sweeps && !board_.done(); backwards ^= 1) {
        if (backwards) std::ranges::reverse(solution);
        guides[backwards].follow(solution, random_);
        BeamResult result =
            beam_search(directions[backwards], guides[backwards], {width, 0, solution}, board_);
        work_ += result.work + double(work_of_place) * directions[0].places();
        stale = result.subsequence.size() > solution.size() ? 0 : stale + 1;
        // It is shorter only if stopped.
        if (result.subsequence.size() >= solution.size()) solution = std::move(result.subsequence);
        if (backwards) std::ranges::reverse(solution);
    }
    return solution;
}

} // namespace core::lcs
