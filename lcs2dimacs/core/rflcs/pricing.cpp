#include "rflcs/pricing.hpp"

#include "common/wide.hpp"

namespace core::rflcs {

bool Pricing::improve(Diagram& diagram, int steps, Progress& progress) {
    return cpu::wide([&] {
        index_edges(diagram);
        for (int step = 0;; ++step) {
            weigh_paths(diagram);
            if (after_[0] < needed_) return false;
            trace(diagram, progress);
            if (step == steps || progress.stopped()) return true;
            const double gap = double(after_[0] - needed_) / live_.unit() + 1;
            diagram.prices.step(slope_, 0.7f, 0.09 * gap);
        }
    });
}

// Also frees the letters that have left the diagram: no solution in it pays for them.
void Pricing::index_edges(Diagram& diagram) {
    const int letters = diagram.prices.size();
    first_edge_.resize(diagram.end());
    weights_.assign(letters + 1, 0);
    for (int index = int(diagram.edges.size()) - 1; index >= 0; --index) {
        first_edge_[diagram.edges[index].tail] = index;
        weights_[diagram.edges[index].letter] = 1;
    }
    for (int letter = 0; letter < letters; ++letter)
        if (!weights_[letter]) diagram.prices.set(letter, 0);
    weights_[letters] = 0;
}

void Pricing::weigh_paths(const Diagram& diagram) {
    const int unit = live_.unit(), letters = diagram.prices.size();
    int* weights = weights_.data();
    int total = 0;
    for (int letter = 0; letter < letters; ++letter) {
        const int price = diagram.prices.in_units(letter, unit);
        weights[letter] = unit - price;
        total += price;
    }
    needed_ = diagram.target * unit - total;

    // No weight is negative, so a running maximum can restart at 0 without a branch.
    after_.resize(diagram.end() + 1);
    int* after = after_.data();
    after[diagram.end()] = 0;
    int tail = -1, heaviest = 0;
    for (auto edge = diagram.edges.rbegin(), last = diagram.edges.rend(); edge != last; ++edge) {
        heaviest &= -int(edge->tail == tail);
        tail = edge->tail;
        after[tail] = heaviest = std::max(heaviest, after[edge->head] + weights[edge->letter]);
    }
}

void Pricing::trace(const Diagram& diagram, Progress& progress) {
    slope_.assign(diagram.prices.size(), -1);
    path_.clear();
    int distinct = 0;
    for (int node = 0;;) {
        const Edge* edge = &diagram.edges[first_edge_[node]];
        while (after_[edge->head] + weights_[edge->letter] != after_[node]) ++edge;
        if (edge->link == Links::to_end) break;
        distinct += ++slope_[edge->letter] == 0;
        path_.push_back(edge->link);
        node = edge->head;
    }
    if (distinct <= progress.length()) return;
    std::vector<Match> chain;
    for (const int link : path_) chain.push_back(live_.matches()[links_.head(link)]);
    offer_without_repeats(row_letters_, chain, progress);
}

void Pricing::flag_edges(const Diagram& diagram, Flags& kept) {
    before_.assign(diagram.end() + 1, 0);
    kept.resize(diagram.edges.size());
    int* before = before_.data();
    const int *after = after_.data(), *weights = weights_.data(), needed = needed_;
    std::uint8_t* flag = kept.data();
    for (const Edge edge : diagram.edges) {
        const int reach = before[edge.tail] + weights[edge.letter];
        before[edge.head] = std::max(before[edge.head], reach);
        *flag++ = reach + after[edge.head] >= needed;
    }
}

int Pricing::repeated_letter(const Diagram& diagram) const {
    const std::vector<float>& prices = diagram.prices.values();
    int dearest = -1;
    for (int letter = 0; letter < int(prices.size()); ++letter)
        if (slope_[letter] > 0 && (dearest < 0 || prices[letter] > prices[dearest]))
            dearest = letter;
    return dearest;
}

} // namespace core::rflcs
