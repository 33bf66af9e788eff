#include "proofs/steps.hpp"

#include <climits>

namespace core::proofs {
namespace {

constexpr int most_bytes = 8; // of a number

std::int64_t outwards(std::int64_t own, const std::vector<int>& origin) {
    return origin.empty() ? own : origin[own];
}

std::int64_t inwards(std::int64_t outer, const std::vector<int>& origin) {
    if (origin.empty()) return outer;
    const auto found = std::ranges::lower_bound(origin, outer);
    if (found == origin.end() || *found != outer) throw Garbled();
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

void Writer::filter(std::int64_t region, const Tariff& tariff) {
    number(int(tariff.step));
    number(region);
    number(tariff.unit);
    number(tariff.charges.size());
    const std::size_t before = bytes_.size();
    bytes_.resize(before + 2 * most_bytes * tariff.charges.size());
    char* next = bytes_.data() + before;
    std::int64_t least = 0;
    for (const Tariff::Charge charge : tariff.charges) {
        const std::int64_t name = outwards(charge.name, origin_.letters);
        next = put(name - least, next);
        least = name + 1;
    }
    for (const Tariff::Charge charge : tariff.charges) next = put(charge.units, next);
    bytes_.resize(next - bytes_.data());
}

void Writer::fork(std::int64_t region, Fork how, std::int64_t second) {
    number(int(how.step));
    number(region);
    number(outwards(how.at.row, origin_.rows));
    number(outwards(how.at.column, origin_.columns));
    number(second);
}

void Writer::nest(std::int64_t region, const Nest& nest) {
    number(int(Step::nest));
    number(region);
    number(nest.side);
    number(nest.arcs.size());
    for (int least = 0; const int arc : nest.arcs) number(arc - least), least = arc + 1;
    number(nest.least.size());
    for (const std::vector<int>* limits : {&nest.least, &nest.most})
        for (int last = 0; const int limit : *limits) number(limit - last), last = limit;
}

void Writer::close(std::int64_t region, Step how) {
    number(int(how));
    number(region);
}

void Writer::rows(const std::vector<int>& ascending) {
    number(ascending.size());
    std::int64_t least = 0;
    for (const int own : ascending) {
        const std::int64_t row = outwards(own, origin_.rows);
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
    throw Garbled();
}

int Reader::small_number() {
    const std::int64_t value = number();
    if (value > INT_MAX / 2) throw Garbled();
    return int(value);
}

std::vector<int> Reader::numbers() {
    std::vector<int> all;
    while (!at_end()) all.push_back(small_number());
    return all;
}

std::string_view Reader::skip_tariff() {
    const std::string_view from = rest_;
    number();
    std::size_t place = 0;
    for (std::int64_t left = 2 * number(); left > 0; left -= !(rest_[place++] & 128))
        if (place == rest_.size()) throw Garbled();
    rest_.remove_prefix(place);
    return from.substr(0, from.size() - rest_.size());
}

Tariff Reader::tariff(const Origin& origin) {
    Tariff tariff{small_number(), {}};
    const int count = small_number();
    if (tariff.unit == 0 || count > std::ssize(rest_)) throw Garbled();
    tariff.charges.resize(count);
    std::int64_t least = 0;
    for (Tariff::Charge& charge : tariff.charges) {
        const std::int64_t name = least + number();
        if (name >> 7 * most_bytes) throw Garbled();
        charge.name = inwards(name, origin.letters);
        least = name + 1;
    }
    for (Tariff::Charge& charge : tariff.charges) charge.units = small_number();
    return tariff;
}

Nest Reader::nest() {
    const auto ascending = [&](int count, int least_rise) {
        std::vector<int> all;
        for (int least = 0; std::ssize(all) < count; least = all.back() + least_rise)
            if (all.emplace_back(least + small_number()) > INT_MAX / 2) throw Garbled();
        return all;
    };
    const int side = small_number();
    std::vector<int> arcs = ascending(small_number(), 1);
    const int borders = small_number();
    return {side, std::move(arcs), ascending(borders, 0), ascending(borders, 0)};
}

} // namespace core::proofs
