// The module lcs2dimacs._core. Its stub, _core.pyi, documents it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "graph/clique_cover.hpp"
#include "graph/paper_reduction.hpp"
#include "graph/rules.hpp"
#include "lapcs/search.hpp"
#include "lcs/search.hpp"
#include "rflcs/search.hpp"

namespace nb = nanobind;
using namespace core;

namespace {

using Input = nb::ndarray<const int, nb::c_contig, nb::device::cpu>;
using Inputs = std::vector<Input>;
using Output = nb::ndarray<nb::numpy, int>;

std::vector<std::vector<int>> vectors_of(const Inputs& arrays) {
    std::vector<std::vector<int>> vectors;
    for (const Input& array : arrays)
        vectors.emplace_back(array.data(), array.data() + array.size());
    return vectors;
}

// A table of `columns` columns, or a plain list if that is 0.
Output array_of(std::vector<int> values, std::size_t columns = 0) {
    auto* owned = new std::vector<int>(std::move(values));
    owned->reserve(1); // NumPy wants an address even for no entries
    const nb::capsule owner(
        owned, [](void* kept) noexcept { delete static_cast<std::vector<int>*>(kept); });
    if (columns == 0) return Output(owned->data(), {owned->size()}, owner);
    return Output(owned->data(), {owned->size() / columns, columns}, owner);
}

// Only a reduction has a use for the matches, and making an array would import NumPy.
std::optional<Output> kept_by(const Settings& settings,
                              const std::optional<std::vector<Match>>& matches) {
    if (!matches || settings.effort != Effort::reduce) return std::nullopt;
    return array_of(positions_of(*matches), 2);
}

std::vector<std::vector<int>> solution_of(const Progress& progress) {
    std::vector<std::vector<int>> matches;
    for (const int position : progress.best()) {
        if (matches.empty() || std::ssize(matches.back()) == progress.sequences())
            matches.emplace_back();
        matches.back().push_back(position + 1);
    }
    return matches;
}

Coordinates coordinates_in(const Input& matches) {
    return coordinates_of({matches.data(), matches.size()}, int(matches.shape(1)));
}

template <class Call> auto without_gil(const Call& call) {
    const nb::gil_scoped_release released;
    return call();
}

void bind_searches(nb::module_& module) {
    nb::enum_<Effort>(module, "Effort")
        .value("heuristic", Effort::heuristic)
        .value("reduce", Effort::reduce)
        .value("solve", Effort::solve);
    nb::class_<Settings>(module, "Settings")
        .def(nb::init<Effort, int, std::uint64_t, std::size_t, bool, bool>());
    nb::class_<Progress>(module, "Progress")
        .def(nb::init<int, int>())
        .def_prop_ro("length", &Progress::length)
        .def_prop_ro("bound", &Progress::bound)
        .def_prop_ro("nodes", &Progress::nodes)
        .def_prop_ro("seconds_since_best", &Progress::seconds_since_best)
        .def("best", solution_of)
        .def("tighten", &Progress::tighten)
        .def("stop", &Progress::stop)
        .def("resume", &Progress::resume);

    module.def("lcs_search", [](const Inputs& sequences, Settings settings, Progress& progress) {
        const auto strings = vectors_of(sequences);
        without_gil([&] { lcs::search(strings, settings, progress); });
    });
    module.def("rflcs_search", [](const Inputs& sequences, Settings settings, Progress& progress) {
        const auto strings = vectors_of(sequences);
        return kept_by(settings, without_gil([&] {
                           return rflcs::search({strings[0], strings[1], strings[0]}, settings,
                                                progress);
                       }));
    });
    module.def("lapcs_search", [](const Inputs& sequences, const Inputs& arcs, Settings settings,
                                  Progress& progress) {
        const auto strings = vectors_of(sequences), ends = vectors_of(arcs);
        const lapcs::Instance instance(strings[0], strings[1], ends[0], ends[1]);
        return kept_by(settings,
                       without_gil([&] { return lapcs::search(instance, settings, progress); }));
    });
}

void bind_reductions(nb::module_& module) {
    nb::enum_<LetterBound>(module, "LetterBound")
        .value("none", LetterBound::none)
        .value("occurrences", LetterBound::occurrences)
        .value("distinct", LetterBound::distinct);
    module.def("every_match", [](const Inputs& sequences) {
        const auto strings = vectors_of(sequences);
        return array_of(without_gil([&] { return every_match(strings); }), strings.size());
    });
    module.def("reduce_as_paper", [](const Inputs& sequences, LetterBound bound, int length,
                                     std::size_t most, const Progress& progress) {
        const auto strings = vectors_of(sequences);
        return array_of(
            without_gil([&] { return reduce_as_paper(strings, bound, length, most, progress); }),
            strings.size());
    });
}

void bind_graphs(nb::module_& module) {
    nb::enum_<Side>(module, "Side")
        .value("earlier", Side::earlier)
        .value("later", Side::later)
        .value("both", Side::both);
    nb::class_<Graph>(module, "Graph")
        .def("row",
             [](Graph& self, int vertex, bool conflict) {
                 const auto flags = self.row(vertex, conflict);
                 return nb::bytes(flags.data(), flags.size());
             })
        .def("degrees", [](Graph& self) { return array_of(self.degrees()); })
        .def("format_row",
             [](Graph& self, int vertex, bool conflict, Side side, nb::bytes head, nb::bytes tail) {
                 const std::string_view text =
                     self.format_row(vertex, conflict, side, {head.c_str(), head.size()},
                                     {tail.c_str(), tail.size()});
                 return nb::bytes(text.data(), text.size());
             });
    nb::class_<CliqueCover>(module, "CliqueCover")
        .def(nb::init<Graph&>())
        .def("next", [](CliqueCover& self) { return array_of(self.next()); });

    module.def("lcs_graph",
               [](const Input& matches) { return Graph(coordinates_in(matches), nullptr); });
    module.def("rflcs_graph", [](const Input& matches, const Inputs& sequences) {
        const Coordinates at = coordinates_in(matches);
        return Graph(at, std::make_unique<SameLetterRule>(at, vectors_of(sequences)[0]));
    });
    module.def(
        "lapcs_graph", [](const Input& matches, const Inputs& sequences, const Inputs& arcs) {
            const Coordinates at = coordinates_in(matches);
            const auto ends = vectors_of(arcs);
            return Graph(at, std::make_unique<ArcRule>(at, Arcs(ends[0], int(sequences[0].size())),
                                                       Arcs(ends[1], int(sequences[1].size()))));
        });
}

} // namespace

NB_MODULE(_core, module) {
    module.attr("__version__") = VERSION;
    nb::set_leak_warnings(false); // a search thread may still hold objects when Python exits
    nb::exception<TooLarge>(module, "TooLarge", PyExc_OverflowError);
    bind_searches(module);
    bind_reductions(module);
    bind_graphs(module);
}
