#include "proofs/steps.hpp"

#include <climits>

namespace core::proofs {
namespace {

constexpr int most_bytes = 8; // of a number

std::int64_t outwards(std::int64_t index, const std::vector<int>& origin) {
    return origin.empty() ? index : origin[index];
}

std::int64_t inwards(std::int64_t outer, const std::vector<int>& origin) {
    if (origin.empty()) return outer;
    const auto found = std::ranges::lower_bound(origin, outer);
    if (found == origin.end() || *found != outer) throw CorruptCheckpoint();
    return found - origin.begin();
}

char* put(std::uint64_t value, char* next) {
    for (; value >= 128; value >>= 7) *next++ = char(value | 128);
    *next++ = char(value);
    return next;
}

} // namespace

Origin Origin::within(const Origin& outer) const {
    Origin whole = *this;
    for (int& row : whole.rows) row = int(outwards(row, outer.rows));
    for (int& column : whole.columns) column = int(outwards(column, outer.columns));
    for (int& letter : whole.letters) letter = int(outwards(letter, outer.letters));
    return whole;
}

Match within_part(Match match, const Origin& origin) {
    return {int(inwards(match.row, origin.rows)), int(inwards(match.column, origin.columns))};
}

void Writer::number(std::uint64_t value) {
    char bytes[most_bytes + 2];
    bytes_.append(bytes, put(value, bytes));
}

void Writer::numbers(std::span<const int> all) {
    for (const int value : all) number(value);
}

void Writer::filter(std::int64_t region, const IntegerMultipliers& integers) {
    number(int(integers.step));
    number(region);
    number(integers.unit);
    number(integers.entries.size());
    const std::size_t before = bytes_.size();
    bytes_.resize(before + 2 * most_bytes * integers.entries.size());
    char* next = bytes_.data() + before;
    std::int64_t least = 0;
    for (const IntegerMultipliers::Entry entry : integers.entries) {
        const std::int64_t name = outwards(entry.name, origin_.letters);
        next = put(name - least, next);
        least = name + 1;
    }
    for (const IntegerMultipliers::Entry entry : integers.entries) next = put(entry.units, next);
    bytes_.resize(next - bytes_.data());
}

void Writer::branching(std::int64_t region, Branching how, std::int64_t second) {
    number(int(how.step));
    number(region);
    number(outwards(how.at.row, origin_.rows));
    number(outwards(how.at.column, origin_.columns));
    number(second);
}

void Writer::nested_arcs(std::int64_t region, const NestedArcs& nested_arcs) {
    number(int(Step::nested_arcs));
    number(region);
    number(nested_arcs.side);
    number(nested_arcs.arcs.size());
    for (int least = 0; const int arc : nested_arcs.arcs) number(arc - least), least = arc + 1;
    number(nested_arcs.least.size());
    for (const std::vector<int>* limits : {&nested_arcs.least, &nested_arcs.most})
        for (int last = 0; const int limit : *limits) number(limit - last), last = limit;
}

void Writer::close(std::int64_t region, Step how) {
    number(int(how));
    number(region);
}

void Writer::rows(const std::vector<int>& ascending) {
    number(ascending.size());
    std::int64_t least = 0;
    for (const int part_row : ascending) {
        const std::int64_t row = outwards(part_row, origin_.rows);
        number(row - least);
        least = row + 1;
    }
}

std::int64_t Reader::number() {
    std::int64_t value = 0;
    for (int place = 0; place < most_bytes && place < std::ssize(rest_); ++place) {
        value |= std::int64_t{rest_[place] & 127} << 7 * place;
        if (rest_[place] & 128) continue;
        rest_.remove_prefix(place + 1);
        return value;
    }
    throw CorruptCheckpoint();
}

int Reader::small_number() {
    const std::int64_t value = number();
    if (value > INT_MAX / 2) throw CorruptCheckpoint();
    return int(value);
}

std::vector<int> Reader::numbers() {
    std::vector<int> all;
    while (!at_end()) all.push_back(small_number());
    return all;
}

std::string_view Reader::skip_integers() {
    const std::string_view from = rest_;
    number();
    std::size_t place = 0;
    for (std::int64_t left = 2 * number(); left > 0; left -= !(rest_[place++] & 128))
        if (place == rest_.size()) throw CorruptCheckpoint();
    rest_.remove_prefix(place);
    return from.substr(0, from.size() - rest_.size());
}

IntegerMultipliers Reader::integers(const Origin& origin) {
    IntegerMultipliers integers{small_number(), {}};
    const int count = small_number();
    if (integers.unit == 0 || count > std::ssize(rest_)) throw CorruptCheckpoint();
    integers.entries.resize(count);
    std::int64_t least = 0;
    for (IntegerMultipliers::Entry& entry : integers.entries) {
        const std::int64_t name = least + number();
        if (name >> 7 * most_bytes) throw CorruptCheckpoint();
        entry.name = inwards(name, origin.letters);
        least = name + 1;
    }
    for (IntegerMultipliers::Entry& entry : integers.entries) entry.units = small_number();
    return integers;
}

NestedArcs Reader::nested_arcs() {
    const auto ascending = [&](int count, int least_rise) {
        std::vector<int> all;
        for (int least = 0; std::ssize(all) < count; least = all.back() + least_rise)
            if (all.emplace_back(least + small_number()) > INT_MAX / 2) throw CorruptCheckpoint();
        return all;
    };
    const int side = small_number();
    std::vector<int> arcs = ascending(small_number(), 1);
    const int borders = small_number();
    return {side, std::move(arcs), ascending(borders, 0), ascending(borders, 0)};
}

} // namespace core::proofs
