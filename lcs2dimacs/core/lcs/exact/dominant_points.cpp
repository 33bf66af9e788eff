#include "lcs/exact/dominant_points.hpp"

namespace core::lcs {
namespace {

std::vector<Occurrences> occurrences_in(const std::vector<Sequence>& sequences, double memory) {
    const int letters = alphabet_size(sequences);
    std::vector<Occurrences> strings;
    for (const Sequence& sequence : sequences)
        strings.emplace_back(sequence, letters, memory / double(sequences.size()));
    return strings;
}

// A string that is given twice changes no solution, and lets a triple's table bound a pair.
std::vector<Sequence> three_at_least(std::vector<Sequence> sequences) {
    sequences.resize(std::max<std::size_t>(sequences.size(), 3), Sequence(sequences.back()));
    return sequences;
}

} // namespace

bool DominantPoints::takes(const std::vector<Sequence>& sequences, const Constraints& constraints) {
    std::size_t counters = 0;
    for (const auto* patterns : {&constraints.contained, &constraints.avoided})
        for (const Sequence& pattern : *patterns) counters += pattern.size() + 1;
    const std::size_t longest = std::ranges::max_element(sequences, {}, &Sequence::size)->size();
    return std::max(longest, counters) <= Occurrences::most_length;
}

DominantPoints::DominantPoints(std::vector<Sequence> sequences, const Constraints& constraints,
                               int target, double memory, int threads, const SharedState& shared)
    : sequences_(three_at_least(std::move(sequences))),
      strings_(occurrences_in(sequences_, memory * tuning::memory_of_occurrences)),
      patterns_(constraints, sequences_, std::vector<int>(sequences_.size())),
      count_(int(sequences_.size())), state_size_(count_ + patterns_.count()), threads_(threads),
      memory_of_layers_(memory * (1 - tuning::memory_of_occurrences)), shared_(shared),
      target_(target), bound_(strings_, memory * tuning::most_memory_of_tables, threads, shared),
      workers_(threads), layer_{std::vector<Place>(count_), {Traces::none}}, corner_(count_) {
    for (const int counter : patterns_.first_counters()) layer_.states.push_back(Place(counter));
}

// The table of a plain triple is the whole solution, and close to their own bound, tables do most
// of the pruning even in the first layers.
bool DominantPoints::begins_with_tables() const {
    return bound_.tabled() == 0 && std::isfinite(bound_.work_for(count_, target_)) &&
           (is_plain_triple() || target_ >= tuning::close_to_triples * least_of_triples_);
}

// Otherwise the first layers lose little to the tables, so those wait until the layers grow dear.
int DominantPoints::strings_to_table() const {
    if (begins_with_tables()) return count_;
    const double allowed = tuning::tables_per_layer_work * work_of_layers_ - bound_.work();
    int tabled = bound_.tabled();
    for (int more = std::max(tabled + 1, 3);
         more <= count_ && bound_.work_for(more, target_) <= allowed;)
        tabled = more++;
    return tabled;
}

double DominantPoints::work_of_due_tables() const {
    const int tabled = strings_to_table();
    return tabled > bound_.tabled() ? bound_.work_for(tabled, target_) : 0;
}

double DominantPoints::next_work() const { return work_of_due_tables() + work_of_last_layer_; }

// The widths grow as a power of the depth, whose exponent falls evenly to 0 at the widest layer.
double DominantPoints::work_left() const {
    if (begins_with_tables() || (is_plain_triple() && bound_.tabled() > 0)) return next_work();
    const int depth = int(widths_.size()) - 1, earlier = depth * 3 / 4;
    const double progress = depth / (tuning::depth_of_widest_layer * target_);
    double growth = 1;
    if (earlier > 0 && progress < 1) {
        const double exponent =
            std::log(widths_[depth] / widths_[earlier]) / std::log(double(depth) / earlier);
        growth = std::exp(std::max(exponent, 0.0) * (-std::log(progress) / (1 - progress) - 1));
    }
    return next_work() +
           work_of_last_layer_ * growth * std::max(target_ - depth, 1) * tuning::mean_width;
}

double DominantPoints::advance() {
    const double work_of_tables = bound_.work();
    if (const int tabled = strings_to_table(); tabled > bound_.tabled()) {
        bound_.extend_to(tabled, target_, corner_);
        if (is_plain_triple()) target_ = std::max(target_, bound_.longest_of_first());
    }
    if (!shared_.stopped()) bound_.move_to(target_ - int(widths_.size()), corner_);
    if (shared_.stopped()) return 0;

    const std::vector<int> letters = letters_in_reach();
    work_of_last_layer_ = double(letters.size()) * double(width() + TripleBound::batch) *
                          tuning::work_of_child * (state_size_ + tuning::numbers_of_child);
    std::vector<Layer> by_letter = undominated_children(letters);
    for (Worker& worker : workers_) work_of_last_layer_ += worker.dominance.take_work();
    work_of_layers_ += work_of_last_layer_;

    layer_.states.clear(), layer_.traces.clear();
    for (std::size_t index = 0; index < letters.size(); ++index) {
        const Layer part = std::move(by_letter[index]);
        layer_.states.insert(layer_.states.end(), part.states.begin(), part.states.end());
        for (const int parent : part.traces)
            layer_.traces.push_back(traces_.add(parent, {&letters[index], 1}, 0));
    }
    traces_.keep_those_of(layer_.traces, std::identity());
    widths_.push_back(double(width()));
    cpu::wide([&] { find_corner(); });
    note_solution();
    return work_of_last_layer_ + bound_.work() - work_of_tables;
}

void DominantPoints::find_corner() {
    std::ranges::fill(corner_, UINT16_MAX);
    Place* const corner = corner_.data();
    for (std::size_t first = 0; first < layer_.states.size(); first += state_size_)
        for (int string = 0; string < count_; ++string)
            corner[string] = std::min(corner[string], layer_.states[first + string]);
}

// Each letter that the first string has past the corner, and early enough to reach the target.
std::vector<int> DominantPoints::letters_in_reach() const {
    const Occurrences& first = strings_[0];
    std::vector<int> letters;
    const int last = first.length() - std::max(target_ - int(widths_.size()), 0);
    for (int place = corner_[0] + 1; place <= last && std::ssize(letters) < first.letters();
         ++place)
        if (first.places(first.letter_at(place))[first.rank_at(place) - 1] <= corner_[0])
            letters.push_back(first.letter_at(place));
    return letters;
}

void DominantPoints::expand(int letter, Layer& children) const {
    constexpr std::size_t batch = TripleBound::batch;
    const std::size_t state_size = state_size_;
    std::vector<TripleBound::Batch> places(count_);
    std::vector<int> numbers(state_size);
    const auto advance_patterns = [&](const Place* parent, Place* child) {
        std::copy(parent + count_, parent + state_size, std::copy_n(child, count_, numbers.data()));
        int* const counters = &numbers[count_];
        if (!patterns_.advance(counters, letter, {numbers.data(), counters}, counters))
            return false;
        std::copy_n(counters, patterns_.count(), child + count_);
        return true;
    };
    children.states.resize(layer_.states.size()), children.traces.clear();
    Place* child = children.states.data();
    for (std::size_t first = 0; first < width(); first += batch) {
        const std::size_t size = std::min(batch, width() - first);
        const Place* const parents = &layer_.states[first * state_size];
        for (int string = 0; string < count_; ++string) {
            const Occurrences::Finder finder = strings_[string].finder(letter);
            for (std::size_t index = 0; index < size; ++index)
                places[string][index] = finder.after(parents[index * state_size + string]);
        }
        int passing[batch];
        for (const int index :
             std::span(passing, bound_.filter(places.data(), int(size), passing))) {
            for (int string = 0; string < count_; ++string) child[string] = places[string][index];
            if (state_size_ > count_ && !advance_patterns(parents + index * state_size, child))
                continue;
            children.traces.push_back(layer_.traces[first + index]), child += state_size;
        }
    }
    children.states.resize(children.traces.size() * state_size);
}

// Children are compared only with those by the same letter, which lets threads share the letters.
// If one by another letter dominates a child, then its children dominate that one's in turn.
std::vector<DominantPoints::Layer>
DominantPoints::undominated_children(const std::vector<int>& letters) {
    const int threads = width() * letters.size() < tuning::least_threaded_children ? 1 : threads_;
    const int workers = std::clamp(int(letters.size()), 1, threads);
    const double bytes_of_state = tuning::bytes_of_state + tuning::bytes_of_number * state_size_;
    const double most_width = (memory_of_layers_ - bound_.bytes()) / bytes_of_state / (1 + workers);
    std::vector<Layer> by_letter(letters.size());
    std::atomic<std::size_t> taken = 0, next_width = 0;
    in_parallel(workers, [&](int worker) {
        Layer& children = workers_[worker].children;
        for (std::size_t index; (index = taken++) < letters.size() && !shared_.stopped();) {
            cpu::wide([&] { expand(letters[index], children); });
            const std::span<const Place> states = children.states;
            const std::vector<int>& left = workers_[worker].dominance.undominated(
                states, state_size_, [](int, int) { return true; }, threads / workers, shared_);
            if (double(next_width += left.size()) > most_width) throw TooLarge();
            Layer& kept = by_letter[index];
            kept.states.resize(left.size() * state_size_), kept.traces.reserve(left.size());
            for (Place* state = kept.states.data(); const std::size_t child : left) {
                state = std::copy_n(&states[child * state_size_], state_size_, state);
                kept.traces.push_back(children.traces[child]);
            }
        }
    });
    return by_letter;
}

void DominantPoints::note_solution() {
    if (std::ssize(widths_) <= target_) return;
    for (std::size_t index = 0; index < width(); ++index)
        if (patterns_.are_all_contained(layer_.states.data() + index * state_size_ + count_)) {
            longest_ = traces_.matches(layer_.traces[index]);
            return;
        }
}

} // namespace core::lcs
