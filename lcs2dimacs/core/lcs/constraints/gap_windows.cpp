#include "lcs/constraints/gap_windows.hpp"

#include "lcs/search.hpp"
#include "lcs/tuning.hpp"

namespace core::lcs {

GapWindows::GapWindows(const std::vector<Sequence>& strings, const Constraints& constraints,
                       std::size_t memory, std::uint64_t seed, SharedState& shared)
    : strings_(strings), constraints_(constraints), memory_(memory), shared_(shared), random_(seed),
      alphabet_(alphabet_size(strings)), numbers_(alphabet_ + 2) {}

// Nothing, if there is no such match.
Part GapWindows::match(const Positions& matches, int index) const {
    if (index < 0 || index >= length(matches)) return {};
    return Part(matches).subspan(index * strings_.size(), strings_.size());
}

Sequence GapWindows::letters_of(const Positions& matches, int first, int end) const {
    Sequence letters;
    for (; first < end; ++first) letters.push_back(strings_[0][match(matches, first)[0]]);
    return letters;
}

bool GapWindows::may_follow(Part earlier, Part later) const {
    for (std::size_t string = 0; string < earlier.size(); ++string)
        if (later[string] - earlier[string] - 1 > constraints_.gaps[string][later[string]])
            return false;
    return true;
}

// More than `to_beat` matches that lead from `left` to `right`. If one of those is missing, the
// window ends `reach` letters from the other.
std::optional<Positions> GapWindows::solve_between(Part left, Part right, int reach, int to_beat,
                                                   const Constraints& patterns) {
    const int count = int(strings_.size()), left_mark = alphabet_, right_mark = alphabet_ + 1;
    std::vector<Sequence> pieces;
    std::vector<int> begins;
    Constraints rules;
    numbers_.forget();
    work_ += tuning::work_of_gap_window_start;
    for (int string = 0; string < count; ++string) {
        const Sequence& all = strings_[string];
        const int begin = left.empty() ? std::max(0, right[string] - reach) : left[string];
        const int end =
            right.empty() ? std::min(int(all.size()), begin + 1 + reach) : right[string] + 1;
        if (end - begin > tuning::most_gap_piece) return std::nullopt;
        Sequence piece(all.begin() + begin, all.begin() + end);
        if (!left.empty()) piece.front() = left_mark;
        if (!right.empty()) piece.back() = right_mark;
        pieces.push_back(numbers_.of(piece));
        const auto limits = constraints_.gaps[string].begin();
        rules.gaps.emplace_back(limits + begin, limits + end);
        begins.push_back(begin);
    }
    Sequence marks;
    if (!left.empty()) marks.push_back(left_mark);
    if (!right.empty()) marks.push_back(right_mark);
    rules.contained.push_back(numbers_.of(marks));
    for (const Sequence& pattern : patterns.contained)
        rules.contained.push_back(numbers_.of(pattern));
    for (const Sequence& pattern : patterns.avoided) rules.avoided.push_back(numbers_.of(pattern));

    SharedState window_state(shared_, int(pieces[0].size()));
    if (to_beat > 0) window_state.look_past(to_beat + int(marks.size()));
    const Settings settings{.seed = random_.next(),
                            .memory = memory_,
                            .heuristics = false,
                            .most_work = tuning::work_of_gap_window};
    work_ += search(pieces, rules, settings, window_state);
    shared_.count_nodes(1);
    Positions found = window_state.best();
    if (found.empty()) return std::nullopt;
    for (std::size_t index = 0; index < found.size(); ++index)
        found[index] += begins[index % count];
    return Positions(found.begin() + left.size(), found.end() - right.size());
}

Positions GapWindows::longest_piece(const Positions& plain, double most_work) {
    Positions longest, piece;
    const auto extend = [&](Part more) { piece.insert(piece.end(), more.begin(), more.end()); };
    const auto mend = [&](int& index) {
        for (const int reach : tuning::reaches_of_repair) {
            if (work_ >= most_work || shared_.stopped()) return false;
            const int kept = std::max(1, length(piece) - reach);
            const int next = std::min(index + reach, length(plain) - 1);
            if (const auto way =
                    solve_between(match(piece, kept - 1), match(plain, next), 0, 0, {})) {
                piece.resize(kept * strings_.size());
                extend(*way);
                index = next;
                return true;
            }
        }
        return false;
    };
    for (int index = 0; index < length(plain); ++index) {
        if (!may_follow(match(piece, length(piece) - 1), match(plain, index)) && !mend(index)) {
            if (piece.size() > longest.size()) longest.swap(piece);
            piece.clear();
        }
        extend(match(plain, index));
    }
    return piece.size() > longest.size() ? piece : longest;
}

// A beginning of a solution keeps the limits too, and may avoid what the whole holds.
void GapWindows::offer(Positions matches) {
    Sequence letters = letters_of(matches, 0, length(matches));
    for (const Sequence& pattern : constraints_.avoided)
        for (std::size_t place = 0, held = 0; place < letters.size(); ++place)
            if ((held += letters[place] == pattern[held]) == pattern.size()) letters.resize(place);
    matches.resize(letters.size() * strings_.size());
    if (constraints_.patterns_allow(letters)) shared_.offer(matches);
}

double GapWindows::repair(const Sequence& letters) {
    const Positions plain = leftmost_matches(letters, strings_);
    offer(longest_piece(plain, 0));
    offer(longest_piece(plain, tuning::least_work_of_repair +
                                   tuning::work_of_repair_per_letter * double(letters.size())));
    return work_;
}

double GapWindows::improve_any_window() {
    const double work_before = work_;
    if (length(best_) < shared_.length())
        best_ = shared_.best(), may_grow_[0] = may_grow_[1] = true;
    const int all = length(best_);
    if (all < 2) return tuning::work_of_gap_window;
    const int size =
        std::min(all - 1, int(random_.between(tuning::least_window, tuning::most_gap_window)));
    // An end that has just grown is tried again, so a solution grows as far as it can.
    const int side = may_grow_[1] || (!may_grow_[0] && random_.below(2));
    const bool is_at_end = may_grow_[side] || random_.fraction() < tuning::share_of_ends;
    const int first = is_at_end ? side * (all - size) : random_.below(all - size + 1);
    const int end = first + size;
    const Constraints patterns = constraints_.has_patterns()
                                     ? constraints_.patterns_between(letters_of(best_, 0, first),
                                                                     letters_of(best_, end, all))
                                     : Constraints();
    const int span = match(best_, end - 1)[0] - match(best_, first)[0];
    const auto found = solve_between(match(best_, first - 1), match(best_, end),
                                     span + tuning::reach_past_end, size, patterns);
    may_grow_[side] = is_at_end && found;
    if (found) {
        const auto at = [&](int index) { return best_.begin() + index * strings_.size(); };
        best_.insert(best_.erase(at(first), at(end)), found->begin(), found->end());
        shared_.offer(best_);
        work_ += double(best_.size());
    }
    return work_ - work_before;
}

} // namespace core::lcs
