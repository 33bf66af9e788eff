#include "python/ranking.hpp"

#include "base/parallel.hpp"
#include "common/wide.hpp"
#include "pairwise/query.hpp"
#include "python/letters.hpp"

namespace core::python {
namespace {

constexpr double least_threaded_cells = 1e6, least_watched_cells = 1e10;
constexpr double cells_at_once = 1e9, most_groups_at_once = 16; // for one thread

struct Hit {
    double similarity;
    int index, length;
};

// The first of `all` is the query.
struct Comparison {
    const std::vector<Letters>& all;
    const Query query;
    const double least;

    double similarity(int index, int length) const {
        const double both = double(all[0].size + all[index].size);
        return both > 0 ? 2 * length / both : 1;
    }

    // The length of the shorter sequence is a bound, which stands in if the query is not prepared.
    void measure(int first, int end, std::vector<Hit>& hits) const {
        const auto offer = [&](int index, int length) {
            if (const double score = similarity(index, length); score >= least)
                hits.push_back({score, index - 1, length});
        };
        std::vector<int> open;
        for (int index = first; index < end; ++index) {
            const int bound = int(std::min(all[0].size, all[index].size));
            if (!query.is_prepared())
                offer(index, bound);
            else if (query.is_one_word())
                offer(index, query.length_in_one_word(all[index]));
            else if (similarity(index, bound) >= least)
                open.push_back(index);
        }
        std::ranges::sort(open, {}, [&](int index) { return all[index].size; });
        for (std::size_t group = 0; group < open.size(); group += Query::lanes) {
            const std::size_t size = std::min(Query::lanes, open.size() - group);
            std::array<Letters, Query::lanes> others;
            for (std::size_t lane = 0; lane < size; ++lane) others[lane] = all[open[group + lane]];
            const auto lengths = query.lengths(others);
            for (std::size_t lane = 0; lane < size; ++lane)
                offer(open[group + lane], lengths[lane]);
        }
    }

    // Threads take a few sequences at a time. Between those, the caller's heeds Ctrl-C.
    std::vector<Hit> hits(int threads) const {
        const int count = int(all.size());
        double cells = 1;
        for (const Letters& letters : all) cells += double(all[0].size) * double(letters.size);
        const int groups =
            int(std::clamp(cells_at_once * count / cells / Query::lanes, 1.0, most_groups_at_once));
        const int at_once = groups * Query::lanes;
        std::vector<std::vector<Hit>> found(cells < least_threaded_cells ? 1 : threads);
        std::atomic<int> next = 1;
        in_parallel(int(found.size()), [&](int thread) {
            for (int first; (first = next.fetch_add(at_once)) < count;) {
                cpu::wide([&] { measure(first, std::min(first + at_once, count), found[thread]); });
                if (thread > 0 || cells < least_watched_cells) continue;
                const nanobind::gil_scoped_acquire held;
                if (PyErr_CheckSignals() == 0) continue;
                next = count;
                throw nanobind::python_error();
            }
        });
        for (const auto& thread_hits : std::span(found).subspan(1))
            found[0].insert(found[0].end(), thread_hits.begin(), thread_hits.end());
        return std::move(found[0]);
    }
};

nanobind::tuple ranked(nanobind::handle query, const nanobind::list& batch, double least,
                       std::size_t most, int threads, bool are_texts) {
    std::vector<nanobind::handle> given{query};
    given.reserve(batch.size() + 1);
    for (const nanobind::handle sequence : batch) given.push_back(sequence);
    const std::vector<Sequence> numbers = are_texts ? std::vector<Sequence>() : numbered(given);
    std::vector<Letters> all;
    all.reserve(given.size());
    for (const Sequence& sequence : numbers)
        all.push_back({sequence.data(), sequence.size(), sizeof(int)});
    nanobind::list best;
    for (const nanobind::handle sequence : std::span(given).subspan(all.size())) {
        if (!PyUnicode_Check(sequence.ptr())) return nanobind::make_tuple(best, nanobind::none());
        all.push_back({PyUnicode_DATA(sequence.ptr()),
                       std::size_t(PyUnicode_GET_LENGTH(sequence.ptr())),
                       int(PyUnicode_KIND(sequence.ptr()))});
    }
    const Comparison comparison{all, Query(all[0]), least};
    std::vector<Hit> hits = [&] {
        const nanobind::gil_scoped_release released;
        return comparison.hits(threads);
    }();
    const bool are_exact = comparison.query.is_prepared();
    most = are_exact ? std::min(most, hits.size()) : hits.size();
    std::ranges::partial_sort(hits, hits.begin() + most, {},
                              [](const Hit& hit) { return std::pair(-hit.similarity, hit.index); });
    for (const Hit& hit : std::span(hits).first(most))
        best.append(nanobind::make_tuple(hit.index, hit.length));
    return nanobind::make_tuple(best, are_exact);
}

} // namespace

void bind_ranking(nanobind::module_& module) { module.def("ranked", ranked); }

} // namespace core::python
