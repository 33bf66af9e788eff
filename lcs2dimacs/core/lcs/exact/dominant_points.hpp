// The exact method of dominant points, after Hakata and Imai. A layer holds the states after so
// many common letters, but few that another dominates, and none that the tables of triples show
// to miss a target. A state is a place in each string, and then the patterns' counters.
#pragma once

#include "base/dominance.hpp"
#include "base/traces.hpp"
#include "lcs/constraints/patterns.hpp"
#include "lcs/exact/triple_bound.hpp"

namespace core::lcs {

class DominantPoints {
public:
    // Whether the places and the counters fit their type.
    static bool takes(const std::vector<Sequence>& sequences, const Constraints& constraints);

    // It is quickest if the sequences ascend in length. Limits on gaps are ignored.
    DominantPoints(std::vector<Sequence> sequences, const Constraints& constraints, int target,
                   double memory, int threads, const SharedState& shared);
    DominantPoints(DominantPoints&&) = delete; // its parts refer to each other

    // Computes one more layer, with any tables that are due, and returns its work. It throws
    // TooLarge if the memory does not suffice. After that or a stop, nothing more may be asked.
    double advance();
    // Takes what other searches have learnt. What was kept for a lower target serves a higher one.
    void update(int target, int least_of_triples) {
        target_ = std::max(target_, target), least_of_triples_ = least_of_triples;
    }
    int target() const { return target_; }

    bool has_ended() const { return width() == 0; }
    // Once it has ended: the longest solution if that reaches the target, and otherwise nothing.
    const Sequence& longest() const { return longest_; }
    int bound() const { return std::max<int>(target_ - 1, longest_.size()); }

    // Guesses at the work of the next step, and of all that are left.
    double next_work() const;
    double work_left() const;
    bool is_mostly_tables() const { return bound_.work() > work_of_layers_; }

private:
    struct Layer {
        std::vector<Place> states;
        std::vector<int> traces; // of each state, or of its parent until the layer is complete
    };
    struct Worker {
        Layer children;
        Dominance dominance;
    };

    std::size_t width() const { return layer_.traces.size(); }
    bool is_plain_triple() const { return count_ == 3 && state_size_ == 3; }
    bool begins_with_tables() const;
    int strings_to_table() const;
    double work_of_due_tables() const;
    void find_corner();
    std::vector<int> letters_in_reach() const;
    void expand(int letter, Layer& children) const;
    std::vector<Layer> undominated_children(const std::vector<int>& letters);
    void note_solution();

    const std::vector<Sequence> sequences_;
    const std::vector<Occurrences> strings_;
    const Patterns patterns_;
    const int count_, state_size_, threads_;
    const double memory_of_layers_;
    const SharedState& shared_;
    int target_, least_of_triples_ = INT32_MAX;
    TripleBound bound_;
    std::vector<Worker> workers_;
    Layer layer_;
    std::vector<Place> corner_;     // the least place of the layer in each string
    std::vector<double> widths_{1}; // by depth
    Traces traces_{1};              // a match is known by its letter
    Sequence longest_;
    double work_of_layers_ = 0, work_of_last_layer_ = 0;
};

} // namespace core::lcs
