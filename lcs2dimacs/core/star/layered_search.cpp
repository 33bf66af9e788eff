#include "star/layered_search.hpp"

#include <map>
#include <utility>

#include "base/dominance.hpp"
#include "base/traces.hpp"
#include "star/tuning.hpp"

namespace core::star {
namespace {

// What an earlier match demands of a later position: the end of its arc, or its letter's next copy.
// Where the earlier match has arcs to one letter in all sequences, it has a number as a `pairing`,
// and a later match must meet that in all sequences or in none. Otherwise it is simply forbidden.
struct Exclusion {
    static constexpr int forbidden = 0;

    int sequence, position, pairing;
    auto operator<=>(const Exclusion&) const = default;
};
using Exclusions = std::span<const Exclusion>;

struct State {
    std::int64_t bound;
    int trace; // its last match, or the one before that if it `has_taken` this row
    bool has_taken;
    int first_exclusion, end_exclusion;
};

// A state is known by how many letters of each sequence it has skipped. Its length is the rest of
// the rows so far.
struct Layer {
    std::vector<State> states;
    std::vector<int> skipped;          // by state and sequence
    std::vector<Exclusion> exclusions; // ascending for each state

    Exclusions exclusions_of(int state) const {
        return {exclusions.data() + states[state].first_exclusion,
                exclusions.data() + states[state].end_exclusion};
    }
};

// Without arcs, each match is the leftmost after the last, so the centre's positions tell them all.
int traced_in(const Family& family) { return family.arcs.empty() ? 1 : family.others() + 1; }

class LayeredSearch {
public:
    LayeredSearch(Star& star, LayerPlan plan, const SharedState& shared)
        : star_(star), family_(star.family()), plan_(plan), shared_(shared),
          size_(family_.others() + 1), unit_(star.unit()), least_(shared.target() * unit_),
          traced_(traced_in(family_)), traces_(traced_), below_(size_), ends_(size_),
          options_(size_) {
        find_copies();
        layer_.states.push_back({0, Traces::none, false, 0, 0});
        layer_.skipped.resize(size_);
        for (const Sequence& sequence : family_.sequences) {
            std::vector<int>& live = live_before_.emplace_back(sequence.size() + 1);
            std::iota(live.begin(), live.end(), 0);
            positions_.emplace_back(sequence);
        }
    }

    LayerResult run() {
        work_ += star_.cells() * tuning::work_of_cell;
        for (row_ = 0; row_ < family_.rows() && !layer_.states.empty() && !shared_.stopped();
             ++row_) {
            for (int other = 1; other < size_; ++other)
                below_[other] = star_.table(other - 1).row(row_ + 1);
            children_.states.clear(), children_.skipped.clear(), children_.exclusions.clear();
            pairings_.clear();
            for (int state = 0; state < std::ssize(layer_.states); ++state) expand(state);
            if (positions_[0][letter()].back() == row_) forget_letter();
            select();
        }
        // A stop may have emptied the layer, which then proves nothing.
        if (shared_.stopped()) return {{}, INT32_MAX, true, work_};
        Positions solution;
        if (!layer_.states.empty())
            solution = matches_of(std::ranges::max(layer_.states, {}, &State::bound));
        const int bound = int(std::max(cut_off_ / unit_, std::ssize(solution) / size_));
        return {std::move(solution), bound, cut_off_ > 0, work_};
    }

private:
    Positions matches_of(const State& state) const {
        const Positions traced = traces_.matches(state.trace);
        if (traced_ == size_) return traced;
        Positions matches, last(size_, -1);
        for (const int row : traced)
            for (int sequence = 0; sequence < size_; ++sequence) {
                int& position = last[sequence];
                position = sequence == 0
                               ? row
                               : positions_[sequence].next(family_.centre()[row], position);
                matches.push_back(position);
            }
        return matches;
    }

    // A row whose letter some band has no place for is in no better solution.
    bool is_open(int row) const {
        for (int pair = 0; pair < family_.others(); ++pair) {
            const SuffixTable& table = star_.table(pair);
            const int column = table.next(family_.centre()[row], table.band().first[row]);
            if (column < 0 || column >= table.band().last[row + 1]) return false;
        }
        return true;
    }

    void find_copies() {
        next_copy_.assign(family_.rows(), -1), multipliers_from_.resize(family_.rows() + 1);
        std::vector<int> first_copy(family_.is_limited.size(), -1);
        for (int row = family_.rows() - 1; row >= 0; --row) {
            const int letter = family_.centre()[row];
            multipliers_from_[row] = multipliers_from_[row + 1];
            if (!family_.is_limited[letter] || !is_open(row)) continue;
            next_copy_[row] = std::exchange(first_copy[letter], row);
            if (next_copy_[row] < 0) multipliers_from_[row] += star_.multiplier(letter);
        }
    }

    static Exclusions at(Exclusions all, int sequence, int position) {
        const auto place = [](const Exclusion& exclusion) {
            return std::pair(exclusion.sequence, exclusion.position);
        };
        const std::pair wanted(sequence, position);
        return {std::ranges::lower_bound(all, wanted, {}, place),
                std::ranges::upper_bound(all, wanted, {}, place)};
    }

    void expand(int state) {
        const int* const skipped = &layer_.skipped[std::size_t(state) * size_];
        const Exclusions exclusions = layer_.exclusions_of(state), here = at(exclusions, 0, row_);
        parent_ = state, length_ = row_ - skipped[0];
        for (int other = 1; other < size_; ++other) ends_[other] = skipped[other] + length_;
        ends_[0] = row_ + 1;
        add_child(false, !here.empty());
        if (!here.empty() && here[0].pairing == Exclusion::forbidden) return;
        if (!family_.arcs.empty()) return take_with_arcs(exclusions, here);
        // Without arcs, the leftmost match leaves the most.
        for (int other = 1; other < size_; ++other)
            if (!(ends_[other] = star_.table(other - 1).next(letter(), ends_[other]) + 1)) return;
        add_child(true, true);
    }

    int letter() const { return family_.centre()[row_]; }
    std::span<const Arcs::End> arcs_from(int sequence, int position) const {
        return family_.arcs[sequence].at(position, position, INT32_MAX);
    }

    // Whether it opens an arc that ends in the same letter as one of the row's.
    bool may_pair(int sequence, int position) const {
        for (const Arcs::End arc_end : arcs_from(sequence, position))
            for (const Arcs::End of_row : arcs_from(0, row_))
                if (family_.sequences[sequence][arc_end.partner] ==
                    family_.centre()[of_row.partner])
                    return true;
        return false;
    }

    // A position fits if it meets the same pairings as the row. One that opens no arc is as good as
    // any after it, unless the row opens an arc itself, which a later one might pair with.
    void take_with_arcs(Exclusions exclusions, Exclusions here) {
        const bool opens = !arcs_from(0, row_).empty();
        std::int64_t bound = (length_ + 1) * unit_;
        for (int other = 1; other < size_; ++other) {
            const SuffixTable& table = star_.table(other - 1);
            std::vector<int>& options = options_[other];
            options.clear();
            bool has_free = false;
            for (int end = ends_[other]; (opens || !has_free) &&
                                         (end = table.next(letter(), end) + 1) > 0 &&
                                         end <= below_[other].last;) {
                const bool is_free = arcs_from(other, end - 1).empty();
                if (end < below_[other].first || (has_free && !may_pair(other, end - 1)) ||
                    !std::ranges::equal(at(exclusions, other, end - 1), here, {},
                                        &Exclusion::pairing, &Exclusion::pairing))
                    continue;
                options.push_back(end), has_free |= is_free;
            }
            if (options.empty()) return;
            bound += below_[other][options[0]];
        }
        // The states that are left share the room for children that is left.
        const auto room =
            std::int64_t{tuning::room_per_state} * plan_.width - std::ssize(children_.states);
        combinations_left_ = int(room / (std::ssize(layer_.states) - parent_));
        combine(1, bound, opens);
    }

    // `bound` has the first option of each sequence from `other` on. Later options weigh less.
    void combine(int other, std::int64_t bound, bool all_pair) {
        if (other == size_) return add_child(true, true);
        const std::vector<int>& options = options_[other];
        bool has_free = false;
        for (const int end : options) {
            const std::int64_t option_bound =
                bound - below_[other][options[0]] + below_[other][end];
            if (option_bound < least_ || (has_free && !all_pair)) return;
            if (end != options[0] && --combinations_left_ < 0) return cut_off(option_bound);
            ends_[other] = end, has_free |= arcs_from(other, end - 1).empty();
            combine(other + 1, option_bound, all_pair && may_pair(other, end - 1));
        }
    }

    // The child has passed `ends_`. If it `bars_letter`, the row's letter is used up.
    void add_child(bool takes, bool bars_letter) {
        const int length = length_ + takes;
        std::int64_t bound = length * unit_ + multipliers_from_[row_ + 1];
        for (int other = 1; other < size_; ++other) {
            if (!below_[other].holds(ends_[other])) return;
            bound += below_[other][ends_[other]];
        }
        if (bound < least_) return;
        std::vector<Exclusion>& exclusions = children_.exclusions;
        const std::size_t first = exclusions.size();
        for (const Exclusion old : layer_.exclusions_of(parent_))
            if (old.position >= ends_[old.sequence]) exclusions.push_back(old);
        const auto add = [&](Exclusion exclusion) {
            exclusions.insert(
                std::upper_bound(exclusions.begin() + first, exclusions.end(), exclusion),
                exclusion);
        };
        if (bars_letter && next_copy_[row_] >= 0) add({0, next_copy_[row_], Exclusion::forbidden});
        if (takes && !family_.arcs.empty())
            for (int pairing = number_as_pairing(), sequence = 0; sequence < size_; ++sequence)
                for (const Arcs::End end : arcs_from(sequence, ends_[sequence] - 1))
                    add({sequence, end.partner, pairing});
        // A letter that is used up earns its multiplier no more.
        for (std::size_t index = first; index < exclusions.size() && family_.arcs.empty(); ++index)
            bound -= star_.multiplier(family_.centre()[exclusions[index].position]);
        if (bound < least_) return exclusions.resize(first);
        children_.states.push_back(
            {bound, layer_.states[parent_].trace, takes, int(first), int(exclusions.size())});
        for (const int end : ends_) children_.skipped.push_back(end - length);
    }

    int number_as_pairing() {
        for (int sequence = 0; sequence < size_; ++sequence)
            if (!may_pair(sequence, ends_[sequence] - 1)) return Exclusion::forbidden;
        const auto [entry, is_new] = pairings_.try_emplace(ends_, last_pairing_ + 1);
        last_pairing_ += is_new;
        return entry->second;
    }

    void cut_off(std::int64_t bound) {
        cut_off_ = std::max(cut_off_, bound);
        if (plan_.seeks_bound_only) least_ = std::max(least_, (bound / unit_ + 1) * unit_);
    }

    // A position is live while its letter is still to come in the centre.
    void forget_letter() {
        for (int other = 1; other < size_; ++other) {
            const std::span<int> live = std::span(live_before_[other]).subspan(1);
            int end = int(live.size()), passed = int(positions_[other][letter()].size());
            for (; passed > 0; --passed) {
                const int position = positions_[other][letter()][passed - 1];
                for (int& live_count : live.subspan(position, end - position)) live_count -= passed;
                end = position;
            }
        }
    }

    // A child's point has the live positions that it has passed in each sequence, less its length.
    void append_point(int child, std::vector<int>& points) const {
        const std::span<const int> skipped = skipped_by(child);
        const int length = row_ + 1 - skipped[0];
        for (int sequence = 0; sequence < size_; ++sequence)
            points.push_back(live_before_[sequence][skipped[sequence] + length] - length);
    }

    // A state dominates another if its point is nowhere higher, by a margin of one for each
    // exclusion that the other lacks. For it can go on as the other does, without the first
    // matches, which it may have passed, and without one match for each such exclusion. Its lead in
    // length makes up for those.
    bool has_margin(int lower, int higher) const {
        const Exclusions lower_exclusions = children_.exclusions_of(kept_[lower]);
        const Exclusions other = children_.exclusions_of(kept_[higher]);
        if (lower_exclusions.empty()) return true;
        int margin = INT32_MAX;
        for (std::size_t axis = 0, size = size_; axis < size; ++axis)
            margin = std::min(margin, points_[higher * size + axis] - points_[lower * size + axis]);
        for (auto mine = lower_exclusions.begin(), theirs = other.begin();
             mine != lower_exclusions.end() && margin >= 0; ++mine) {
            while (theirs != other.end() && *theirs < *mine) ++theirs;
            margin -= theirs == other.end() || *theirs != *mine;
        }
        return margin >= 0;
    }

    std::span<const int> skipped_by(int child) const {
        return std::span(children_.skipped).subspan(std::size_t(child) * size_, size_);
    }

    void keep_best(std::vector<int>& numbers, std::size_t most) {
        if (numbers.size() <= most) return;
        // Exclusions are likely to cost something, though the bound cannot count on that.
        const double cost = family_.arcs.empty() ? 0 : tuning::cost_of_exclusion * unit_ / size_;
        const auto rank = [&](int number) {
            const State& ranked = children_.states[number];
            const double excluded =
                plan_.seeks_bound_only ? 0 : ranked.end_exclusion - ranked.first_exclusion;
            return std::pair(excluded * cost - double(ranked.bound), number);
        };
        std::ranges::nth_element(numbers, numbers.begin() + most, {}, rank);
        for (const int number : std::span(numbers).subspan(most))
            cut_off(children_.states[number].bound);
        numbers.resize(most);
        std::ranges::sort(numbers);
    }

    void select() {
        kept_.resize(children_.states.size());
        std::iota(kept_.begin(), kept_.end(), 0);
        keep_best(kept_, std::size_t(tuning::children_per_state) * plan_.width);
        points_.clear();
        for (const int child : kept_) append_point(child, points_);
        const auto confirms = [&](int lower, int higher) { return has_margin(lower, higher); };
        left_ = dominance_.undominated(std::span<const int>(points_), size_, confirms,
                                       plan_.threads, shared_);
        work_ += tuning::work_of_child * double(children_.states.size()) *
                     (size_ + tuning::sequences_of_state) +
                 tuning::work_of_exclusion * double(children_.exclusions.size()) +
                 dominance_.take_work();
        for (int& number : left_) number = kept_[number];
        keep_best(left_, plan_.width);

        layer_.states.clear(), layer_.skipped.clear(), layer_.exclusions.swap(children_.exclusions);
        for (const int child : left_) {
            const std::span<const int> skipped = skipped_by(child);
            State& survivor = layer_.states.emplace_back(children_.states[child]);
            layer_.skipped.insert(layer_.skipped.end(), skipped.begin(), skipped.end());
            if (survivor.has_taken)
                survivor.trace =
                    traces_.add(survivor.trace, skipped.first(traced_), row_ - skipped[0]);
        }
        traces_.keep_those_of(layer_.states, &State::trace);
    }

    Star& star_;
    const Family& family_;
    const LayerPlan plan_;
    const SharedState& shared_;
    const int size_; // of the family
    const std::int64_t unit_;
    std::int64_t least_, cut_off_ = 0; // the bound that a state needs, and the best that was cut
    double work_ = 0;
    std::vector<int> next_copy_;                 // by row: of its letter, if limited; or -1
    std::vector<std::int64_t> multipliers_from_; // by row: of the letters from there on
    std::vector<Groups> positions_;              // by sequence and letter
    std::vector<std::vector<int>> live_before_;  // by sequence and position
    const int traced_;                           // the sequences whose positions the traces hold
    Traces traces_;
    Layer layer_, children_;

    // These members describe the current row.
    int row_ = 0;
    std::vector<SuffixTable::Row> below_; // by sequence
    std::map<std::vector<int>, int> pairings_;
    int last_pairing_ = Exclusion::forbidden;
    std::vector<int> kept_, left_; // the children that are tried for dominance, and that survive it
    std::vector<int> points_;
    Dominance dominance_;

    // These members describe the state that is being expanded.
    int parent_ = 0, length_ = 0, combinations_left_ = 0;
    std::vector<int> ends_;
    std::vector<std::vector<int>> options_; // by sequence: for `ends_`
};

} // namespace

LayerResult search_layers(Star& star, LayerPlan plan, const SharedState& shared) {
    return LayeredSearch(star, plan, shared).run();
}

double bytes_of_width(const Family& family, int length) {
    double exclusions = double(std::ranges::count(family.is_limited, true));
    for (const Arcs& arcs : family.arcs) exclusions += arcs.size();
    const double numbers = family.others() + 2;
    return tuning::copies_of_state *
               (sizeof(State) + sizeof(int) * numbers + sizeof(Exclusion) * exclusions) +
           sizeof(int) * (traced_in(family) + 1.0) * std::min(length, tuning::matches_of_own_trace);
}

} // namespace core::star
