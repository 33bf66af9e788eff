#include "graph/adjacency.hpp"

#include <charconv>
#include <cstring>
#include <numeric>

#include "base/counter.hpp"
#include "common/wide.hpp"

namespace core {

Coordinates coordinates_of(std::span<const int> positions, int sequences) {
    Coordinates at(sequences, std::vector<int>(positions.size() / sequences));
    for (std::size_t index = 0; index < positions.size(); ++index)
        at[index % sequences][index / sequences] = positions[index];
    return at;
}

void count_uncrossed(const Coordinates& at, std::span<const int> vertices, int sign,
                     std::vector<int>& degrees) {
    const int count = int(vertices.size());
    std::vector<int> columns(count), rank(count);
    for (int index = 0; index < count; ++index) columns[index] = at[1][vertices[index]];
    std::ranges::sort(columns);
    for (int index = 0; index < count; ++index)
        rank[index] =
            int(std::ranges::lower_bound(columns, at[1][vertices[index]]) - columns.begin());
    for (const bool forwards : {true, false}) {
        const auto nth = [&](int step) { return forwards ? step : count - 1 - step; };
        const auto key = [&](int step) {
            return forwards ? rank[step] : count - 1 - rank[nth(step)];
        };
        ColumnCounter passed(count);
        for (int step = 0, counted = 0; step < count; ++step) {
            while (at[0][vertices[nth(counted)]] != at[0][vertices[nth(step)]])
                passed.add(key(counted++));
            degrees[vertices[nth(step)]] += sign * passed.below(key(step));
        }
    }
}

Adjacency::Adjacency(Coordinates coordinates, std::unique_ptr<Rule> rule, void (*before_row)())
    : at_(std::move(coordinates)), rule_(std::move(rule)), before_row_(before_row), row_(size()) {
    if (size() > 9'999'999) throw TooLarge();
}

std::span<const std::uint8_t> Adjacency::row(int vertex, bool conflict, Side side) {
    if (vertex < 0 || vertex >= size()) throw std::out_of_range("no such vertex");
    before_row_();
    const int begin = side == Side::later ? vertex : 0;
    const int end = side == Side::earlier ? vertex : size();
    std::uint8_t* flags = row_.data();
    std::fill(flags + begin, flags + end, 1);
    cpu::wide([&] {
        const int first = begin, middle = vertex, last = end; // locals, so that the loops vectorise
        std::uint8_t* __restrict out = flags;
        // The order is lexicographic, so an earlier vertex can only be before this one.
        for (const std::vector<int>& coordinate : at_) {
            const int* position = coordinate.data();
            const int pivot = position[middle];
            for (int other = first; other < middle; ++other) out[other] &= position[other] < pivot;
            for (int other = middle; other < last; ++other) out[other] &= position[other] > pivot;
        }
    });
    if (rule_) rule_->strike(at_, vertex, flags);
    if (conflict)
        for (int other = begin; other < end; ++other) flags[other] ^= 1;
    flags[vertex] = 0;
    return row_;
}

std::vector<int> Adjacency::degrees() {
    std::vector<int> degrees(size());
    if (at_.size() == 2) {
        std::vector<int> all(size());
        std::iota(all.begin(), all.end(), 0);
        count_uncrossed(at_, all, 1, degrees);
        if (rule_) rule_->discount(at_, degrees);
        return degrees;
    }
    for (int vertex = 0; vertex < size(); ++vertex) {
        const auto flags = row(vertex, false);
        degrees[vertex] = std::accumulate(flags.begin(), flags.end(), 0);
    }
    return degrees;
}

std::string_view Adjacency::format_row(int vertex, bool conflict, Side side, std::string_view head,
                                       std::string_view tail) {
    constexpr std::size_t piece = 32;
    if (head.size() + tail.size() > piece) throw std::length_error("head and tail are too long");
    for (int number = int(numerals_.size()) + 1; number <= size(); ++number) {
        char digits[8] = {};
        digits[7] = char(std::to_chars(digits, digits + 7, number).ptr - digits);
        std::memcpy(&numerals_.emplace_back(), digits, 8);
    }
    text_.resize((std::size_t(size()) + 2) * (piece + 8));

    // Every vertex is written, in pieces of fixed size; the cursor moves on only for neighbours.
    char between[piece] = {};
    tail.copy(between, tail.size());
    head.copy(between + tail.size(), head.size());
    const std::size_t gap = tail.size() + head.size();
    const std::uint8_t* flags = row(vertex, conflict, side).data();
    const char* numerals = reinterpret_cast<const char*>(numerals_.data());
    char* cursor = text_.data() + head.copy(text_.data(), head.size());
    const int end = side == Side::earlier ? vertex : size();
    for (int other = side == Side::later ? vertex : 0; other < end; ++other) {
        const char* numeral = numerals + 8 * std::size_t(other);
        const std::size_t digits = numeral[7], step = flags[other] * (digits + gap);
        std::memcpy(cursor, numeral, 8);
        std::memcpy(cursor + digits, between, piece);
        cursor += step;
    }
    return {text_.data(), cursor - text_.data() - head.size()};
}

} // namespace core
