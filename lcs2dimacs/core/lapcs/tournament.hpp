// Spends annealing where it pays. A short run nearly exhausts one corridor of the table, so many
// starts get a short run, and of two that have had equal runs the better gets a longer one.
#pragma once

#include <optional>

#include "lapcs/annealing.hpp"

namespace core::lapcs {

class Tournament {
public:
    Tournament(const Instance& instance, std::uint64_t seed)
        : instance_(&instance), random_(seed) {}

    Random& random() { return random_; }
    std::int64_t least_moves() const { return first_moves_per_row * std::ssize(instance_->rows); }

    // Enters a chain, which need not keep the arc rule. Returns the moves made.
    std::int64_t enter(std::vector<Match> chain, Scoreboard& board) {
        std::int64_t moves = least_moves(), made = 0;
        for (std::size_t level = 0;; ++level, moves += moves / 2) {
            chain = anneal(*instance_, chain, moves, random_, board);
            made += moves;
            if (level == std::size(waiting_)) return made;
            std::optional<std::vector<Match>>& rival = waiting_[level];
            if (!rival) return rival = std::move(chain), made;
            if (rival->size() > chain.size()) chain = std::move(*rival);
            rival.reset();
        }
    }

private:
    static constexpr int first_moves_per_row = 6;

    const Instance* instance_;
    Random random_;
    std::optional<std::vector<Match>> waiting_[8];
};

} // namespace core::lapcs
