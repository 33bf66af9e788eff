#include "python/solutions.hpp"

#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <charconv>
#include <string>

#include "python/run_check.hpp"

namespace core::python {
namespace {

namespace nb = nanobind;

Positions shifted(Positions positions, int amount) {
    for (int& position : positions) position += amount;
    return positions;
}

// The collector would otherwise walk a million new lists again and again, for most of the time.
struct CollectorPause {
    const bool was_on = PyGC_Disable();
    ~CollectorPause() {
        if (was_on) PyGC_Enable();
    }
};

nb::str as_text(const nb::bytes& positions, int sequences, const char* within,
                const char* between) {
    std::string text;
    char digits[16];
    for (std::size_t index = 0; const int position : numbers_of(positions)) {
        if (index > 0) text += index % sequences ? within : between;
        text.append(digits, std::to_chars(digits, std::end(digits), position).ptr);
        ++index;
    }
    return nb::str(text.data(), text.size());
}

} // namespace

nb::list as_lists(const nb::bytes& positions, int sequences) {
    const std::span<const int> numbers = numbers_of(positions);
    const CollectorPause pause;
    nb::list matches;
    for (auto next = numbers.begin(); next != numbers.end();) {
        const nb::object match = nb::steal(PyList_New(sequences));
        if (!match) throw nb::python_error();
        for (int side = 0; side < sequences; ++side)
            PyList_SET_ITEM(match.ptr(), side, nb::int_(*next++).release().ptr());
        matches.append(match);
    }
    return matches;
}

nb::bytes positions_from_1(Positions positions) {
    return bytes_of(shifted(std::move(positions), 1));
}

void bind_solutions(nb::module_& module) {
    module.def("runs_of", [](const nb::bytes& positions, int sequences) {
        const std::span<const int> numbers = numbers_of(positions);
        return bytes_of(packed(shifted({numbers.begin(), numbers.end()}, -1), sequences));
    });
    module.def("positions_of", [](const nb::bytes& runs, int sequences, int first, int end) {
        return positions_from_1(expanded(numbers_of(runs), sequences, first, end));
    });
    module.def("length_of", [](const nb::bytes& runs, int sequences) {
        return length_of(numbers_of(runs), sequences);
    });
    module.def("as_lists", as_lists);
    module.def("as_text", as_text);
    module.def("course_of", [](const nb::bytes& runs, int sequences, int side) {
        return course_of(numbers_of(runs), sequences, side);
    });
    module.def("turned", [](const nb::bytes& runs, int sequences, const std::vector<Turn>& turns) {
        return bytes_of(turned(numbers_of(runs), sequences, turns));
    });
    module.def("common_letters", [](const nb::tuple& sequences, const nb::bytes& runs) {
        return common_letters(sequences, numbers_of(runs));
    });
}

} // namespace core::python
