// Branch and bound over the starts of all sequences but the first.
//
// The plain LCS with the first bounds each start. Where that is not enough, a whole range of starts
// is relaxed to one window, and a sequence with several ranges is left out. If the variant finds a
// better solution there that some sequence does not hold within one turn, its starts are split.
#include "orientations/search.hpp"

#include <queue>

#include "orientations/ring.hpp"

namespace core::orientations {
namespace {

constexpr int none = -1;
constexpr Range left_out{};
constexpr int matches_per_reach = 32; // of a solution, for one on each side of a conserved place
constexpr int share_of_memory = 4;    // one in so many, for the open nodes

struct Node {
    int bound, depth;          // of equal bounds, the deeper goes first
    std::vector<Range> ranges; // by ring
    auto operator<=>(const Node&) const = default;
};

class StartSearch {
public:
    StartSearch(const Variant& variant, const Input& input, const Settings& settings,
                SharedState& shared)
        : variant_(variant), allowed_(input.allowed), settings_(settings), shared_(shared),
          rows_(input.sequences[0]), size_(int(input.sequences.size())) {
        for (int other = 1; other < size_; ++other)
            rings_.emplace_back(input.sequences[other], allowed_[other - 1]);
    }

    void run() {
        // Any good solution narrows the bands in which the starts are bounded.
        Node likely{shared_.bound(), 0, {}};
        for (const AllowedOrientations& allowed : allowed_)
            likely.ranges.push_back({0, allowed.likely_strand, allowed.likely_start, 1});
        solve(likely, Effort::heuristic);
        if (shared_.done()) return;
        if (allowed_[0].is_ring && size_ > 2) cut_rows_where_conserved();
        for (Ring& ring : rings_) {
            ring.bound_starts(rows_, settings_.threads, shared_);
            if (shared_.stopped()) return;
            shared_.tighten(ring.likeliest()[0].bound);
        }
        // A proof may take all the time, so each strand first gets its chance of a solution.
        for (std::size_t rank = 0; rank < rings_[0].likeliest().size(); ++rank) {
            Node node{shared_.bound(), 0, {}};
            for (const Ring& ring : rings_) {
                node.ranges.push_back(ring.likeliest()[rank]);
                node.bound = std::min(node.bound, node.ranges.back().bound);
            }
            if (node.bound >= shared_.target() && !shared_.done()) solve(node, Effort::heuristic);
        }
        branch_and_bound();
    }

private:
    // A window gains by matching the letters around the cut out of turn. Where the best solution
    // has nearly all of them anyway, that seldom pays.
    void cut_rows_where_conserved() {
        const Positions best = shared_.best();
        const int length = int(best.size()) / size_, reach = length / matches_per_reach;
        const auto row = [&](int match) { return best[std::size_t(match) * size_]; };
        for (int middle = reach, least = INT32_MAX; middle + reach < length; ++middle)
            if (const int span = row(middle + reach) - row(middle - reach); span < least)
                least = span, origin_ = row(middle);
        std::rotate(rows_.begin(), rows_.begin() + origin_, rows_.end());
    }

    void branch_and_bound() {
        Node root{shared_.bound(), 0, {}};
        for (const Ring& ring : rings_) {
            const std::vector<Range>& open_ranges =
                ranges_.emplace_back(ring.open_ranges(shared_.target()));
            if (open_ranges.empty()) return shared_.tighten(0);
            root.ranges.push_back(open_ranges.size() == 1 ? open_ranges[0] : left_out);
        }
        if (std::ranges::count(root.ranges, left_out) == size_ - 1)
            branch(root, 0);
        else
            open_.push(root);
        const std::size_t most_open =
            settings_.memory / share_of_memory / (2 * sizeof(Node) + size_ * sizeof(Range));
        while (!open_.empty() && open_.top().bound >= shared_.target() && !shared_.done()) {
            Node node = open_.top();
            shared_.tighten(node.bound);
            open_.pop();
            const auto [bound, misfit] = solve(node, settings_.effort);
            if ((node.bound = bound) < shared_.target()) continue;
            if (misfit == none || open_.size() > most_open) { // a limit has ended the search
                open_.push(node);
                break;
            }
            branch(node, misfit);
        }
        shared_.tighten(open_.empty() ? 0 : open_.top().bound);
    }

    void branch(const Node& node, int ring) {
        const Range all = node.ranges[ring];
        for (const Range range :
             all == left_out ? ranges_[ring] : rings_[ring].open_parts(all, shared_.target())) {
            Node child{std::min(node.bound, range.bound), node.depth + 1, node.ranges};
            child.ranges[ring] = range;
            open_.push(std::move(child));
        }
    }

    struct Outcome {
        int bound;
        int misfit; // a ring that lacks the solution at which its search ended, or none
    };

    Outcome solve(const Node& node, Effort effort) {
        Input relaxed{{rows_}, {}};
        for (int ring = 0; ring < size_ - 1; ++ring)
            if (node.ranges[ring] != left_out)
                relaxed.sequences.push_back(rings_[ring].window(node.ranges[ring]));
        const int size = int(relaxed.sequences.size());
        relaxed.arcs.resize(size);
        int misfit = none;
        SharedState relaxed_state(
            shared_, node.bound,
            [&](const SharedState& changed) {
                if (changed.length() <= shared_.length() || misfit != none) return;
                const Positions matches = changed.best();
                std::vector<int> rows;
                for (std::size_t index = 0; index < matches.size(); index += size)
                    rows.push_back(matches[index]);
                misfit = offer_within_turns(node, rows);
                if (misfit != none) relaxed_state.stop();
            },
            size);
        relaxed_state.look_past(shared_.length());
        relaxed_state.tighten(variant_.first_bound(relaxed));
        Settings settings = settings_;
        settings.effort = effort;
        if (!relaxed_state.done()) variant_.search(relaxed, settings, relaxed_state);
        return {relaxed_state.bound(), misfit};
    }

    // Offers as much of some rows as every ring holds within one turn. Returns the ring that has
    // cost the most of them, or none.
    int offer_within_turns(const Node& node, const std::vector<int>& rows) {
        Sequence letters;
        for (const int row : rows) letters.push_back(rows_[row]);
        std::vector<Ring::Stretch> stretches(rings_.size());
        int misfit = none, first = 0, end = int(rows.size());
        for (int ring = 0, least = end; ring < size_ - 1; ++ring) {
            Ring::Stretch& best = stretches[ring];
            const Range node_range = node.ranges[ring];
            for (const Range range :
                 node_range == left_out ? ranges_[ring] : std::vector{node_range})
                if (auto stretch = rings_[ring].stretch_within_turn(letters, range);
                    stretch.positions.size() > best.positions.size())
                    best = std::move(stretch);
            const int size = int(best.positions.size());
            if (size < least) least = size, misfit = ring;
            first = std::max(first, best.first), end = std::min(end, best.first + size);
        }
        Positions matches;
        std::size_t wrapped = 0; // the rows that lie past the end of the first sequence
        for (int index = first; index < end; ++index) {
            const int row = rows[index] + origin_;
            wrapped += row >= std::ssize(rows_);
            matches.push_back(row % int(rows_.size()));
            for (const Ring::Stretch& stretch : stretches)
                matches.push_back(stretch.positions[index - stretch.first]);
        }
        std::rotate(matches.begin(), matches.end() - wrapped * size_, matches.end());
        shared_.offer(matches);
        return misfit;
    }

    const Variant& variant_;
    const std::vector<AllowedOrientations>& allowed_;
    const Settings& settings_;
    SharedState& shared_;
    Sequence rows_; // the first sequence, from its `origin_`
    int origin_ = 0;
    const int size_;
    std::vector<Ring> rings_;                // the others
    std::vector<std::vector<Range>> ranges_; // by ring: those that are open at the root
    std::priority_queue<Node> open_;
};

} // namespace

// The variants' first bounds count letters, so they hold for every start.
int first_bound(const Variant& variant, const Input& input) {
    const auto with_first = [&](const Sequence& other) {
        return variant.first_bound({{input.sequences[0], other}, {}});
    };
    int least = INT32_MAX;
    for (std::size_t other = 1; other < input.sequences.size(); ++other)
        least = std::min(least, std::max(with_first(input.sequences[other]),
                                         with_first(input.allowed[other - 1].other_strand)));
    return least;
}

void search(const Variant& variant, const Input& input, const Settings& settings,
            SharedState& shared) {
    if (!shared.done()) StartSearch(variant, input, settings, shared).run();
}

} // namespace core::orientations
