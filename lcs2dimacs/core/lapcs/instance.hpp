// Two arc-annotated sequences.
#pragma once

#include "base/arcs.hpp"

namespace core::lapcs {

struct Instance {
    Instance(Sequence first, Sequence second, const std::vector<int>& first_arcs,
             const std::vector<int>& second_arcs)
        : rows(std::move(first)), columns(std::move(second)),
          row_arcs(first_arcs, int(rows.size())), column_arcs(second_arcs, int(columns.size())) {}

    Sequence rows, columns;
    Arcs row_arcs, column_arcs;
};

} // namespace core::lapcs
