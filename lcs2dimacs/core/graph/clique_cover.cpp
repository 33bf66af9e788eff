#include "graph/clique_cover.hpp"

#include <numeric>

#include "common/wide.hpp"

namespace core {

CliqueCover::CliqueCover(Adjacency& graph)
    : conflicts_(graph.size()), uncovered_(graph.size()), gain_(graph.size()),
      order_(graph.size()) {
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
        const auto flags = graph.row(vertex, true);
        bits::Word* row = conflicts_.row(vertex);
        for (int other = 0; other < graph.size(); ++other)
            row[other >> 6] |= bits::Word{flags[other]} << (other & 63);
        bits::copy(uncovered_.row(vertex), row, conflicts_.words());
    }
    std::iota(order_.begin(), order_.end(), 0);
}

std::vector<int> CliqueCover::next() {
    // Vertices take turns, so that early cliques spread over the graph and cover the most.
    while (!order_.empty()) {
        if (cursor_ == order_.size()) {
            cursor_ = 0;
            std::erase_if(order_, [&](int vertex) {
                return !bits::any(uncovered_.row(vertex), uncovered_.words());
            });
        } else if (const int vertex = order_[cursor_++];
                   bits::any(uncovered_.row(vertex), uncovered_.words())) {
            return cpu::wide([&] { return grow(vertex); });
        }
    }
    return {};
}

// Adds, again and again, the candidate that covers the most conflicts not yet covered.
std::vector<int> CliqueCover::grow(int first) {
    const int words = conflicts_.words();
    std::vector<bits::Word> candidates(conflicts_.row(first), conflicts_.row(first) + words);
    std::vector<bits::Word> members(words);
    bits::for_each(candidates.data(), words, [&](int vertex) { gain_[vertex] = 0; });
    for (int chosen = first; chosen >= 0;) {
        bits::insert(members.data(), chosen);
        const bits::Word *conflicts = conflicts_.row(chosen), *uncovered = uncovered_.row(chosen);
        int most = -1;
        chosen = -1;
        bits::for_each_of(
            words, [&](int word) { return candidates[word] &= conflicts[word]; },
            [&](int vertex) {
                const int gain = gain_[vertex] += bits::test(uncovered, vertex);
                if (gain > most) most = gain, chosen = vertex;
            });
    }
    std::vector<int> clique;
    bits::for_each(members.data(), words, [&](int vertex) {
        clique.push_back(vertex);
        bits::Word* uncovered = uncovered_.row(vertex);
        for (int word = 0; word < words; ++word) uncovered[word] &= ~members[word];
    });
    return clique;
}

} // namespace core
