#include "lapcs/crossover.hpp"

#include <optional>

#include "lapcs/alignment.hpp"

namespace core::lapcs {
namespace {

constexpr int none = -1;
constexpr std::size_t most_rivals_per_match = 50;

// No solution conflicts with itself, so the conflicts form a bipartite graph.
struct Conflicts {
    std::vector<int> begin{0}; // by older match
    std::vector<int> rivals;   // newer matches

    int size() const { return int(begin.size()) - 1; }
    std::span<const int> of(int own) const {
        return {rivals.data() + begin[own], rivals.data() + begin[own + 1]};
    }
};

// A match that both have counts as its own rival, so that it is kept once.
std::optional<Conflicts> conflicts_of(const Instance& instance, const std::vector<Match>& newer,
                                      const std::vector<Match>& older) {
    Alignment alignment(instance);
    for (const Match match : newer) alignment.add(match);
    Conflicts conflicts;
    std::size_t first = 0;
    for (const Match match : older) {
        while (first < newer.size() && precedes(newer[first], match)) ++first;
        for (std::size_t at = first; at < newer.size() && !precedes(match, newer[at]); ++at)
            conflicts.rivals.push_back(int(at));
        alignment.for_each_conflict(match, [&](Match rival) {
            conflicts.rivals.push_back(int(std::ranges::lower_bound(newer, rival) - newer.begin()));
        });
        if (conflicts.rivals.size() > most_rivals_per_match * older.size()) return std::nullopt;
        conflicts.begin.push_back(int(conflicts.rivals.size()));
    }
    return conflicts;
}

// A largest matching of the conflicts, by augmenting paths.
class Matching {
public:
    Matching(const Conflicts& conflicts, int newer_count)
        : conflicts_(conflicts), of_older_(conflicts.size(), none), of_newer_(newer_count, none) {
        for (bool has_grown = true; has_grown;) {
            has_grown = false;
            reached_from_.assign(newer_count, none);
            for (int own = 0; own < conflicts.size(); ++own)
                if (of_older_[own] == none) has_grown |= augment(own);
        }
    }

    // By König's theorem, a largest independent set is made of the older matches that alternating
    // paths reach from the unmatched ones, and the newer ones that they do not reach.
    bool keeps_newer(int own) const { return reached_from_[own] == none; }
    bool keeps_older(int own) const {
        return of_older_[own] == none || !keeps_newer(of_older_[own]);
    }

private:
    bool augment(int root) {
        queue_.assign(1, root);
        for (std::size_t next = 0; next < queue_.size(); ++next)
            for (int rival : conflicts_.of(queue_[next])) {
                if (reached_from_[rival] != none) continue;
                reached_from_[rival] = queue_[next];
                if (of_newer_[rival] != none) {
                    queue_.push_back(of_newer_[rival]);
                    continue;
                }
                while (rival != none)
                    std::swap(rival, of_older_[of_newer_[rival] = reached_from_[rival]]);
                return true;
            }
        return false;
    }

    const Conflicts& conflicts_;
    std::vector<int> of_older_, of_newer_; // partners
    std::vector<int> reached_from_;        // by newer match
    std::vector<int> queue_;
};

} // namespace

std::vector<Match> crossed(const Instance& instance, const std::vector<Match>& newer,
                           const std::vector<Match>& older) {
    const std::optional<Conflicts> conflicts = conflicts_of(instance, newer, older);
    if (!conflicts) return newer.size() >= older.size() ? newer : older;
    const Matching matching(*conflicts, int(newer.size()));
    std::vector<Match> child;
    for (int own = 0; own < std::ssize(newer); ++own)
        if (matching.keeps_newer(own)) child.push_back(newer[own]);
    for (int own = 0; own < std::ssize(older); ++own)
        if (matching.keeps_older(own)) child.push_back(older[own]);
    std::ranges::sort(child);
    return child;
}

} // namespace core::lapcs
