#include "lcs/constraints/gaps.hpp"

#include <bit>
#include <cmath>
#include <set>

#include "common/bits.hpp"
#include "common/wide.hpp"

namespace core::lcs {
namespace {

using Word = Gaps::Word;
constexpr int word_bits = Gaps::word_bits;
constexpr std::size_t most_reaches = 64; // with more, a scan of all bits is quicker
constexpr double words_per_work = 6;
constexpr double work_after_stop = 5e7;

} // namespace

Gaps::Gaps(const std::vector<Sequence>& strings, const std::vector<std::vector<int>>& limits) {
    std::set<int> distances;
    int letters = 1;
    for (std::size_t string = 0; string < strings.size(); ++string) {
        letters = std::max(letters, alphabet_size(strings[string]));
        for (const int limit : limits[string])
            distances.insert(std::min(limit, int(strings[string].size())) + 1);
    }
    const int room = distances.empty() ? 1 : *distances.rbegin() / word_bits + 1;
    for (const Sequence& string : strings) {
        first_words_.push_back(room + (end_words_.empty() ? 0 : end_words_.back()));
        end_words_.push_back(first_words_.back() +
                             (int(string.size()) + word_bits - 1) / word_bits);
    }
    if (end_words_.back() > INT32_MAX / word_bits) throw std::bad_alloc();
    all_.resize(end_words_.back());
    distances_.resize(all_.size() * word_bits);
    digits_.assign(std::bit_width(unsigned(letters - 1)), all_);
    if (distances.size() <= most_reaches)
        for (const int distance : distances) reaches_.push_back({distance, all_});
    for (std::size_t string = 0; string < strings.size(); ++string)
        for (int length = int(strings[string].size()), at = 0; at < length; ++at) {
            const int bit = first_words_[string] * word_bits + at;
            const int distance = distances_[bit] = std::min(limits[string][at], length) + 1;
            bits::insert(all_.data(), bit);
            for (std::size_t digit = 0; digit < digits_.size(); ++digit)
                if (strings[string][at] >> digit & 1) bits::insert(digits_[digit].data(), bit);
            if (reaches_.empty()) continue;
            const auto found_reach =
                std::ranges::lower_bound(reaches_, distance, {}, &Reach::distance);
            bits::insert(found_reach->positions.data(), bit);
        }
}

double Gaps::work_of_step() const {
    if (reaches_.empty()) return double(distances_.size());
    const double passes =
        double(digits_.size() + 2 * reaches_.size()) + 4 + std::log2(reaches_.front().distance);
    return passes * words() / words_per_work;
}

void Gaps::match(const Word* open, int letter, Word* matched) const {
    const int count = words();
    std::copy_n(open, count, matched);
    for (const std::vector<Word>& digit : digits_) {
        const Word flip = letter & 1 ? 0 : ~Word{0}, *const digit_words = digit.data();
        for (int word = 0; word < count; ++word) matched[word] &= digit_words[word] ^ flip;
        letter >>= 1;
    }
}

// A set that holds all within some distance after a match, joined with a shifted copy, holds all
// within up to twice that. The words before the first string stay 0.
void Gaps::open_by_shifts(Word* near, Word* spare, Word* open) const {
    const int first = first_words_[0], count = words();
    const auto shift = [&](int distance, Word unshifted) {
        const int whole = distance / word_bits, part = distance % word_bits;
        const Word* __restrict const from = near;
        Word* __restrict const to = spare;
        for (int word = first; word < count; ++word)
            to[word] = (from[word] & unshifted) | from[word - whole] << part |
                       from[word - whole - 1] >> 1 >> (word_bits - 1 - part);
        std::swap(near, spare);
    };
    shift(1, 0);
    for (int covered = 1; const auto& [distance, positions] : reaches_) {
        for (int more; (more = std::min(covered, distance - covered)) > 0; covered += more)
            shift(more, ~Word{0});
        const Word* const position_words = positions.data();
        for (int word = first; word < count; ++word)
            open[word] |= near[word] & position_words[word];
    }
}

// The room between strings is wider than any distance.
void Gaps::open_by_scan(const Word* matched, Word* open) const {
    for (int bit = first_words_[0] * word_bits, last = 0; bit < std::ssize(distances_); ++bit) {
        if (bit - last <= distances_[bit]) bits::insert(open, bit);
        if (bits::test(matched, bit)) last = bit;
    }
}

bool Gaps::advance(const Word* before, int letter, Word* after, int* passed,
                   std::vector<Word>& scratch) const {
    scratch.resize(2 * all_.size());
    Word* const matched = scratch.data();
    return cpu::wide([&] {
        match(before, letter, matched);
        for (int string = 0; string < std::ssize(first_words_); ++string) {
            const std::span<const Word> matched_words = of(string, matched);
            const auto first = std::ranges::find_if(matched_words, std::identity());
            if (first == matched_words.end()) return false;
            passed[string] =
                int(first - matched_words.begin()) * word_bits + std::countr_zero(*first) + 1;
        }
        std::fill_n(after, words(), 0);
        if (reaches_.empty())
            open_by_scan(matched, after);
        else
            open_by_shifts(matched, matched + words(), after);
        return true;
    });
}

std::size_t Gaps::few_letters() const { return 1 + std::size_t(work_after_stop / work_of_step()); }

// Only every so many sets are kept on the way out, and those between are made again.
Positions Gaps::embed(const Sequence& letters, const SharedState& shared) const {
    const int length = int(letters.size()), strings = int(first_words_.size());
    const int stride = int(std::sqrt(length)) + 1;
    std::vector<Word> scratch, matched(all_.size());
    std::vector<int> passed(strings);
    std::vector<std::vector<Word>> kept, run(stride + 1, all_);
    const auto run_from = [&](int first) {
        if (shared.stopped() && letters.size() > few_letters()) return false;
        for (int at = 0; at < std::min(stride, length - first); ++at)
            if (!advance(run[at].data(), letters[first + at], run[at + 1].data(), passed.data(),
                         scratch))
                return false;
        return true;
    };
    for (int first = 0; first < length; first += stride, run[0] = run[stride]) {
        kept.push_back(run[0]);
        if (!run_from(first)) return {};
    }
    // An open position is near enough to some match of the letter before, so to the last of them.
    Positions positions(letters.size() * strings);
    for (int index = length - 1; index >= 0; --index) {
        if (index == length - 1 || index % stride == stride - 1) {
            run[0] = kept[index / stride];
            if (!run_from(index - index % stride)) return {};
        }
        match(run[index % stride].data(), letters[index], matched.data());
        for (int string = 0; string < strings; ++string) {
            const std::span<const Word> matched_words = of(string, matched.data());
            const std::size_t slot = std::size_t(index) * strings + string;
            int position = index == length - 1 ? int(matched_words.size()) * word_bits
                                               : positions[slot + strings];
            while (!bits::test(matched_words.data(), --position)) {
            }
            positions[slot] = position;
        }
    }
    return positions;
}

} // namespace core::lcs
