// The module lcs2dimacs._core. Its stub, _core.pyi, documents it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "all_pairs.hpp"
#include "graph/clique_cover.hpp"
#include "graph/letter_classes.hpp"
#include "graph/paper_reduction.hpp"
#include "lcs/exact/dominant_points.hpp"
#include "orientations/search.hpp"
#include "proofs/checker_pool.hpp"
#include "proofs/proof_log.hpp"
#include "python/letters.hpp"
#include "python/ranking.hpp"
#include "python/solutions.hpp"

namespace nb = nanobind;
using namespace core;

namespace {

using Integers = nb::ndarray<const int, nb::c_contig, nb::device::cpu>;
template <class Value>
using Matrix = nb::ndarray<Value, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Output = nb::ndarray<nb::numpy, int>;

using Handles = std::vector<nb::handle>;

std::vector<std::vector<int>> vectors_of(const std::vector<nb::bytes>& arrays) {
    std::vector<std::vector<int>> vectors;
    for (const nb::bytes& array : arrays) {
        const std::span<const int> numbers = python::numbers_of(array);
        vectors.emplace_back(numbers.begin(), numbers.end());
    }
    return vectors;
}

void make_input(Input* self, const std::array<Handles, 4>& groups,
                const std::vector<nb::bytes>& arcs, const std::vector<nb::bytes>& gaps) {
    Handles all;
    for (const Handles& group : groups) all.insert(all.end(), group.begin(), group.end());
    std::vector<Sequence> numbered = python::numbered(all), by_group[4];
    auto next = numbered.begin();
    for (int group = 0; group < 4; ++group)
        while (by_group[group].size() < groups[group].size())
            by_group[group].push_back(std::move(*next++));
    auto& [sequences, other_strands, contained, avoided] = by_group;
    new (self)
        Input{std::move(sequences), vectors_of(arcs), {contained, avoided, vectors_of(gaps)}};
    for (Sequence& strand : other_strands) self->allowed.push_back({std::move(strand)});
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

template <class Call> auto without_gil(const Call& call) {
    const nb::gil_scoped_release released;
    return call();
}

// Loops that hold the GIL call this, so that Ctrl-C ends them.
void heed_signals() {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

void bind_searches(nb::module_& module) {
    nb::enum_<Effort>(module, "Effort")
        .value("heuristic", Effort::heuristic)
        .value("reduce", Effort::reduce)
        .value("solve", Effort::solve);
    nb::class_<Settings>(module, "Settings")
        .def(nb::init<Effort, int, std::uint64_t, std::size_t, bool, bool>())
        .def_rw("journal", &Settings::journal);
    nb::class_<SharedState>(module, "SharedState")
        .def(nb::init<int, int>())
        .def_prop_ro("length", &SharedState::length)
        .def_prop_ro("bound", &SharedState::bound)
        .def_prop_ro("nodes", &SharedState::nodes)
        .def_prop_ro("work", &SharedState::work)
        .def_prop_ro("seconds_since_best", &SharedState::seconds_since_best)
        .def("best",
             [](const SharedState& self) {
                 return python::as_lists(python::positions_from_1(self.best()), self.sequences());
             })
        .def("best_runs",
             [](const SharedState& self) { return python::bytes_of(self.best_runs()); })
        .def("look_past", &SharedState::look_past)
        .def("tighten", &SharedState::tighten)
        .def("stop", &SharedState::stop)
        .def("resume", &SharedState::resume);
}

void bind_variants(nb::module_& module) {
    nb::class_<Input>(module, "Input")
        .def("__init__", make_input)
        .def("allow_orientations", [](Input& self, bool is_ring,
                                      const std::vector<std::pair<int, int>>& likely) {
            self.allowed.resize(likely.size());
            for (auto allowed = self.allowed.begin(); const auto& [strand, start] : likely)
                *allowed = {std::move(allowed->other_strand), is_ring, strand, start}, ++allowed;
        });
    nb::class_<Variant>(module, "Variant")
        .def("first_bound",
             [](const Variant& self, const Input& input) {
                 return input.allowed.empty() ? self.first_bound(input)
                                              : orientations::first_bound(self, input);
             })
        .def("search",
             [](const Variant& self, const Input& input, Settings settings, SharedState& shared) {
                 return kept_by(settings, without_gil([&]() -> std::optional<std::vector<Match>> {
                                    if (input.allowed.empty())
                                        return self.search(input, settings, shared);
                                    orientations::search(self, input, settings, shared);
                                    return std::nullopt;
                                }));
             })
        .def("adjacency", [](const Variant& self, const Input& input, const Integers& matches) {
            const Coordinates at =
                coordinates_of({matches.data(), matches.size()}, int(matches.shape(1)));
            return Adjacency(at, self.conflict_rule(input, at), heed_signals);
        });
    module.def("dominant_points",
               [](const Input& input, const Settings& settings, const SharedState& shared) {
                   lcs::DominantPoints search(input.sequences, input.constraints, shared.target(),
                                              double(settings.memory), settings.threads, shared);
                   while (!search.has_ended()) search.advance();
                   return std::pair(search.longest().size(), search.bound());
               });
    module.attr("lcs") = nb::cast(&lcs::variant(), nb::rv_policy::reference);
    module.attr("rflcs") = nb::cast(&rflcs::variant(), nb::rv_policy::reference);
    module.attr("lapcs") = nb::cast(&lapcs::variant(), nb::rv_policy::reference);
}

std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::list taken_from(proofs::Journal& journal, const SharedState& shared) {
    journal.add_solution(0, shared);
    nb::list entries;
    for (const auto& [kind, log, number, value, bytes] : journal.take())
        entries.append(
            nb::make_tuple(int(kind), log, number, value, nb::bytes(bytes.data(), bytes.size())));
    return entries;
}

void bind_journals(nb::module_& module) {
    using proofs::Journal;
    nb::exception<proofs::CorruptCheckpoint>(module, "CorruptCheckpoint");
    nb::class_<Journal>(module, "Journal")
        .def(nb::init<int>())
        .def_prop_ro("is_filling", &Journal::is_filling)
        .def("take", taken_from)
        .def("recall",
             [](Journal& self, int kind, int log, int number, std::int64_t value,
                const nb::bytes& bytes) {
                 self.recall({proofs::Kind{kind}, log, number, value, string_of(bytes)});
             })
        .def("restore",
             [](Journal& self, SharedState& shared) { proofs::ProofLog(&self, shared).restore(); });
}

void bind_checker(nb::module_& module) {
    nb::exception<checker::Invalid>(module, "InvalidProof");
    nb::exception<proofs::OutOfMemory>(module, "OutOfMemory");
    nb::enum_<checker::Rule>(module, "CheckedRule")
        .value("repetition_free", checker::Rule::repetition_free)
        .value("arc_preserving", checker::Rule::arc_preserving);
    module.attr("most_checked_matches") = checker::most_matches;
    module.def("verify", [](checker::Rule rule, decltype(checker::Instance::letters) letters,
                            decltype(checker::Instance::arcs) arcs, std::int64_t claim,
                            const nb::callable& read, int threads, std::int64_t memory) {
        const checker::Instance instance{rule, std::move(letters), std::move(arcs)};
        const auto next_piece = [&] {
            const nb::gil_scoped_acquire held;
            heed_signals();
            return string_of(nb::cast<nb::bytes>(read()));
        };
        without_gil([&] { proofs::verify(instance, claim, next_piece, threads, memory); });
    });
}

void bind_distances(nb::module_& module) {
    nb::class_<DistanceTable>(module, "DistanceTable")
        .def(
            "__init__",
            [](DistanceTable* self, Matrix<double> distances, std::optional<Matrix<bool>> proved,
               bool is_square) {
                new (self) DistanceTable(distances.data(), proved ? proved->data() : nullptr,
                                         distances.shape(1), is_square ? 0 : distances.shape(0));
            },
            nb::arg().noconvert(), nb::arg().noconvert().none(), nb::arg(), nb::keep_alive<1, 2>(),
            nb::keep_alive<1, 3>())
        .def("enter", &DistanceTable::enter)
        .def_prop_ro("done", [](const DistanceTable& self) { return self.done.load(); })
        .def_prop_ro("unproved", [](const DistanceTable& self) { return self.unproved.load(); })
        .def_prop_ro("seconds_searching",
                     [](const DistanceTable& self) { return self.nanoseconds_searching * 1e-9; });
    module.def("distance_of", distance_of);
    module.def("measure_all_pairs", measure_all_pairs, nb::call_guard<nb::gil_scoped_release>());
}

void bind_reductions(nb::module_& module) {
    nb::enum_<LetterBound>(module, "LetterBound")
        .value("none", LetterBound::none)
        .value("occurrences", LetterBound::occurrences)
        .value("distinct", LetterBound::distinct);
    module.def("every_match", [](const Input& input) {
        return array_of(without_gil([&] { return every_match(input.sequences); }),
                        input.sequences.size());
    });
    module.def("reduce_as_paper", [](const Input& input, LetterBound bound, int length,
                                     std::size_t most, const SharedState& shared) {
        const auto reduce = [&] {
            return reduce_as_paper(input.sequences, bound, length, most, shared);
        };
        return array_of(without_gil(reduce), input.sequences.size());
    });
}

void bind_graphs(nb::module_& module) {
    nb::enum_<Side>(module, "Side")
        .value("earlier", Side::earlier)
        .value("later", Side::later)
        .value("both", Side::both);
    nb::class_<Adjacency>(module, "Adjacency")
        .def("row",
             [](Adjacency& self, int vertex, bool conflict) {
                 const auto flags = self.row(vertex, conflict);
                 return nb::bytes(flags.data(), flags.size());
             })
        .def("degrees", [](Adjacency& self) { return array_of(self.degrees()); })
        .def("format_row", [](Adjacency& self, int vertex, bool conflict, Side side, nb::bytes head,
                              nb::bytes tail) {
            const std::string_view text = self.format_row(
                vertex, conflict, side, {head.c_str(), head.size()}, {tail.c_str(), tail.size()});
            return nb::bytes(text.data(), text.size());
        });
    module.def("in_letter_classes", [](const Input& input, const Integers& pairs) {
        const Positions positions(pairs.data(), pairs.data() + pairs.size());
        return array_of(in_letter_classes(matches_of(positions), input.sequences[0]));
    });
    nb::class_<CliqueCover>(module, "CliqueCover")
        .def(nb::init<Adjacency&>())
        .def("next", [](CliqueCover& self) { return array_of(self.next()); });
}

} // namespace

NB_MODULE(_core, module) {
    module.attr("__version__") = VERSION;
    nb::set_leak_warnings(false); // a search thread may still hold objects when Python exits
    nb::exception<TooLarge>(module, "TooLarge", PyExc_OverflowError);
    python::bind_solutions(module);
    python::bind_ranking(module);
    bind_searches(module);
    bind_variants(module);
    bind_journals(module);
    bind_checker(module);
    bind_distances(module);
    bind_reductions(module);
    bind_graphs(module);
}
