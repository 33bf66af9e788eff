#include "rflcs/proof.hpp"

namespace core::rflcs {
namespace {

// Paths shorter than the new target may no longer end.
Diagram with_target(Diagram diagram, int target) {
    const int first_deep = diagram.layer_begin[std::min(target, diagram.depths())];
    Flags kept;
    for (const Edge& edge : diagram.edges)
        kept.push_back(edge.link != Links::to_end || edge.tail >= first_deep);
    diagram.target = target;
    return restricted(diagram, kept);
}

// The dearest letter whose edges all lie close together, or -1. Refining such a letter adds few
// nodes, whereas branching would double the work on all the rest: tandem repeats need this.
int local_letter(const Diagram& diagram) {
    const std::vector<float>& prices = diagram.prices.values();
    const int count = int(diagram.edges.size());
    std::vector<int> first(prices.size() + 1), last(first);
    for (int index = 0; index < count; ++index) {
        last[diagram.edges[index].letter] = index;
        first[diagram.edges[count - 1 - index].letter] = count - 1 - index;
    }
    int dearest = -1;
    float least_price = 0.3f;
    for (int letter = 0; letter < int(prices.size()); ++letter)
        if (prices[letter] > least_price && last[letter] - first[letter] < count / 50 &&
            diagram.edges[last[letter]].tail >= diagram.edges[first[letter]].head)
            least_price = prices[dearest = letter];
    return dearest;
}

} // namespace

Proof::Proof(const Instance& instance, LiveMatches live, int target, const Settings& settings,
             const Progress& progress)
    : live_(std::move(live)), target_(target),
      links_(instance, live_, target, settings.memory / 4, progress),
      letter_bits_(live_, links_, target), stack_(settings.memory / 4),
      // A thread holds three copies of a diagram and two or four letter sets for each node.
      most_edges_(std::min<std::size_t>(settings.memory / 2 / 256 / settings.threads, 1 << 26)) {
    for (int thread = 0; thread < settings.threads; ++thread)
        scratch_.push_back(
            {Pricing(instance.letters, live_, links_), LetterFilter(letter_bits_), {}});
    Diagram root = build_diagram(live_, links_, target, most_edges_, progress);
    if (!root.empty()) stack_.push(std::move(root));
}

std::int64_t Proof::advance(std::int64_t work, int threads, Progress& progress) {
    return stack_.run(work, threads, progress, [&](Diagram diagram, int thread) {
        return expand(std::move(diagram), scratch_[thread], progress);
    });
}

std::int64_t Proof::expand(Diagram diagram, Scratch& scratch, Progress& progress) {
    constexpr int steps = 8;
    const std::int64_t work = (std::ssize(diagram.edges) + diagram.prices.size()) * (steps + 10);
    if (progress.target() > diagram.target)
        diagram = with_target(std::move(diagram), progress.target());
    if (diagram.empty() || !scratch.pricing.improve(diagram, steps, progress)) return work / 2;

    const int repeated = scratch.pricing.repeated_letter(diagram);
    scratch.pricing.flag_edges(diagram, scratch.kept);
    scratch.filter.apply(diagram, scratch.pricing, scratch.kept);
    diagram = restricted(diagram, scratch.kept);
    if (diagram.empty()) return work;

    // A path without repeats has just raised the target.
    if (repeated < 0) {
        stack_.push(std::move(diagram));
        return work;
    }
    const int local = local_letter(diagram);
    const Cut cut = local < 0 ? choose_cut(diagram) : Cut{};
    if (cut.end > 0) {
        branch(diagram, cut, scratch);
        return work;
    }
    diagram = refined(diagram, links_, local < 0 ? repeated : local);
    if (diagram.edges.size() > most_edges_) throw TooLarge();
    if (!diagram.empty()) stack_.push(std::move(diagram));
    return work;
}

void Proof::branch(const Diagram& diagram, Cut cut, Scratch& scratch) {
    const auto side_without = [&](int begin, int end) {
        scratch.kept.resize(diagram.edges.size());
        std::uint8_t* flag = scratch.kept.data();
        for (const Edge& edge : diagram.edges)
            *flag++ = unsigned(edge.head - begin) >= unsigned(end - begin);
        return restricted(diagram, scratch.kept);
    };
    Diagram first = side_without(cut.boundary, cut.end);
    Diagram second = side_without(cut.begin, cut.boundary);
    // The larger side is the likelier to hold a solution, so it goes on top.
    if (first.edges.size() > second.edges.size()) std::swap(first, second);
    stack_.push(std::move(first));
    stack_.push(std::move(second));
}

std::vector<Match> Proof::open_matches() const {
    std::vector<bool> open(live_.size());
    for (const Diagram& diagram : stack_.open())
        for (const Edge& edge : diagram.edges)
            if (edge.link != Links::to_end) open[links_.head(edge.link)] = true;
    std::vector<Match> matches;
    for (int index = 0; index < live_.size(); ++index)
        if (open[index]) matches.push_back(live_.matches()[index]);
    return matches;
}

} // namespace core::rflcs
