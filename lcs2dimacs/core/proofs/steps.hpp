// The steps of a proof as bytes, which docs/certificate-format.md defines.
#pragma once

#include <string>
#include <string_view>

#include "base/sequence.hpp"

namespace core::proofs {

enum class Step { end, filter, cut, split, done, parts, frontier_dp, nested_arcs, nested_filter };

// The multipliers of one filter, as the integers that it used.
struct IntegerMultipliers {
    struct Entry {
        std::int64_t name;
        int units;
    };

    int unit = 1;
    std::vector<Entry> entries; // by ascending name; none is 0
    Step step = Step::filter;

    int units_of(std::int64_t name) const {
        const auto found = std::ranges::lower_bound(entries, name, {}, &Entry::name);
        return found != entries.end() && found->name == name ? found->units : 0;
    }
};

// How a region was made two: by a cut at a corner, or by leaving and taking a match.
struct Branching {
    Step step;
    Match at;

    auto operator<=>(const Branching&) const = default;
};

// The exact arcs of one sequence, and for each border between its positions, the least and the
// most positions of the other that may lie before it.
struct NestedArcs {
    int side;
    std::vector<int> arcs, least, most;
};

// An origin says what the rows, columns and letters of a part are in the whole instance, all
// ascending. Steps speak of the whole instance, whose origin is empty.
struct Origin {
    std::vector<int> rows, columns, letters;

    Origin within(const Origin& outer) const;
};

// Saved bytes that make no sense, though their checksums hold.
struct CorruptCheckpoint : std::runtime_error {
    CorruptCheckpoint() : std::runtime_error("the checkpoint holds steps that make no sense") {}
};

class Writer {
public:
    explicit Writer(const Origin& origin) : origin_(origin) {}

    void filter(std::int64_t region, const IntegerMultipliers& integers);
    void branching(std::int64_t region, Branching how, std::int64_t second);
    void nested_arcs(std::int64_t region, const NestedArcs& nested_arcs);
    void close(std::int64_t region, Step how = Step::done);
    void rows(const std::vector<int>& ascending);
    void numbers(std::span<const int> all);
    void number(std::uint64_t value);

    std::string take() { return std::move(bytes_); }

private:
    const Origin& origin_;
    std::string bytes_;
};

// Throws CorruptCheckpoint.
class Reader {
public:
    explicit Reader(std::string_view bytes) : rest_(bytes) {}

    bool at_end() const { return rest_.empty(); }
    std::int64_t number();
    int small_number();
    std::vector<int> numbers(); // all that are left

    // What follows the region of a filter: as it is, or in the terms of a part.
    std::string_view skip_integers();
    IntegerMultipliers integers(const Origin& origin);

    NestedArcs nested_arcs(); // what follows its region

private:
    std::string_view rest_;
};

// A match of the whole, in the terms of a part. Throws CorruptCheckpoint.
Match within_part(Match match, const Origin& origin);

} // namespace core::proofs
