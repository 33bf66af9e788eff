// Spends annealing where it pays. A short run nearly exhausts one corridor of the table, so many
// starts get a short run, and of two that have had equal runs the better gets a longer one.
#pragma once

#include <optional>

#include "lapcs/annealing.hpp"
#include "lapcs/crossover.hpp"

namespace core::lapcs {

class Tournament {
public:
    Tournament(const Instance& instance, std::uint64_t seed)
        : instance_(&instance), random_(seed) {}

    Random& random() { return random_; }
    std::int64_t least_moves() const { return first_moves_per_row * std::ssize(instance_->rows); }

    // Enters a chain, which need not keep the arc rule. Returns the moves made.
    std::int64_t enter(std::vector<Match> chain, SharedState& shared) {
        std::int64_t moves = least_moves(), made = 0;
        for (std::size_t level = 0;; ++level, moves += moves / 2) {
            chain = anneal(*instance_, chain, moves, random_, shared);
            made += moves;
            improve_elite(chain, shared);
            if (level == std::size(waiting_)) return made;
            std::optional<std::vector<Match>>& rival = waiting_[level];
            if (!rival) return rival = std::move(chain), made;
            if (rival->size() > chain.size()) chain = std::move(*rival);
            rival.reset();
        }
    }

private:
    static constexpr int first_moves_per_row = 3;

    // Even a short solution may be the better in some domain. The runs do not go on from the elite,
    // which would soon make them all alike.
    void improve_elite(const std::vector<Match>& solution, SharedState& shared) {
        if (std::ssize(elite_) < shared.length())
            elite_ = crossed(*instance_, elite_, matches_of(shared.best()));
        elite_ = crossed(*instance_, solution, elite_);
        if (std::ssize(elite_) > shared.length()) shared.offer(positions_of(elite_));
    }

    const Instance* instance_;
    Random random_;
    std::vector<Match> elite_;
    std::optional<std::vector<Match>> waiting_[8];
};

} // namespace core::lapcs
