#include "rflcs/diagram.hpp"

#include <cmath>

namespace core::rflcs {

Diagram build_diagram(LiveMatches& live, const Links& links, int target, std::size_t most_edges,
                      const Progress& progress) {
    const LiveMatches::Reach lengths = live.reach(false), weights = live.reach(true);
    const int unit = live.unit(), end_letter = live.letter_count();
    const Weight needed = Weight{target} * unit - weights.prices;
    const auto diagonal_of = [&](int match) {
        return live.matches()[match].row - live.matches()[match].column;
    };

    Diagram diagram{{}, {0}, {0}, target, live.prices()};
    std::vector<int> layer{live.size()}, next_layer;
    // By match: its node in the newest layer that holds it, and the heaviest path to that node.
    std::vector<int> node(live.size(), -1);
    std::vector<Weight> heaviest(live.size() + 1), next_heaviest(heaviest);
    for (int depth = 0; !layer.empty() && !progress.stopped(); ++depth) {
        const int begin = diagram.layer_begin.back(), next_begin = begin + int(layer.size());
        const std::size_t first_edge = diagram.edges.size();
        next_layer.clear();
        for (int tail = begin; tail < next_begin; ++tail) {
            const int from = layer[tail - begin];
            for (int link = links.first(from); link < links.last(from); ++link) {
                const int to = links.head(link), letter = live.letters()[to];
                if (depth + lengths.starting[to] < target ||
                    heaviest[from] + weights.starting[to] < needed)
                    continue;
                if (node[to] < next_begin) {
                    node[to] = next_begin;
                    next_heaviest[to] = 0;
                    next_layer.push_back(to);
                }
                next_heaviest[to] =
                    std::max(next_heaviest[to],
                             heaviest[from] + unit - live.prices().in_units(letter, unit));
                diagram.edges.push_back({tail, to, letter, link});
            }
            if (depth >= target) diagram.edges.push_back({tail, -1, end_letter, Links::to_end});
            if (diagram.edges.size() > most_edges) throw TooLarge();
        }
        std::ranges::stable_sort(next_layer, {}, diagonal_of);
        for (const int match : next_layer) {
            node[match] = int(diagram.diagonal.size());
            diagram.diagonal.push_back(diagonal_of(match));
        }
        for (Edge& edge : std::span(diagram.edges).subspan(first_edge))
            if (edge.head >= 0) edge.head = node[edge.head];
        diagram.layer_begin.push_back(next_begin);
        layer.swap(next_layer);
        heaviest.swap(next_heaviest);
    }
    if (progress.stopped()) return {};
    diagram.diagonal.push_back(0);
    for (Edge& edge : diagram.edges)
        if (edge.head < 0) edge.head = diagram.end();
    Flags all(diagram.edges.size(), 1);
    return restricted(diagram, all);
}

// The loops avoid branches: which edges stay is too irregular to predict.
Diagram restricted(const Diagram& diagram, Flags& kept) {
    const int end = diagram.end(), count = int(diagram.edges.size());
    const Edge* edges = diagram.edges.data();
    std::uint8_t* keep = kept.data();
    std::vector<int> marks(end + 1);
    int* mark = marks.data();

    constexpr int reaches_end = 1, reached = 2;
    mark[end] = reaches_end;
    int most = 0;
    for (int index = count - 1; index >= 0; --index) {
        const int alive = keep[index] & mark[edges[index].head];
        keep[index] = std::uint8_t(alive);
        mark[edges[index].tail] |= alive;
        most += alive;
    }
    if (!mark[0]) return {};

    Diagram part{std::vector<Edge>(most + 1), diagram.layer_begin, std::vector<int>(end + 1),
                 diagram.target, diagram.prices};
    Edge* out = part.edges.data();
    mark[0] |= reached;
    for (int index = 0; index < count; ++index) {
        const int alive = keep[index] & mark[edges[index].tail] >> 1;
        mark[edges[index].head] |= alive << 1;
        *out = edges[index];
        out += alive;
    }
    part.edges.resize(out - part.edges.data());

    int nodes = 0;
    for (int node = 0; node <= end; ++node) {
        part.diagonal[nodes] = diagram.diagonal[node];
        const int alive = mark[node] >> 1;
        mark[node] = nodes;
        nodes += alive;
    }
    part.diagonal.resize(nodes);
    for (Edge& edge : part.edges) edge.tail = mark[edge.tail], edge.head = mark[edge.head];
    for (int& begin : part.layer_begin) begin = mark[begin];
    while (part.layer_begin[part.depths() - 1] == part.end()) part.layer_begin.pop_back();
    return part;
}

Diagram refined(const Diagram& diagram, const Links& links, int letter) {
    constexpr int unused = 1, used = 2;
    const int end = diagram.end();
    Flags ahead(end + 1), states(end + 1);
    for (auto edge = diagram.edges.rbegin(); edge != diagram.edges.rend(); ++edge)
        ahead[edge->tail] |= ahead[edge->head] | (edge->letter == letter);

    // The state after an edge, or 0 where the edge is forbidden. With the letter no longer
    // ahead, the two states merge under the name `unused`.
    const auto after = [&](const Edge& edge, int state) {
        if (!ahead[edge.tail]) return unused;
        if (state == used ? edge.letter == letter
                          : std::ranges::count(links.jumped(edge.link), letter) > 0)
            return 0;
        return !ahead[edge.head] ? unused : edge.letter == letter ? used : state;
    };
    states[0] = unused;
    for (const Edge& edge : diagram.edges)
        for (const int state : {unused, used})
            if (states[edge.tail] & state) states[edge.head] |= std::uint8_t(after(edge, state));
    if (!states[end]) return {};

    Diagram split{{}, diagram.layer_begin, {}, diagram.target, diagram.prices};
    std::vector<int> first_copy(end + 1);
    for (int node = 0; node <= end; ++node) {
        first_copy[node] = int(split.diagonal.size());
        for (const int state : {unused, used})
            if (states[node] & state) split.diagonal.push_back(diagram.diagonal[node]);
    }
    const auto copy_of = [&](int node, int state) {
        return first_copy[node] + (state == used && states[node] & unused);
    };
    for (auto first = diagram.edges.begin(), last = first; first != diagram.edges.end();
         first = last) {
        while (last != diagram.edges.end() && last->tail == first->tail) ++last;
        for (const int state : {unused, used})
            if (states[first->tail] & state)
                for (const Edge& edge : std::span(first, last))
                    if (const int next = after(edge, state))
                        split.edges.push_back({copy_of(edge.tail, state), copy_of(edge.head, next),
                                               edge.letter, edge.link});
    }
    for (int& begin : split.layer_begin) begin = first_copy[begin];
    split.prices.set(letter, 0);
    Flags all(split.edges.size(), 1);
    return restricted(split, all);
}

// The two corridors get prices of their own, and share the fewest nodes, when the sides are
// far apart and of like size (Otsu's criterion), and the layer is narrow and near the middle.
Cut choose_cut(const Diagram& diagram) {
    const std::vector<int>& diagonal = diagram.diagonal;
    Cut best;
    float best_score = 0;
    for (int depth = 1; depth <= diagram.target && depth < diagram.depths(); ++depth) {
        const int begin = diagram.layer_begin[depth], end = diagram.layer_begin[depth + 1];
        const float count = float(end - begin);
        const float centrality = float(depth) * float(diagram.target + 1 - depth);
        const float scale = centrality / (count * count * count);
        float total = 0, left_total = 0;
        for (int node = begin; node < end; ++node) total += float(diagonal[node] - diagonal[begin]);
        for (int node = begin + 1; node < end; ++node) {
            left_total += float(diagonal[node - 1] - diagonal[begin]);
            const float left = float(node - begin), apart = total * left - left_total * count;
            const float gap = float(diagonal[node] - diagonal[node - 1]);
            const float score =
                scale * apart * apart / (left * (count - left)) * std::sqrt(std::sqrt(gap));
            if (score > best_score) best_score = score, best = {begin, node, end};
        }
    }
    return best;
}

} // namespace core::rflcs
