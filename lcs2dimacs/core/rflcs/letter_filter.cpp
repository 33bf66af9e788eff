#include "rflcs/letter_filter.hpp"

#include <cstring>
#include <numeric>

#include "common/wide.hpp"

namespace core::rflcs {
namespace {

using bits::Word;

// 128 bits is what every 64-bit processor can hold in one register.
template <int Words> struct Set {
    using Part = Word __attribute__((vector_size(16), aligned(8), may_alias));
    static constexpr int parts = Words / 2;
    Part part[parts];

    static Set at(const Word* words) {
        Set set;
        for (int index = 0; index < parts; ++index)
            set.part[index] = reinterpret_cast<const Part*>(words)[index];
        return set;
    }
    void store(Word* words) const {
        for (int index = 0; index < parts; ++index)
            reinterpret_cast<Part*>(words)[index] = part[index];
    }
    template <class Join> Set with(const Set& other, Join join) const {
        Set set;
        for (int index = 0; index < parts; ++index)
            set.part[index] = join(part[index], other.part[index]);
        return set;
    }
    Set operator|(const Set& other) const { return with(other, std::bit_or()); }
    Set operator&(const Set& other) const { return with(other, std::bit_and()); }
    Set operator~() const {
        return with(*this, [](Part own, Part) { return ~own; });
    }
    bool none() const {
        Part all = part[0];
        for (int index = 1; index < parts; ++index) all |= part[index];
        return !(all[0] | all[1]);
    }
};

} // namespace

LetterBits::LetterBits(const LiveMatches& live, const Links& links, int target) {
    const int count = live.letter_count();
    scarce = count <= std::min(256, target + target / 2);
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    if (!scarce) {
        const Groups matches_of(live.letters());
        std::erase_if(order, [&](int letter) { return matches_of[letter].size() < 2; });
        std::ranges::stable_sort(order, std::greater(), [&](int letter) {
            return live.prices().values()[letter] + 0.02f * float(matches_of[letter].size());
        });
    }
    words = order.size() <= 128 ? 2 : 4;
    std::vector<int> bit(count, -1);
    of_letter.resize(std::size_t(count + 1) * words);
    for (int rank = 0; rank < std::min(int(order.size()), 64 * words); ++rank)
        bits::insert(&of_letter[std::size_t(order[rank]) * words], bit[order[rank]] = rank);
    jumped_by_link.resize(std::size_t(links.size()) * words);
    for (int link = 0; link < links.size(); ++link)
        for (const int letter : links.jumped(link))
            if (bit[letter] >= 0)
                bits::insert(&jumped_by_link[std::size_t(link) * words], bit[letter]);
}

// Each node holds the letters missing from some path on one side of it and, if letters are
// scarce, the letters present on some path. Both grow by union, from nothing.
template <int Words, bool Scarce>
void LetterFilter::apply_as(const Diagram& diagram, const Pricing& pricing, Flags& kept) {
    using Letters = Set<Words>;
    constexpr std::size_t stride = Scarce ? 2 * Words : Words;
    const int end = diagram.end(), count = int(diagram.edges.size());
    const Edge* edges = diagram.edges.data();
    before_.assign((end + 1) * stride, 0);
    after_.assign((end + 1) * stride, 0);
    std::fill_n(&before_[0], Words, ~Word{0});
    std::fill_n(&after_[end * stride], Words, ~Word{0});
    Word *before = before_.data(), *after = after_.data();
    const Word *of_letter = letters_.of_letter.data(), *of_link = letters_.jumped_by_link.data();
    const auto add = [](Word* words, const Letters& more) {
        (Letters::at(words) | more).store(words);
    };

    alive_.resize(count + 1);
    int alive = 0;
    for (int index = 0; index < count; ++index) alive_[alive] = index, alive += kept[index];

    for (const int index : std::span(alive_).first(alive)) {
        const Edge edge = edges[index];
        const Letters own = Letters::at(of_letter + std::size_t(edge.letter) * Words);
        const Letters jumped = Letters::at(of_link + std::size_t(edge.link) * Words);
        const Letters free = Letters::at(before + edge.tail * stride);
        // A letter on all paths before cannot be taken again.
        bool possible = (own & ~free).none();
        if constexpr (Scarce) {
            // A letter that is jumped over must be on the path before.
            const Letters some = Letters::at(before + edge.tail * stride + Words);
            possible &= (jumped & ~some).none();
            if (possible) add(before + edge.head * stride + Words, some | own);
        }
        if (possible) add(before + edge.head * stride, free & ~(own | jumped));
        kept[index] = possible;
    }

    Word priced[Words] = {};
    if constexpr (Scarce)
        for (int letter = 0; letter < diagram.prices.size(); ++letter)
            if (pricing.price(letter) > 0) bits::insert(priced, letter);
    while (alive > 0) {
        const int index = alive_[--alive];
        const Edge edge = edges[index];
        const Letters own = Letters::at(of_letter + std::size_t(edge.letter) * Words);
        const Letters jumped = Letters::at(of_link + std::size_t(edge.link) * Words);
        const Letters free_after = Letters::at(after + edge.head * stride) & ~own;
        // No letter is both certain before the edge and certain from it on.
        const Letters certain = ~Letters::at(before + edge.tail * stride) | jumped;
        bool possible = kept[index] & (certain & ~free_after).none();
        if constexpr (Scarce) {
            const Letters some_after = Letters::at(after + edge.head * stride + Words) | own;
            Word within[Words];
            (Letters::at(before + edge.tail * stride + Words) | some_after).store(within);
            // A solution through the edge neither counts nor pays for a letter out of its reach.
            possible &= bits::count(within, Words) >= diagram.target;
            int slack = pricing.slack(edge);
            if (possible)
                bits::for_each_of(
                    Words, [&](int word) { return priced[word] & ~within[word]; },
                    [&](int letter) { slack -= pricing.price(letter); });
            possible &= slack >= 0;
            if (possible) add(after + edge.tail * stride + Words, some_after);
        }
        if (possible) add(after + edge.tail * stride, free_after);
        kept[index] = possible;
    }
}

void LetterFilter::apply(const Diagram& diagram, const Pricing& pricing, Flags& kept) {
    const auto with_words = [&]<int Words>() {
        cpu::wide([&] {
            if (letters_.scarce)
                apply_as<Words, true>(diagram, pricing, kept);
            else
                apply_as<Words, false>(diagram, pricing, kept);
        });
    };
    if (letters_.words == 2)
        with_words.operator()<2>();
    else
        with_words.operator()<4>();
}

} // namespace core::rflcs
