#include "python/run_check.hpp"

#include <algorithm>
#include <string>

namespace core::python {
namespace {

// The bytes of each letter of a string; 0 for any other sequence.
std::size_t letter_bytes(nanobind::handle sequence) {
    return PyUnicode_Check(sequence.ptr()) ? PyUnicode_KIND(sequence.ptr()) : 0;
}

const char* bytes_of(nanobind::handle text) {
    return static_cast<const char*>(PyUnicode_DATA(text.ptr()));
}

// Whether the runs ascend within one sequence.
bool ascend(std::span<const int> runs, std::size_t stride, std::size_t side, std::int64_t size) {
    std::int64_t end = 0;
    for (std::size_t run = 0; run < runs.size(); run += stride) {
        if (runs[run] < 1 || runs[run + 1 + side] < end) return false;
        end = std::int64_t{runs[run + 1 + side]} + runs[run];
    }
    return end <= size;
}

std::string spelled_bytes(nanobind::handle text, std::span<const int> runs, std::size_t stride,
                          std::size_t side) {
    const std::size_t each = letter_bytes(text);
    std::string letters;
    letters.reserve(each * nanobind::len(text));
    for (std::size_t run = 0; run < runs.size(); run += stride)
        letters.append(bytes_of(text) + each * runs[run + 1 + side], each * runs[run]);
    return letters;
}

nanobind::list spelled_list(nanobind::handle sequence, std::span<const int> runs,
                            std::size_t stride, std::size_t side) {
    nanobind::list letters;
    for (std::size_t run = 0; run < runs.size(); run += stride)
        for (int step = 0; step < runs[run]; ++step)
            letters.append(sequence[runs[run + 1 + side] + step]);
    return letters;
}

} // namespace

nanobind::object common_letters(const nanobind::tuple& sequences, std::span<const int> runs) {
    const std::size_t count = sequences.size(), stride = 1 + count;
    if (runs.size() % stride) return nanobind::none();
    const std::size_t each = letter_bytes(sequences[0]);
    bool are_alike = each > 0;
    for (std::size_t side = 0; side < count; ++side) {
        if (!ascend(runs, stride, side, nanobind::len(nanobind::handle(sequences[side]))))
            return nanobind::none();
        are_alike &= letter_bytes(sequences[side]) == each;
    }
    if (are_alike) {
        const std::string letters = spelled_bytes(sequences[0], runs, stride, 0);
        for (std::size_t side = 1; side < count; ++side)
            if (spelled_bytes(sequences[side], runs, stride, side) != letters)
                return nanobind::none();
        return nanobind::steal(
            PyUnicode_FromKindAndData(int(each), letters.data(), letters.size() / each));
    }
    const nanobind::list letters = spelled_list(sequences[0], runs, stride, 0);
    for (std::size_t side = 1; side < count; ++side)
        if (spelled_list(sequences[side], runs, stride, side).not_equal(letters))
            return nanobind::none();
    return each ? nanobind::str("").attr("join")(letters) : nanobind::object(letters);
}

std::tuple<int, int, int, int> course_of(std::span<const int> runs, int sequences, int side) {
    const int first = runs[1 + side] + 1;
    int rises = 0, least = first, greatest = first, last = first;
    for (std::size_t run = 0; run < runs.size(); run += 1 + sequences) {
        const int begin = runs[run + 1 + side] + 1;
        rises += (begin > last) + runs[run] - 1;
        last = begin + runs[run] - 1;
        least = std::min(least, begin), greatest = std::max(greatest, last);
    }
    return {rises, first, least, greatest};
}

std::vector<int> turned(std::span<const int> runs, int sequences, const std::vector<Turn>& turns) {
    std::vector<int> result, ranks(turns.size());
    for (std::size_t run = 0; run < runs.size(); run += 1 + sequences)
        for (int step = 0; step < runs[run]; ++step) {
            const int* const last =
                result.data() + result.size() - (result.empty() ? 0 : 1 + ranks.size());
            bool continues = !result.empty();
            for (int index = 0; const auto& [side, start, is_reversed, length] : turns) {
                const int past_start = runs[run + 1 + side] + step - (start - 1);
                const int rank = is_reversed ? -past_start : past_start;
                ranks[index] = rank < 0 ? rank + length : rank;
                continues = continues && ranks[index] == last[1 + index] + last[0];
                ++index;
            }
            if (!continues) {
                result.push_back(0);
                result.insert(result.end(), ranks.begin(), ranks.end());
            }
            ++result[result.size() - 1 - ranks.size()];
        }
    return result;
}

} // namespace core::python
