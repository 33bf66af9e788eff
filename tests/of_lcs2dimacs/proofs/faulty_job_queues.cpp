// Gives the checker a true proof of two steps, and job queues that take them in several orders.
#include <iostream>

#include "checker.hpp"

namespace {

struct InOrder : checker::JobQueue {
    explicit InOrder(std::vector<int> given) : order(std::move(given)) {}
    void add(checker::Job job) override { jobs.push_back(std::move(job)); }
    void finish() override {
        for (const int place : order) jobs[place].take();
    }

    std::vector<int> order;
    std::vector<checker::Job> jobs;
};

void report(const char* name, checker::JobQueue&& queue) {
    const checker::Instance instance{checker::Rule::repetition_free, {{{0, 1}, {1, 0}}}, {}};
    std::string steps{1, 0, 1, 0, 4, 0, 0}; // a filter with no multipliers, and `done`
    const checker::Numbers numbers([&] { return std::exchange(steps, ""); });
    try {
        checker::Checker(instance).verify(2, numbers, queue);
        std::cout << name << ": verified\n";
    } catch (const checker::Invalid& failure) {
        std::cout << name << ": " << failure.what() << '\n';
    }
}

} // namespace

int main() {
    report("at once", checker::JobQueue());
    report("put off", InOrder({0, 1}));
    report("too early", InOrder({1, 0}));
    report("twice", InOrder({0, 0}));
    report("never", InOrder({0}));
}
