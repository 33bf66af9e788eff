#include "lcs/beam.hpp"

#include <bit>
#include <climits>
#include <cmath>
#include <numeric>

#include "common/random.hpp"
#include "common/wide.hpp"

namespace core::lcs {
namespace {

// Without a table, a state's children are the letters this near in the first string.
constexpr int most_letters_scanned = 256;

struct Child {
    float score;
    int parent, letter;
};

class Beam {
public:
    Beam(const Strings& strings, const Guide& guide, const BeamPlan& plan)
        : strings_(strings), guide_(guide), plan_(plan), count_(strings.count()), states_(count_) {}

    BeamResult run(const Scoreboard& board) {
        for (int depth = 1; !board.stopped(); ++depth) {
            expand(depth, board);
            select(depth);
            if (steps_.back().empty()) break;
        }
        if (board.stopped()) bound_ = INT_MAX;
        if (!steps_.empty() && steps_.back().empty()) steps_.pop_back();
        Sequence subsequence(steps_.size());
        for (int depth = int(steps_.size()) - 1, state = 0; depth >= 0; --depth)
            std::tie(state, subsequence[depth]) = steps_[depth][state];
        return {subsequence, bound_};
    }

private:
    int size() const { return int(states_.size()) / count_; }
    const int* state(int index) const { return &states_[std::size_t(index) * count_]; }

    void expand(int depth, const Scoreboard& board) {
        const int ahead = std::max(1, int(std::lround(plan_.reach * (plan_.aim - depth))));
        children_.clear();
        const bool tabled = guide_.row(0, ahead) != nullptr;
        std::vector<const float*> guide_rows;
        for (int string = 0; tabled && string < count_; ++string)
            guide_rows.push_back(guide_.row(string, ahead));
        std::vector<float> scores(tabled ? strings_.letters() : 0);
        std::vector<int> least(scores.size());
        for (int parent = 0; parent < size() && !board.stopped(); ++parent) {
            if (!tabled) {
                expand_by_scan(parent, depth, ahead);
                continue;
            }
            const int letters = strings_.letters();
            std::fill(scores.begin(), scores.end(), 0.0f);
            std::fill(least.begin(), least.end(), INT_MAX);
            for (int string = 0; string < count_; ++string) {
                const int* after = strings_.row(string, state(parent)[string]);
                const float* chance = guide_rows[string];
                for (int letter = 0; letter < letters; ++letter) {
                    scores[letter] += chance[after[letter]];
                    least[letter] = std::min(least[letter], after[letter]);
                }
            }
            for (int letter = 0; letter < letters; ++letter)
                if (least[letter] > 0) children_.push_back({scores[letter], parent, letter});
        }
    }

    void expand_by_scan(int parent, int depth, int ahead) {
        const int* from = state(parent);
        const auto consider = [&](int letter) {
            float score = 0;
            for (int string = 0; string < count_; ++string) {
                const int after = strings_.after(string, from[string], letter);
                if (after == 0) return;
                score += guide_.estimate(strings_.length(string) - after, ahead);
            }
            children_.push_back({score, parent, letter});
        };
        if (strings_.letters() <= most_letters_scanned) {
            for (int letter = 0; letter < strings_.letters(); ++letter) consider(letter);
            return;
        }
        const std::size_t enough = children_.size() + most_letters_scanned;
        for (int passed = from[0]; passed < strings_.length(0); ++passed) {
            if (children_.size() == enough) {
                bound_ = std::max(bound_, depth - 1 + strings_.bound(from));
                return;
            }
            const int letter = strings_[0][passed];
            if (strings_.after(0, from[0], letter) == passed + 1) consider(letter);
        }
    }

    // Takes the children, best first, until the beam is full.
    void select(int depth) {
        const auto better = [](const Child& first, const Child& second) {
            return std::tie(second.score, first.parent, first.letter) <
                   std::tie(first.score, second.parent, second.letter);
        };
        // Three strings allow exact dominance, which frees much room afterwards.
        const std::size_t room = std::size_t(plan_.width) * (count_ == 3 ? 4 : 1);
        next_.clear();
        auto& steps = steps_.emplace_back();
        seen_.assign(std::bit_ceil(2 * std::min(room, children_.size()) + 2), -1);
        auto child = children_.begin();
        for (auto ranked = child; child != children_.end() && steps.size() < room; ++child) {
            if (child == ranked) {
                ranked += std::min<std::size_t>(children_.end() - child, 2 * room);
                std::nth_element(child, ranked, children_.end(), better);
                std::sort(child, ranked, better);
            }
            if (admit(*child, depth)) steps.emplace_back(child->parent, child->letter);
        }
        if (child != children_.end())
            for (int parent = 0; parent < size(); ++parent)
                bound_ = std::max(bound_, depth - 1 + strings_.bound(state(parent)));
        states_.swap(next_);
        if (count_ == 3) keep_undominated(depth);
        steps.shrink_to_fit();
    }

    // Appends the child's state, unless it is hopeless, known, or dominated by one of the best.
    bool admit(const Child& child, int depth) {
        const int index = int(next_.size()) / count_;
        next_.resize(next_.size() + count_);
        int* own = &next_[std::size_t(index) * count_];
        std::uint64_t hash = 0;
        for (int string = 0; string < count_; ++string) {
            own[string] = strings_.after(string, state(child.parent)[string], child.letter);
            hash = hash * 1'000'003 + own[string];
        }
        const auto other = [&](int number) { return &next_[std::size_t(number) * count_]; };
        bool wanted = depth + strings_.bound(own) > plan_.length_to_beat;
        std::size_t slot = Random::mix(hash) & (seen_.size() - 1);
        for (; wanted && seen_[slot] >= 0; slot = (slot + 1) & (seen_.size() - 1))
            wanted = !std::equal(own, own + count_, other(seen_[slot]));
        // A state that has passed no more of any string can do all that this one can.
        for (int best = 0; wanted && best < std::min<int>(index, 16); ++best) {
            int ahead_somewhere = 0;
            for (int string = 0; string < count_; ++string)
                ahead_somewhere |= own[string] < other(best)[string];
            wanted = ahead_somewhere;
        }
        if (wanted)
            seen_[slot] = index;
        else
            next_.resize(next_.size() - count_);
        return wanted;
    }

    // In lexicographic order, a state is dominated if an earlier one is no further in the other
    // two strings. A Fenwick tree of minima over the second string answers that.
    void keep_undominated(int depth) {
        std::vector<int> order(size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](int index) {
            return std::tuple(state(index)[0], state(index)[1], state(index)[2]);
        });
        int lowest = INT_MAX, highest = 0;
        for (int index = 0; index < size(); ++index)
            lowest = std::min(lowest, state(index)[1]),
            highest = std::max(highest, state(index)[1]);
        std::vector<int> tree(size() ? highest - lowest + 2 : 0, INT_MAX);
        std::vector<bool> dominated(size());
        for (const int index : order) {
            const int key = state(index)[1] - lowest + 1, third = state(index)[2];
            for (int node = key; node > 0; node &= node - 1)
                if (tree[node] <= third) dominated[index] = true;
            for (int node = key; !dominated[index] && node < int(tree.size()); node += node & -node)
                tree[node] = std::min(tree[node], third);
        }
        auto& steps = steps_.back();
        int kept = 0;
        for (int index = 0; index < size(); ++index) {
            if (dominated[index]) continue;
            if (kept == plan_.width) {
                bound_ = std::max(bound_, depth + strings_.bound(state(index)));
                continue;
            }
            std::copy_n(state(index), 3, &states_[std::size_t(kept) * 3]);
            steps[kept++] = steps[index];
        }
        states_.resize(std::size_t(kept) * 3);
        steps.resize(kept);
    }

    const Strings& strings_;
    const Guide& guide_;
    const BeamPlan plan_;
    const int count_;
    std::vector<int> states_, next_, seen_;
    std::vector<Child> children_;
    std::vector<std::vector<std::pair<int, int>>> steps_; // by depth: each state's parent, letter
    int bound_ = 0;                                       // on all that the width has cut off
};

} // namespace

BeamResult beam_search(const Strings& strings, const Guide& guide, const BeamPlan& plan,
                       const Scoreboard& board) {
    return cpu::wide([&] { return Beam(strings, guide, plan).run(board); });
}

int widest_beam(const Strings& strings, int length, std::size_t memory) {
    const std::size_t children = std::min(strings.letters(), most_letters_scanned);
    const std::size_t state = 2 * sizeof(Child) * children + 8 * std::size_t(length) +
                              (strings.count() == 3 ? 400 : 16 * strings.count() + 32);
    return int(std::clamp<std::size_t>(memory / state, 1, 1 << 22));
}

} // namespace core::lcs
