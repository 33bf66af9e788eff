// The conflict rules of the problem variants (sections 2.1 and 2.2 of the paper).
#pragma once

#include "arcs.hpp"
#include "graph/graph.hpp"

namespace core {

// RFLCS: two matches of one letter conflict.
class SameLetterRule : public Rule {
public:
    SameLetterRule(const Coordinates& at, const Sequence& first) {
        for (const int row : at[0]) letters_.push_back(first[row]);
        vertices_of_ = Groups(letters_);
    }

    void strike(const Coordinates&, int vertex, std::uint8_t* compatible) const override {
        for (const int other : vertices_of_[letters_[vertex]]) compatible[other] = 0;
    }

    void discount(const Coordinates& at, std::vector<int>& degrees) const override {
        for (int letter = 0; letter < vertices_of_.size(); ++letter)
            count_uncrossed(at, vertices_of_[letter], -1, degrees);
    }

private:
    std::vector<int> letters_;
    Groups vertices_of_;
};

// LAPCS: two matches conflict if an arc joins them in one sequence and none does in the other.
class ArcRule : public Rule {
public:
    ArcRule(const Coordinates& at, Arcs first, Arcs second)
        : arcs_{std::move(first), std::move(second)}, vertices_at_{Groups(at[0]), Groups(at[1])} {}

    void strike(const Coordinates& at, int vertex, std::uint8_t* compatible) const override {
        for (const int side : {0, 1})
            for (const Arcs::End end : arcs_[side].at(at[side][vertex]))
                for (const int other : vertices_at_[side][end.partner])
                    if (!arcs_[1 - side].joins(at[1 - side][vertex], at[1 - side][other]))
                        compatible[other] = 0;
    }

    void discount(const Coordinates& at, std::vector<int>& degrees) const override {
        for (int vertex = 0; vertex < int(degrees.size()); ++vertex)
            for (const int side : {0, 1})
                for (const Arcs::End end : arcs_[side].at(at[side][vertex]))
                    degrees[vertex] -= count_forbidden(at, vertex, side, end.partner);
    }

private:
    // The vertices at `partner` in one sequence that do not cross `vertex`, less the paired ones.
    int count_forbidden(const Coordinates& at, int vertex, int side, int partner) const {
        const std::vector<int>& across = at[1 - side];
        const auto position = [&](int other) { return across[other]; };
        const auto others = vertices_at_[side][partner];
        const auto level = std::ranges::equal_range(others, across[vertex], {}, position);
        const bool later = partner > at[side][vertex];
        auto count = later ? others.end() - level.end() : level.begin() - others.begin();
        for (const Arcs::End end : arcs_[1 - side].at(across[vertex]))
            if ((end.partner > across[vertex]) == later)
                count -= std::ranges::binary_search(others, end.partner, {}, position);
        return int(count);
    }

    Arcs arcs_[2];
    Groups vertices_at_[2];
};

} // namespace core
