#include "proofs/checker_pool.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <system_error>
#include <thread>

namespace core::proofs {
namespace {

// A batch must span several subtrees. But it is held in memory, and Ctrl-C waits for its end.
constexpr std::int64_t batch_of_helper = 1 << 18; // in bytes of the certificate
constexpr std::int64_t largest_batch = 1 << 20;
constexpr std::int64_t batch_of_step = 64; // beside its own bytes

constexpr std::int64_t bytes_of_region = 256, bytes_of_match = 12; // with spare capacity
constexpr std::int64_t copies_of_all = 3; // of the matches, which a first cut holds at once

// Spans that two regions share are counted twice.
std::int64_t bytes_of(const checker::Open& open_region) {
    std::int64_t bytes = bytes_of_region + bytes_of_match * std::ssize(open_region.region);
    if (open_region.live)
        for (const checker::Table& table : *open_region.live)
            bytes += sizeof(table) + table.lines.capacity() * sizeof(table.lines[0]);
    return bytes;
}

// The steps come in batches. One thread reads the next while the others take the last, and then
// helps them.
class CheckerPool : public checker::JobQueue {
public:
    CheckerPool(int threads, std::int64_t memory);
    ~CheckerPool() override;

    void note_read(std::size_t bytes) { bytes_of_next_ += std::int64_t(bytes); }
    void add(checker::Job job) override;
    void finish() override;

private:
    struct Entry {
        checker::Job job;
        Entry* followers[2] = {}; // in its batch: the next steps of the regions that it leaves
    };

    struct Batch {
        std::deque<Entry> entries;
        std::vector<Entry*> ready;
    };

    void take(checker::Job& job);
    void follow(Entry* entry);
    void visits_until(const auto& is_enough);
    void hand_over();

    std::atomic<std::int64_t> room_;
    std::atomic<bool> is_over_ = false; // by a failure, or at the end

    Batch next_; // only the reading thread has these two
    std::int64_t bytes_of_next_ = 0;

    std::mutex mutex_; // for these four
    std::condition_variable changed_;
    Batch present_;
    int busy_ = 0;
    std::exception_ptr failure_;

    std::vector<std::thread> helpers_;
};

void CheckerPool::take(checker::Job& job) {
    const std::int64_t before = bytes_of(*job.subject);
    job.take();
    const std::int64_t after =
        (job.closes ? 0 : bytes_of(*job.subject)) + (job.copy ? bytes_of(*job.copy) : 0);
    if ((room_ += before - after) < 0) throw OutOfMemory();
}

// Keeps to one region while it can, which is in the cache.
void CheckerPool::follow(Entry* entry) {
    for (; entry && !is_over_; entry = entry->followers[0]) {
        take(entry->job);
        if (!entry->followers[1]) continue;
        const std::lock_guard lock(mutex_);
        present_.ready.push_back(entry->followers[1]);
        changed_.notify_one();
    }
}

// The last to become ready goes first, so that few regions are held at once.
void CheckerPool::visits_until(const auto& is_enough) {
    std::unique_lock lock(mutex_);
    while (true) {
        changed_.wait(lock, [&] { return is_enough() || (!is_over_ && !present_.ready.empty()); });
        if (is_enough()) return;
        Entry* const entry = present_.ready.back();
        present_.ready.pop_back();
        ++busy_;
        lock.unlock();
        std::exception_ptr failure;
        try {
            follow(entry);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        if (failure && !is_over_.exchange(true)) failure_ = failure;
        if (--busy_ == 0 || failure) changed_.notify_all();
    }
}

CheckerPool::CheckerPool(int threads, std::int64_t memory) : room_(memory) {
    try {
        while (std::ssize(helpers_) < threads - 1)
            helpers_.emplace_back([this] { visits_until([&] { return is_over_.load(); }); });
    } catch (const std::system_error&) {
        // Fewer will do.
    }
}

CheckerPool::~CheckerPool() {
    {
        const std::lock_guard lock(mutex_);
        is_over_ = true;
    }
    changed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
}

void CheckerPool::add(checker::Job job) {
    if (job.number == 1) room_ += (copies_of_all - 1) * bytes_of(*job.subject);
    if (helpers_.empty()) return take(job);
    Entry& entry = next_.entries.emplace_back(Entry{std::move(job)});
    if (const std::int64_t place = entry.job.after - next_.entries[0].job.number; place >= 0) {
        auto& followers = next_.entries[place].followers;
        followers[followers[0] != nullptr] = &entry;
    } else {
        next_.ready.push_back(&entry);
    }
    bytes_of_next_ += batch_of_step;
    if (bytes_of_next_ > std::min(batch_of_helper * std::ssize(helpers_), largest_batch))
        hand_over();
}

// Helps to end the present batch, and starts the next.
void CheckerPool::hand_over() {
    visits_until([&] { return is_over_ || (busy_ == 0 && present_.ready.empty()); });
    std::ranges::reverse(next_.ready);
    {
        const std::lock_guard lock(mutex_);
        if (failure_) std::rethrow_exception(failure_);
        std::swap(present_, next_);
    }
    changed_.notify_all();
    next_ = {};
    bytes_of_next_ = 0;
}

void CheckerPool::finish() {
    hand_over();
    hand_over(); // an empty batch, which waits for the last
}

} // namespace

void verify(const checker::Instance& instance, std::int64_t claim,
            const std::function<std::string()>& next_piece, int threads, std::int64_t memory) {
    checker::Checker proof_checker(instance);
    CheckerPool pool(threads, memory); // ends first, since its steps use the checker
    const auto noted_piece = [&] {
        std::string piece = next_piece();
        pool.note_read(piece.size());
        return piece;
    };
    proof_checker.verify(claim, checker::Numbers(noted_piece), pool);
}

} // namespace core::proofs
