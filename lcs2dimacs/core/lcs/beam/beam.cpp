#include "lcs/beam/beam.hpp"

#include "common/wide.hpp"
#include "lcs/beam/dominance.hpp"
#include "lcs/beam/ranking.hpp"

namespace core::lcs {
namespace {

constexpr int most_width = 1 << 22, most_slots = 1 << 30; // of all its states, to be numbered

struct Step {
    int parent, letter;
};

// Without constraints, a copy that never asks for them is quicker.
template <bool is_constrained> class Beam {
public:
    Beam(const Strings& strings, Guide& guide, const BeamPlan& plan, const SharedState& shared)
        : strings_(strings), guide_(guide), plan_(plan), shared_(shared),
          count_(strings.state_size()), states_(strings.first_state()) {
        Random random(0);
        for (int number = 0; number < count_; ++number)
            hash_weights_.push_back(std::uint32_t(random.next()) | 1);
    }

    BeamResult run() {
        double work = 0;
        for (depth_ = 1; !states_.empty() && !shared_.stopped(); ++depth_) {
            work += size() * work_of_state(strings_) + tuning::work_of_depth;
            children_.complete = true;
            guide_.score(states_, depth_, children_);
            cpu::wide([&] { select(); });
            if (!chosen_.empty()) steps_.push_back(chosen_);
            note_solution();
        }
        Sequence subsequence(solution_.depth);
        for (int depth = solution_.depth - 1, index = solution_.index; depth >= 0; --depth) {
            subsequence[depth] = steps_[depth][index].letter;
            index = steps_[depth][index].parent;
        }
        return {subsequence, shared_.stopped() ? INT32_MAX : bound_, work};
    }

private:
    int size() const { return int(states_.size()) / count_; }
    const int* state(int index) const { return &states_[std::size_t(index) * count_]; }
    int* next_state(int index) { return &next_[std::size_t(index) * count_]; }

    void note_solution() {
        for (int index = 0; index < size(); ++index)
            if (strings_.patterns().are_all_contained(state(index) + strings_.count())) {
                solution_ = {depth_, index};
                return;
            }
    }

    // Takes the children, best first, until the beam is full.
    void select() {
        const std::size_t room = std::min<std::size_t>(children_.scores.size(), plan_.width);
        chosen_.clear();
        next_.resize((room + 2) * count_);
        seen_.assign(std::bit_ceil(2 * room + 4), -1);
        top_states_.reset(strings_.ordered_size());
        ranking_.reset(children_.scores, room + room / 2);
        int child = ranking_.take();
        const bool is_kept = depth_ <= std::ssize(plan_.kept);
        const std::size_t most = is_kept && plan_.begins_with_kept ? 0 : room;
        for (; child >= 0 && chosen_.size() < most && !is_stopped(); child = ranking_.take()) {
            const int slot = child % children_.slots;
            admit({child / children_.slots,
                   children_.letters.empty() ? slot : children_.letters[child]});
        }
        if (is_kept) kept_ = admit({kept_, plan_.kept[depth_ - 1]});
        if (child >= 0 || !children_.complete) cut_off();
        next_.resize(chosen_.size() * count_);
        states_.swap(next_);
    }

    // Records that the states are not followed in full.
    void cut_off() {
        // A bound that has reached the known one tells nothing more.
        for (int index = 0; index < size() && bound_ < INT32_MAX; ++index) {
            bound_ = std::max(bound_, depth_ - 1 + strings_.bound(state(index)));
            if (bound_ >= shared_.bound()) bound_ = INT32_MAX;
        }
    }

    // A step under limits on gaps may be slow.
    bool is_stopped() const { return is_constrained && shared_.stopped(); }

    // False if the constraints forbid the letter.
    bool advance(const int* parent, int letter, int* child) {
        const int count = strings_.count();
        if (is_constrained && strings_.gaps()) {
            if (!strings_.gaps()->advance(strings_.open_in(parent), letter, strings_.open_in(child),
                                          child, scratch_))
                return false;
            for (int string = 0; string < count; ++string) child[string] += strings_.start(string);
        } else if (strings_.has_table()) {
            const int* const after = strings_.row(0) + letter;
            const std::size_t stride = strings_.padded_letters();
            for (int string = 0; string < count; ++string)
                child[string] = after[parent[string] * stride];
        } else {
            for (int string = 0; string < count; ++string)
                child[string] = strings_.after(string, parent[string], letter);
        }
        return !is_constrained ||
               strings_.patterns().advance(parent + count, letter, {child, child + count},
                                           child + count);
    }

    // Under limits on gaps, an earlier place is no better unless all that is open stays so.
    bool opens_as_much(const int* top, const int* child) const {
        return !is_constrained || !strings_.gaps() ||
               strings_.gaps()->covers(strings_.open_in(top), strings_.open_in(child));
    }

    // Appends the child's state, unless it is hopeless, known, or dominated by a top state. Returns
    // its number or that of one as good, or -1.
    int admit(Step step) {
        const int index = int(chosen_.size()), count = count_;
        int* const child = next_state(index);
        if (!advance(state(step.parent), step.letter, child)) return -1;
        if (plan_.length_to_beat > 0 && depth_ + strings_.bound(child) <= plan_.length_to_beat)
            return -1;
        const std::span<const int> ordered(child, is_constrained ? strings_.ordered_size() : count);
        if (const int top = top_states_.dominating(ordered);
            top >= 0 && opens_as_much(next_state(top), child))
            return top;
        std::uint32_t hash = 0;
        for (int number = 0; number < count; ++number)
            hash += child[number] * hash_weights_[number];
        const std::size_t mask = seen_.size() - 1;
        std::size_t slot = Random::mix(hash) & mask;
        for (; seen_[slot] >= 0; slot = (slot + 1) & mask)
            if (std::equal(child, child + count, next_state(seen_[slot]))) return seen_[slot];
        top_states_.add_if_room(ordered);
        chosen_.push_back(step);
        return seen_[slot] = index;
    }

    const Strings& strings_;
    Guide& guide_;
    const BeamPlan plan_;
    const SharedState& shared_;
    const int count_; // of the numbers in a state
    std::vector<std::uint32_t> hash_weights_;
    std::vector<int> states_, next_, seen_;
    Children children_;
    Ranking ranking_;
    TopStates top_states_;
    std::vector<Step> chosen_;
    std::vector<std::vector<Step>> steps_; // by depth and state
    std::vector<Gaps::Word> scratch_;
    struct {
        int depth = 0, index = 0;
    } solution_; // the deepest state that is one
    int depth_ = 0;
    int kept_ = 0;  // a state from which the rest of the plan's subsequence fits
    int bound_ = 0; // on all that the width has cut off
};

} // namespace

BeamResult beam_search(const Strings& strings, Guide& guide, const BeamPlan& plan,
                       const SharedState& shared) {
    if (!strings.is_constrained()) return Beam<false>(strings, guide, plan, shared).run();
    return Beam<true>(strings, guide, plan, shared).run();
}

double work_of_state(int strings, int letters) {
    const int groups = std::min(letters, tuning::most_letters_scanned) / group + 1;
    return tuning::work_of_state + (strings + 4) * (groups / 2.0 + 2);
}

double work_of_state(const Strings& strings) {
    const Patterns& patterns = strings.patterns();
    const double of_constraints = patterns.count() * tuning::work_of_pattern +
                                  patterns.count_contained() * strings.count() / 4.0;
    if (strings.gaps())
        return tuning::work_of_state + of_constraints + 2 * strings.gaps()->work_of_step() +
               strings.count() * (tuning::work_of_open_positions + strings.letters());
    return work_of_state(strings.count(), strings.letters()) + of_constraints;
}

int widest_beam(const Strings& strings, int length, std::size_t memory) {
    constexpr std::size_t bytes_of_slot = 24, bytes_of_lookup = 32;
    const std::size_t slots =
        strings.gaps() ? strings.letters() + 1
                       : std::min(strings.padded_letters() + 1, tuning::most_letters_scanned);
    const std::size_t state = bytes_of_slot * slots + sizeof(Step) * std::size_t(length) +
                              4 * sizeof(int) * strings.state_size() + bytes_of_lookup;
    return int(std::clamp<std::size_t>(memory / state, 1,
                                       std::min<std::size_t>(most_width, most_slots / slots)));
}

} // namespace core::lcs
