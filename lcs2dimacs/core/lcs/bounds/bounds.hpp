// Bounds from pairs and triples: what is common to all strings is common to any few of them.
//
// Strings take turns to be compared with all others, the least alike first. In between, the least
// alike pair that is left gets the third string that shares least with its LCS.
#pragma once

#include <array>
#include <optional>
#include <set>

#include "lcs/beam/incumbent.hpp"

namespace core::lcs {

class Bounds {
public:
    Bounds(const std::vector<Sequence>& sequences, std::size_t memory, Incumbent& incumbent,
           SharedState& shared);

    // Goes on where it stopped. Work that it overspends or leaves counts for the next call.
    void advance(double work);
    int least() const { return least_; } // of the bounds that it has found
    // The strings that gave that bound, ascending.
    const std::vector<int>& least_alike() const { return least_alike_; }

private:
    // The comparison of a string, or of a pair's LCS, with each string.
    struct Scan {
        int first, second; // the same for one string
        Sequence probe;
        std::vector<std::pair<int, int>> shared = {}; // how many letters, with which string
        int next = 0;
    };

    bool step();
    bool begin_scan();
    bool is_due(int string) const;
    void end_scan_of_string();
    bool end_scan_of_pair();
    bool pay(double work);
    void tighten(int length, std::vector<int> strings);

    const std::vector<Sequence>& sequences_;
    const std::size_t memory_;
    Incumbent& incumbent_;
    SharedState& shared_;
    double balance_ = 0;
    int least_ = INT32_MAX;
    std::vector<int> least_alike_;
    std::optional<Scan> scan_;
    bool is_turn_of_pair_ = false;
    std::vector<int> least_shared_;      // by string, with any other so far
    std::vector<char> scanned_;          // by string
    std::set<std::array<int, 3>> pairs_; // the length of an LCS, and its strings
    std::set<std::vector<int>> triples_; // that have been tried, each in ascending order
};

} // namespace core::lcs
