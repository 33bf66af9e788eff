#include "all_pairs.hpp"

#include <condition_variable>
#include <list>

#include "base/parallel.hpp"

namespace core {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds time_between_checks(10);

bool is_common(const Input& pair, const Runs& solution) {
    const Sequence &rows = pair.sequences[0], &columns = pair.sequences[1];
    Match end{0, 0};
    for (const auto [length, row, column] : solution) {
        if (length < 1 || row < end.row || column < end.column) return false;
        end = {row + length, column + length};
        if (end.row > std::ssize(rows) || end.column > std::ssize(columns)) return false;
        if (!std::equal(&rows[row], &rows[row] + length, &columns[column])) return false;
    }
    return true;
}

// Hands out the pairs, and stops the searches that run out of time.
class Dispatcher {
public:
    struct Turn {
        Turn(SharedState& whole, int first_sequence, int second_sequence)
            : shared(whole, INT32_MAX), first(first_sequence), second(second_sequence) {}

        SharedState shared;
        const int first, second;
        const Clock::time_point began = Clock::now();
    };

    // The sequences ascend. Those from `first_column` on are not compared with one another, nor
    // those before it, unless it is 0.
    Dispatcher(const std::vector<int>& sequences, int first_column, SharedState& whole)
        : sequences_(sequences), whole_(whole),
          rows_(int(std::ranges::lower_bound(sequences, first_column) - sequences.begin())),
          is_square_(first_column == 0), second_(is_square_ ? 0 : rows_ - 1) {}

    std::int64_t pairs() const {
        const std::int64_t count = std::ssize(sequences_);
        return is_square_ ? count * (count - 1) / 2 : rows_ * (count - rows_);
    }

    // Ends the thread's last turn, if it had one. Returns null when no pair is left.
    Turn* next(const Turn* last) {
        const std::lock_guard lock(mutex_);
        turns_.remove_if([&](const Turn& turn) { return &turn == last; });
        if (++second_ >= std::ssize(sequences_))
            ++first_, second_ = is_square_ ? first_ + 1 : rows_;
        if (handed_++ < pairs() && !whole_.stopped())
            return &turns_.emplace_back(whole_, sequences_[first_], sequences_[second_]);
        handed_out_ = true;
        ended_.notify_one();
        return nullptr;
    }

    // Returns once all turns have ended, or the whole is stopped.
    void watch(std::chrono::duration<double> limit) {
        std::unique_lock lock(mutex_);
        const auto over = [&] { return (handed_out_ && turns_.empty()) || whole_.stopped(); };
        while (!ended_.wait_for(lock, time_between_checks, over))
            for (Turn& turn : turns_)
                if (Clock::now() - turn.began >= limit) turn.shared.stop();
    }

private:
    const std::vector<int>& sequences_;
    SharedState& whole_;
    std::mutex mutex_;
    std::condition_variable ended_;
    std::list<Turn> turns_;
    const int rows_;
    const bool is_square_;
    int first_ = 0, second_;
    std::int64_t handed_ = 0;
    bool handed_out_ = false;
};

void measure_pair(const Variant& variant, const Input& input, const Settings& settings,
                  Dispatcher::Turn& turn, DistanceTable& table) {
    const Input pair{{input.sequences[turn.first], input.sequences[turn.second]},
                     {input.arcs[turn.first], input.arcs[turn.second]}};
    const Clock::time_point began = Clock::now();
    turn.shared.tighten(variant.first_bound(pair));
    variant.search(pair, settings, turn.shared);
    table.nanoseconds_searching += std::chrono::nanoseconds(Clock::now() - began).count();

    const PackedRuns best = turn.shared.best_runs();
    Runs solution;
    for (auto run = best.begin(); run != best.end(); run += 3)
        solution.push_back({run[0], run[1], run[2]});
    const int length = length_of(solution);
    if (!is_common(pair, solution) || !variant.allows(pair, solution) ||
        length > turn.shared.bound())
        throw std::logic_error("internal error: the solution for sequences " +
                               std::to_string(turn.first + 1) + " and " +
                               std::to_string(turn.second + 1) + " failed its check");
    table.enter(turn.first, turn.second,
                distance_of(length, pair.sequences[0].size() + pair.sequences[1].size()),
                length == turn.shared.bound());
}

} // namespace

void measure_all_pairs(const Variant& variant, const Input& input, const Settings& settings,
                       double seconds, DistanceTable& table, SharedState& shared) {
    const std::vector<int> left = variant.measure_directly(input, settings.threads, table, shared);
    Dispatcher dispatcher(left, int(table.first_column), shared);
    if (dispatcher.pairs() == 0) return;
    // Threads that would have no pair help with one.
    const int takers = int(std::min<std::int64_t>(dispatcher.pairs(), settings.threads));
    Settings each = settings;
    each.threads /= takers;
    each.memory /= takers;
    in_parallel(takers + 1, [&](int thread) {
        if (thread == 0) return dispatcher.watch(std::chrono::duration<double>(seconds));
        try {
            for (Dispatcher::Turn* turn = nullptr; (turn = dispatcher.next(turn));)
                measure_pair(variant, input, each, *turn, table);
        } catch (...) {
            shared.stop();
            throw;
        }
    });
}

} // namespace core
