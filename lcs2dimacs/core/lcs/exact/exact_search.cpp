#include "lcs/exact/exact_search.hpp"

#include "base/parts.hpp"
#include "lcs/beam/beam.hpp"
#include "lcs/guides/probability_guide.hpp"
#include "pairwise/pair.hpp"
#include "pairwise/windows.hpp"

namespace core::lcs {

ExactSearch::ExactSearch(const std::vector<Sequence>& sequences, const Constraints& constraints,
                         const Settings& settings, const Bounds& bounds, Incumbent& incumbent,
                         SharedState& shared)
    : sequences_(sequences), constraints_(constraints), settings_(settings), bounds_(bounds),
      incumbent_(incumbent), shared_(shared) {
    descent_.is_open = settings.shortcuts && DominantPoints::takes(sequences, constraints);
    proof_.is_open = descent_.is_open && constraints.gaps.empty();
}

double ExactSearch::advance(double other_work, double most_work) {
    if (!constraints_.gaps.empty()) other_work *= tuning::share_under_gaps;
    other_work_ += other_work, work_ = 0, most_work_ = most_work;
    descent_.credit += other_work, proof_.credit += other_work;
    advance_descent();
    if (proof_.is_open && !proof_.search && !shared_.done())
        proof_.search.emplace(sequences_, constraints_, shared_.target(),
                              tuning::memory_of_proof * double(settings_.memory), settings_.threads,
                              shared_);
    const double work_before_proof = work_;
    while (step(proof_, descent_.is_open ? 0 : tuning::share_of_descent)) {
    }
    descent_.credit += (work_ - work_before_proof) * tuning::descent_beside_proof;
    return work_;
}

// Computes one layer, if the attempt has the credit for it. A search that would end as a proof has
// a larger share, the sooner it is likely to end.
bool ExactSearch::step(Attempt& attempt, double least_share) {
    if (!attempt.search || attempt.search->has_ended() || shared_.done()) return false;
    DominantPoints& search = *attempt.search;
    search.update(shared_.target(), bounds_.least());
    const double patience = std::max(tuning::first_patience, tuning::patience * other_work_);
    const double work_left = search.work_left();
    double share = least_share;
    const bool may_prove = &attempt == &proof_ || search.target() == shared_.target();
    if (may_prove && work_ + work_left <= most_work_)
        share = std::clamp(patience / (work_left + 1), least_share, tuning::most_share_of_proof);
    if (search.next_work() >= std::min(share * attempt.credit, most_work_ - work_)) return false;
    try {
        const double work = search.advance();
        work_ += work, attempt.credit -= work / share;
    } catch (const TooLarge&) {
        attempt.search.reset(), attempt.is_open = false;
        return false;
    }
    if (shared_.stopped()) return false;
    if (search.has_ended()) {
        // What is common to all strings is common to any few, so the bound holds for all.
        incumbent_.offer_if_common(search.longest());
        shared_.tighten(search.bound());
        shared_.count_nodes(1);
    }
    return true;
}

void ExactSearch::advance_descent() {
    std::optional<DominantPoints>& search = descent_.search;
    while (descent_.is_open && descent_.credit > 0 && work_ < most_work_ && !shared_.done() &&
           !bounds_.least_alike().empty()) {
        if (!search) {
            plan_descent();
        } else if (!step(descent_, tuning::share_of_descent)) {
            return;
        } else if (search->has_ended()) {
            if (!search->longest().empty()) common_ = search->longest();
            const double growth = search->is_mostly_tables()
                                      ? tuning::growth_while_cheap
                                      : 1 + tuning::growth_by_members / double(members_.size());
            distance_ = (first_bound_ + 1 - shared_.bound()) * growth;
            search.reset();
        }
    }
}

// A target above the optimum dies early, and the earlier the fewer the strings are. So one more
// string joins the members only once they have a solution that reaches the next target.
void ExactSearch::plan_descent() {
    if (members_.empty()) {
        members_ = bounds_.least_alike(), first_bound_ = shared_.bound();
        return find_common();
    }
    const int length = int(common_.size());
    const int wanted = std::min(first_bound_ + 1 - int(distance_), shared_.bound());
    const bool has_all = members_.size() == sequences_.size();
    if (!has_all && length >= std::max(wanted, shared_.target())) return add_member();
    const int target = std::max({wanted, shared_.target(), length + 1});
    const bool is_whole_problem = has_all && keeps_patterns_ == constraints_.has_patterns();
    if (target > shared_.bound() ||
        (is_whole_problem && proof_.is_open && target == shared_.target())) {
        descent_.is_open = !is_whole_problem;
        keeps_patterns_ = true, common_.clear();
        return;
    }
    descent_.search.emplace(
        sequences_at(members_, sequences_), keeps_patterns_ ? constraints_ : Constraints(), target,
        tuning::memory_of_descent * double(settings_.memory), settings_.threads, shared_);
}

// The string that shares least with the members' solution is the likeliest to lower their bound.
void ExactSearch::add_member() {
    std::pair<int, int> least{INT32_MAX, 0};
    for (int string = 0; string < std::ssize(sequences_); ++string) {
        if (std::ranges::binary_search(members_, string)) continue;
        const int shared = longest_length(common_, sequences_[string], shared_).value_or(0);
        least = std::min(least, {shared, string});
        spend_on_descent(words_of_table(common_, sequences_[string], shared_.length()));
    }
    members_.insert(std::ranges::upper_bound(members_, least.second), least.second);
    find_common();
}

// The progressive solution suits related strings, and a beam others.
void ExactSearch::find_common() {
    const std::vector<Sequence> members = sequences_at(members_, sequences_);
    common_ = progressive_lcs(members, shared_);
    if (members.size() > 2 && std::ssize(common_) < shared_.bound()) {
        const auto memory = std::size_t(tuning::memory_of_descent * double(settings_.memory));
        const Strings strings(members, {}, memory);
        const Probabilities probabilities(strings, common_, shared_.bound(), 0, shared_);
        ProbabilityGuide guide(strings, probabilities, shared_.bound(), shared_);
        const int width =
            std::min(tuning::width_for_members, widest_beam(strings, shared_.bound(), memory));
        BeamResult beam = beam_search(strings, guide, {width}, shared_);
        if (beam.subsequence.size() > common_.size()) common_ = std::move(beam.subsequence);
        spend_on_descent(beam.work);
    }
    incumbent_.offer_if_common(common_);
}

void ExactSearch::spend_on_descent(double work) {
    work_ += work, descent_.credit -= work / tuning::share_of_descent;
}

} // namespace core::lcs
