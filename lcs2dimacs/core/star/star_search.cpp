#include "star/star_search.hpp"

#include <numeric>

#include "star/layered_search.hpp"
#include "star/tuning.hpp"

namespace core::star {

StarSearch::StarSearch(const std::vector<Sequence>& sequences,
                       const std::vector<std::vector<int>>& arcs, Restriction restriction,
                       const Settings& settings, SharedState& shared, Offer offer)
    : sequences_(sequences), arcs_(arcs), restriction_(restriction), settings_(settings),
      shared_(shared), offer_(std::move(offer)), by_length_(sequences.size()),
      width_(tuning::first_width), memory_(tuning::first_bytes) {
    std::iota(by_length_.begin(), by_length_.end(), 0);
    std::ranges::stable_sort(by_length_, {}, [&](int index) { return sequences[index].size(); });
}

// What is common to all is common to these, so their bound holds.
std::vector<int> StarSearch::members_around(int centre) const {
    std::vector<int> members{centre};
    double memory = std::min(memory_, tuning::memory_of_star * double(settings_.memory));
    for (const int other : by_length_) {
        if (other == centre) continue;
        memory -= tuning::tables_of_pair * SuffixTable::bytes(shared_.target(),
                                                              int(sequences_[centre].size()),
                                                              int(sequences_[other].size()));
        if (memory >= 0 && std::ssize(members) < tuning::most_members) members.push_back(other);
    }
    return members;
}

// Fewer members converge sooner, so more join only once those have given what they can. Returns
// whether any will.
bool StarSearch::allow_more_members() {
    const std::size_t members = members_around(by_length_[0]).size();
    memory_ *= 2;
    return members_around(by_length_[0]).size() > members;
}

std::unique_ptr<Star> StarSearch::star_around(int centre) const {
    const std::vector<int> members = members_around(centre);
    if (members.size() < 2) return nullptr;
    return std::make_unique<Star>(Family(sequences_, arcs_, restriction_, members),
                                  settings_.threads, shared_);
}

// Searches for a bound alone can be very wide at little cost, but each doubling gains less.
double StarSearch::work_awaited() const {
    if (!star_) return 0;
    const double bytes = width_ * bytes_of_width(star_->family(), shared_.bound());
    return (bytes - tuning::first_bytes) * tuning::work_of_byte - work_of_stars_ -
           work_of_searches_;
}

double StarSearch::next_work() const {
    if (star_) return std::max(2 * last_work_, work_awaited());
    const int rows = int(sequences_[by_length_[0]].size());
    double cells = 0;
    for (const int member : members_around(by_length_[0]))
        cells +=
            rows * std::max(1.0, rows + double(sequences_[member].size()) - 2 * shared_.length());
    return cells * tuning::work_of_cell;
}

double StarSearch::bound_within_reach() const {
    return star_ ? star_->bound() - star_->gain() - tuning::reach_of_search : 0;
}

// Steps go first while they lower the bound faster than a search could. Then the two take turns.
double StarSearch::advance() {
    if (!star_) return last_work_ = begin();
    const bool is_turn_of_stars = work_of_stars_ <= work_of_searches_;
    const bool may_gain =
        star_->gain() >= tuning::least_gain && star_->rounds() < tuning::most_rounds;
    if (work_of_searches_ < tuning::least_share_of_searches * work_of_stars_)
        last_work_ = search();
    else if (may_gain &&
             (is_turn_of_stars || std::min(star_->gain(), star_->bound() - shared_.length()) >
                                      tuning::gain_before_search))
        last_work_ = improve();
    else if (is_turn_of_stars && centres_tried_ < std::ssize(sequences_))
        last_work_ = try_next_centre();
    else
        last_work_ = search();
    return last_work_;
}

double StarSearch::begin() {
    star_ = star_around(by_length_[0]);
    is_open_ = star_ != nullptr;
    return work_of_stars_ = star_ ? star_->work() : 0;
}

double StarSearch::improve() {
    const double work = star_->work();
    star_->improve();
    work_of_stars_ += star_->work() - work;
    return star_->work() - work;
}

double StarSearch::try_next_centre() {
    allow_more_members();
    std::unique_ptr<Star> other = star_around(by_length_[centres_tried_++]);
    if (!other) return 0;
    while (other->rounds() < star_->rounds() && !shared_.done() &&
           other->bound() - other->gain() < star_->bound())
        other->improve();
    const double work = other->work();
    if (other->bound() < star_->bound()) star_ = std::move(other);
    work_of_stars_ += work;
    return work;
}

double StarSearch::search() {
    const double memory = tuning::memory_of_layers * double(settings_.memory);
    const auto widest = int(std::clamp(memory / bytes_of_width(star_->family(), shared_.bound()),
                                       1.0, tuning::most_width));
    const int width = std::min(width_, widest);
    const bool seeks_bound_only = !has_improved_ && width > tuning::most_width_of_vain_beam;
    const LayerResult result =
        search_layers(*star_, {width, seeks_bound_only, settings_.threads}, shared_);
    has_improved_ = !result.solution.empty();
    if (has_improved_) offer_(star_->family().as_given(result.solution));
    shared_.tighten(result.bound);
    shared_.count_nodes(1);
    is_open_ = result.is_cut && width < widest;
    width_ *= width < tuning::width_of_slow_growth ? 4 : 2;
    work_of_searches_ += result.work;
    if (!result.is_cut && allow_more_members())
        star_.reset(), is_open_ = true, width_ = tuning::first_width, work_of_searches_ = 0;
    return result.work;
}

} // namespace core::star
