#include "lapcs/annealing.hpp"

#include <cmath>

#include "common/wide.hpp"

namespace core::lapcs {
namespace {

constexpr int match_worth = 128; // the worth of a match; 16 bits then hold a whole window's
constexpr int widest = 160;      // rows or columns of a window
constexpr int lanes = 16, stride = widest + 2 * lanes;
constexpr int longest_window = 44; // one in twenty is three times as long
static_assert(3 * longest_window <= widest);
using Score = std::int16_t;

class Annealer {
public:
    Annealer(const Instance& instance, const std::vector<Match>& start, Random& random)
        : instance_(instance), alignment_(repaired(instance, start)), random_(random),
          table_((2 * widest + 2) * stride) {}

    const Alignment& alignment() const { return alignment_; }

    void move(double temperature) {
        if (!choose_window()) return;
        const int before = alignment_.length();
        removed_.clear();
        for (int row = top_; row < bottom_; ++row)
            if (const int column = alignment_.column_of(row); column >= 0)
                removed_.push_back({row, column});
        weigh_positions();
        for (const Match match : removed_) alignment_.remove(match);
        fill_table();
        trace_back();

        for (const Match match : chosen_) {
            alignment_.for_each_conflict(match, [&](Match rival) {
                alignment_.remove(rival);
                if (rival.row < top_ || rival.row >= bottom_) removed_.push_back(rival);
            });
            alignment_.add(match);
        }
        const int gain = alignment_.length() - before;
        if (gain >= 0 || random_.fraction() < std::exp(gain / temperature)) return;
        for (const Match match : chosen_)
            if (alignment_.column_of(match.row) >= 0) alignment_.remove(match);
        for (const Match match : removed_) alignment_.add(match);
    }

private:
    // The window is rows [top, bottom) and the columns [left, right) that the rest leaves free.
    bool choose_window() {
        const int rows = int(instance_.rows.size()), columns = int(instance_.columns.size());
        int length = 4 + random_.below(longest_window - 3);
        if (random_.below(20) == 0) length *= 3;
        top_ = random_.below(rows + length - 1) - length + 1;
        bottom_ = std::min(rows, top_ + length);
        top_ = std::max(0, top_);
        int above = top_ - 1, below = bottom_;
        while (above >= 0 && alignment_.column_of(above) < 0) --above;
        while (below < rows && alignment_.column_of(below) < 0) ++below;
        left_ = above < 0 ? 0 : alignment_.column_of(above) + 1;
        right_ = below == rows ? columns : alignment_.column_of(below);
        // Unmatched rows next to the window join it, as unmatched columns do.
        top_ = std::max(above + 1, bottom_ - widest);
        bottom_ = std::min(below, top_ + widest);
        if (right_ - left_ > widest) {
            left_ += random_.below(right_ - left_ - widest + 1);
            right_ = left_ + widest;
        }
        return left_ < right_;
    }

    // A match is worth 1, less 1 for each outside match that it would evict, plus noise. An arc
    // within the window costs each end a random amount, unless it is kept now.
    void weigh_positions() {
        const auto noise = [&] { return random_.below(match_worth / 2 + 1) - match_worth / 4; };
        const auto weigh = [&](const Arcs& arcs, int position, int begin, int end, auto matched) {
            int worth = match_worth / 2 + noise();
            for (const Arcs::End arc : arcs.at(position)) {
                if (arc.partner < begin || arc.partner >= end)
                    worth -= matched(arc.partner) ? match_worth : 0;
                else if (!matched(position) || !matched(arc.partner))
                    worth -= random_.below(match_worth);
            }
            return Score(std::max(worth, -8 * match_worth));
        };
        // Columns are stored from right to left, so that an antidiagonal ascends in both arrays.
        const int height = bottom_ - top_, width = right_ - left_;
        for (int offset = 0; offset < height; ++offset) {
            row_letter_[offset] = Score(instance_.rows[top_ + offset]);
            row_worth_[offset] = weigh(instance_.row_arcs, top_ + offset, top_, bottom_,
                                       [&](int row) { return alignment_.column_of(row) >= 0; });
        }
        for (int offset = 0; offset < width; ++offset) {
            const int column = right_ - 1 - offset;
            column_letter_[offset] = Score(instance_.columns[column]);
            column_worth_[offset] = weigh(instance_.column_arcs, column, left_, right_,
                                          [&](int other) { return alignment_.row_of(other) >= 0; });
        }
        // A match that keeps an arc to an outside match evicts nothing through either arc.
        refunds_.clear();
        for (int row = top_; row < bottom_; ++row)
            for (const Arcs::End arc : instance_.row_arcs.at(row)) {
                const int far = alignment_.column_of(arc.partner);
                if (far < 0 || (arc.partner >= top_ && arc.partner < bottom_)) continue;
                for (const Arcs::End twin : instance_.column_arcs.at(far, left_, right_))
                    if (instance_.rows[row] == instance_.columns[twin.partner])
                        refunds_.push_back({row - top_ + twin.partner - left_, row - top_});
            }
        std::sort(refunds_.begin(), refunds_.end());
    }

    // The best worth within the first `rows` rows and `columns` columns of the window.
    Score& best(int rows, int columns) { return table_[(rows + columns) * stride + rows]; }

    // By antidiagonals, whose cells do not depend on one another, so that 16 are done at once.
    void fill_table() {
        using Vector = Score __attribute__((vector_size(2 * lanes)));
        // Clang takes a plain pointer to a vector for aligned, whatever its attributes say.
        struct [[gnu::packed, gnu::may_alias]] Unaligned {
            Vector cells;
        };
        const auto at = [](Score* cell) { return reinterpret_cast<Unaligned*>(cell); };
        const int height = bottom_ - top_, width = right_ - left_;
        best(0, 0) = best(1, 0) = best(0, 1) = 0;
        auto refund = refunds_.begin();
        for (int diagonal = 0; diagonal <= height + width - 2; ++diagonal) {
            Score* older = &table_[diagonal * stride];
            Score *last = older + stride, *current = last + stride;
            const int end = std::min(height, diagonal + 1), shift = width - 1 - diagonal;
            for (int row = std::max(0, -shift); row < end; row += lanes) {
                const Vector worth =
                    (at(row_worth_ + row)->cells + at(column_worth_ + row + shift)->cells) &
                    (at(row_letter_ + row)->cells == at(column_letter_ + row + shift)->cells);
                const Vector taken = at(older + row)->cells + worth;
                const Vector up = at(last + row)->cells, back = at(last + row + 1)->cells;
                const Vector skipped = up > back ? up : back;
                at(current + row + 1)->cells = taken > skipped ? taken : skipped;
            }
            current[0] = 0;
            if (diagonal + 2 <= height) current[diagonal + 2] = 0;
            while (refund != refunds_.end() && refund->first == diagonal) {
                const int row = refund->second;
                int worth = row_worth_[row] + column_worth_[row + shift];
                for (; refund != refunds_.end() && *refund == std::pair(diagonal, row); ++refund)
                    worth = std::min(worth + 2 * match_worth, 3 * match_worth / 2);
                current[row + 1] = std::max(current[row + 1], Score(older[row] + worth));
            }
        }
    }

    void trace_back() {
        chosen_.clear();
        for (int rows = bottom_ - top_, columns = right_ - left_; rows > 0 && columns > 0;) {
            const Score here = best(rows, columns);
            const bool up = here == best(rows - 1, columns);
            const bool back = !up && here == best(rows, columns - 1);
            rows -= !back;
            columns -= !up;
            // Letters were compared by their low 16 bits, so compare them whole.
            const Match match{top_ + rows, left_ + columns};
            if (!up && !back && instance_.rows[match.row] == instance_.columns[match.column])
                chosen_.push_back(match);
        }
        // A later match evicts an earlier one, so neither direction may be favoured.
        if (random_.below(2)) std::reverse(chosen_.begin(), chosen_.end());
    }

    const Instance& instance_;
    Alignment alignment_;
    Random& random_;
    int top_ = 0, bottom_ = 0, left_ = 0, right_ = 0;
    Score row_letter_[stride] = {}, row_worth_[stride] = {};
    Score column_letter_[stride] = {}, column_worth_[stride] = {};
    std::vector<Score> table_;
    std::vector<std::pair<int, int>> refunds_; // antidiagonal and row
    std::vector<Match> removed_, chosen_;
};

} // namespace

void anneal(const Instance& instance, const std::vector<Match>& start, std::int64_t moves,
            Random& random, SharedState& shared) {
    constexpr double hottest = 0.25, coldest = 0.1;
    constexpr int rows_per_skipped_offer = 1000;
    Annealer annealer(instance, start, random);
    const auto offer = [&] {
        if (annealer.alignment().length() > shared.length())
            shared.offer(positions_of(annealer.alignment().matches()));
    };
    offer();
    // Copying a long solution at every small gain would cost more than the moves.
    const std::int64_t batch = 1 + std::ssize(instance.rows) / rows_per_skipped_offer;
    for (std::int64_t move = 0; move < moves && !shared.done(); ++move) {
        const double temperature = hottest + (coldest - hottest) * double(move) / double(moves);
        cpu::wide([&] { annealer.move(temperature); });
        if (move % batch == 0) offer();
    }
    offer();
}

} // namespace core::lapcs
