#include "lcs/exact/triple_table.hpp"

#include <cstring>

#include "common/wide.hpp"

namespace core::lcs {

// Computes one slice from that for one letter less, going up the rows.
//
// Each cell holds a place that can be achieved, so leaving cells out never makes another too late.
// And a subsequence of the target's length passes only cells that are kept.
class TripleTable::Filler {
public:
    Filler(const Triple& triple, int target, const Corner& corner)
        : triple_(triple), target_(target), corner_(corner),
          latest_(triple.second.length() + 2 + lanes), spread_(latest_) {}

    // Returns its work.
    double fill(Slice& slice, int letters, const Slice& fewer) {
        const auto& [first, second, third, first_second, first_third, second_third] = triple_;
        const int prefix = target_ - letters; // the matches that a cell needs, with its own
        const Contours::Contour least_second = first_second.of(prefix);
        const Contours::Contour least_third = first_third.of(prefix);
        const Contours::Contour least_third_by_second = second_third.of(prefix);
        int raised_from = second.length(), raised_to = 0;
        if (letters == 0) {
            std::swap(raised_from, raised_to);
            std::fill_n(latest_.begin(), second.length() + 1, third.length() + 1);
        }
        const int last_row = letters == 0 ? first.length() : fewer.last_row;
        std::size_t size = 1;
        int row = last_row;
        for (; row > corner_[0] && least_second[row] <= second.length(); --row) {
            const int letter = first.letter_at(row);
            const std::span<const Place> columns = second.places(letter);
            const int first_column = std::max(least_second[row], corner_[1] + 1);
            const int first_rank = second.rank_at(second.finder(letter).after(first_column - 1));
            if (size == 1) slice.last_row = row, slice.rows.clear();
            Row& filled = slice.rows.emplace_back();
            if (first_rank == 0) continue;

            cells_.resize(std::max(cells_.size(), size + columns.size()));
            const Occurrences::Finder in_third = third.finder(letter);
            const int least = std::max(least_third[row], corner_[2] + 1);
            int begin = first_rank;
            for (int cell; (cell = in_third.before(latest_[columns[begin]])) >= least &&
                           cell < least_third_by_second[columns[begin]];)
                ++begin;
            int count = read_latest(&cells_[size], columns.subspan(begin), in_third, least);
            while (count > 0 &&
                   cells_[size + count - 1] < least_third_by_second[columns[begin + count - 1]])
                --count;
            filled = {std::uint32_t(size), Place(begin), Place(count)};
            size += count;

            const Row next =
                fewer.rows[std::min<std::size_t>(last_row - row, fewer.rows.size() - 1)];
            const int passed = std::max(first_rank - next.first_rank, 0);
            if (passed >= next.size) continue;
            raise_latest(first_column, &columns[next.first_rank + passed],
                         std::span(fewer.cells).subspan(next.begin + passed, next.size - passed));
            raised_from = std::min(raised_from, first_column);
            raised_to = std::max<int>(raised_to, columns[next.first_rank + next.size - 1]);
        }
        std::fill_n(&latest_[raised_from], std::max(raised_to + 1 - raised_from, 0), 0);
        while (!slice.rows.empty() && (size == 1 || slice.rows.back().size == 0))
            slice.rows.pop_back();
        slice.rows.emplace_back();
        slice.cells.assign(cells_.begin(), cells_.begin() + size);
        return tuning::work_of_table_row * (last_row - row) +
               tuning::work_of_table_cell * double(size);
    }

private:
    static constexpr std::size_t lanes = 16, cells_at_once = 8;
    using Lanes = Place __attribute__((vector_size(lanes * sizeof(Place))));

    // The places fall along a row, so the first that is too early ends it. Inlined, this loop would
    // lack registers.
    [[gnu::noinline]] int read_latest(Place* cells, std::span<const Place> columns,
                                      Occurrences::Finder in_third, int least) const {
        const Place* const latest = latest_.data();
        std::size_t count = 0;
        for (; in_third.table_before && count + cells_at_once <= columns.size();
             count += cells_at_once) {
#pragma GCC unroll 8
            for (std::size_t index = 0; index < cells_at_once; ++index)
                cells[count + index] = in_third.table_before[latest[columns[count + index]]];
            if (cells[count + cells_at_once - 1] < least) break;
        }
        // The place past the end of the string has a 0.
        while ((cells[count] = in_third.before(latest[columns[count]])) >= least) ++count;
        return int(count);
    }

    // Raises each column from `first` on to the cell of the first match beyond it. The stores run
    // on to a whole vector, but what they write there is overwritten or changes nothing.
    void raise_latest(std::size_t first, const Place* columns, std::span<const Place> cells) {
        Place *const latest = latest_.data(), *const spread = spread_.data();
        std::size_t end = first;
#pragma GCC unroll 4
        for (const Place cell : cells) {
            const Lanes copies = Lanes{} + cell;
            std::size_t column = std::exchange(end, *columns++);
            std::memcpy(spread + column, &copies, sizeof copies);
            while ((column += lanes) < end) [[unlikely]]
                std::memcpy(spread + column, &copies, sizeof copies);
        }
        std::fill_n(spread + end, lanes, 0);
        for (std::size_t column = first; column < end; column += lanes) {
            Lanes old, raised;
            std::memcpy(&old, latest + column, sizeof old);
            std::memcpy(&raised, spread + column, sizeof raised);
            raised = raised > old ? raised : old;
            std::memcpy(latest + column, &raised, sizeof raised);
        }
    }

    const Triple& triple_;
    const int target_;
    const Corner corner_;
    // By place in the second string: the latest place in the third of a match that may come next.
    std::vector<Place> latest_;
    std::vector<Place> spread_, cells_ = {0};
};

// The square root makes the kept slices and one block equally large.
TripleTable::TripleTable(const Triple& triple, int target, const Corner& corner, double memory,
                         const SharedState& shared)
    : triple_(triple), target_(target), stride_(int(std::sqrt(target)) + 1) {
    Filler filler(triple, target, corner);
    for (Slice slice, fewer; !shared.stopped(); ++longest_, std::swap(slice, fewer)) {
        work_ += cpu::wide([&] { return filler.fill(slice, longest_, fewer); });
        if (slice.cells.size() == 1) break;
        if (longest_ % stride_ > 0) continue;
        bytes_ += tuning::copies_of_kept_slice *
                  double(slice.cells.size() * sizeof(Place) + slice.rows.size() * sizeof(Row));
        if (bytes_ > memory) throw TooLarge();
        kept_.push_back(slice);
    }
}

TripleTable::SliceView TripleTable::slice(int letters, const Corner& corner) {
    static const Slice empty;
    if (letters < longest_ &&
        (letters < first_of_block_ || letters >= first_of_block_ + std::ssize(block_))) {
        first_of_block_ = letters - letters % stride_;
        block_.resize(letters % stride_ + 1);
        block_[0] = kept_[letters / stride_];
        Filler filler(triple_, target_, corner);
        for (int next = 1; next < std::ssize(block_); ++next)
            work_ += cpu::wide([&] {
                return filler.fill(block_[next], first_of_block_ + next, block_[next - 1]);
            });
    }
    const Slice& found = letters < longest_ ? block_[letters - first_of_block_] : empty;
    return {found.rows.data(), found.cells.data(), found.last_row, unsigned(found.rows.size())};
}

} // namespace core::lcs
