#include "branch_and_bound/batch.hpp"

#include <array>

#include "common/wide.hpp"

namespace core::branch_and_bound {
namespace {

// Two squares of 32 by 32 bits, side by side: a word of each region, or the masks of 64 matches.
using Squares = std::array<bits::Word, 32>;

// Swaps ever smaller off-diagonal blocks.
template <int Branch = 16> void transpose(Squares& rows) {
    constexpr bits::Word low = ~bits::Word{0} / ((bits::Word{1} << Branch) + 1);
    for (int block = 0; block < 32; block += 2 * Branch)
        for (int row = block; row < block + Branch; ++row) {
            const bits::Word differing = ((rows[row] >> Branch) ^ rows[row + Branch]) & low;
            rows[row] ^= differing << Branch;
            rows[row + Branch] ^= differing;
        }
    if constexpr (Branch > 1) transpose<Branch / 2>(rows);
}

} // namespace

void Batch::gather(std::span<const Region> regions, const std::vector<Match>& all) {
    lanes = int(regions.size());
    const int words = regions[0].words();
    members_.assign(words, 0);
    first_place_.resize(words);
    cpu::wide([&] {
        for (const Region& region : regions)
            for (int word = 0; word < words; ++word) members_[word] |= region.members[word];
        const int count = bits::count(members_.data(), words);
        numbers.resize(count);
        matches.resize(count);
        live.resize(count);
        for (int word = 0, place = 0; word < words; ++word) {
            first_place_[word] = place;
            if (!members_[word]) continue;
            Squares squares{};
            if (lanes > 1) {
                for (int lane = 0; lane < lanes; ++lane)
                    squares[lane] = regions[lane].members[word];
                transpose(squares);
            }
            bits::for_each(&members_[word], 1, [&](int bit) {
                matches[place] = all[numbers[place] = 64 * word + bit];
                live[place++] = lanes > 1 ? LaneMask(squares[bit & 31] >> (bit & 32)) : 1;
            });
        }
    });
    rank_columns();
}

void Batch::rank_columns() {
    int width = 0;
    for (const Match match : matches) width = std::max(width, match.column + 1);
    rank_of_column_.assign(width, 0);
    for (const Match match : matches) rank_of_column_[match.column] = 1;
    int count = 0;
    for (int& rank : rank_of_column_) rank = count += rank;
    columns = count;
    ranks.resize(size());
    for (int place = 0; place < size(); ++place)
        ranks[place] = rank_of_column_[matches[place].column];
}

std::vector<Region> Batch::regions(const std::vector<LaneMask>& kept) const {
    const int words = int(members_.size());
    std::vector<Region> parts(lanes);
    for (Region& part : parts) part.members.resize(words);
    cpu::wide([&] {
        for (int word = 0; word < words; ++word) {
            if (!members_[word]) continue;
            const LaneMask* mask = &kept[first_place_[word]];
            Squares squares{};
            bits::for_each(&members_[word], 1, [&](int bit) {
                if (lanes > 1)
                    squares[bit & 31] |= bits::Word{*mask++} << (bit & 32);
                else
                    squares[0] |= bits::Word{*mask++ & 1} << bit;
            });
            if (lanes > 1) transpose(squares);
            for (int lane = 0; lane < lanes; ++lane) parts[lane].members[word] = squares[lane];
        }
        for (Region& part : parts) part.size = bits::count(part.members.data(), words);
    });
    return parts;
}

} // namespace core::branch_and_bound
