#include "branch_and_bound/kernel.hpp"

#include "branch_and_bound/registers.hpp"

namespace core::branch_and_bound {
namespace {

template <class Shape> struct Loops : Registers<Shape> {
    using Base = Registers<Shape>;
    using Base::all_or_none, Base::at_least, Base::both, Base::difference, Base::equal,
        Base::except, Base::larger, Base::larger_among, Base::only, Base::pack, Base::repeat,
        Base::select, Base::sum, Base::unpack;
    using typename Base::Value;
    using Scores = typename Shape::Scores;

    static constexpr LaneMask every_lane = ~LaneMask{0} >> (32 - Shape::lanes);

    static Value& at(const Scores* table, std::uint64_t offset) {
        return *reinterpret_cast<Value*>(reinterpret_cast<std::uintptr_t>(table) + offset);
    }

    // The heaviest chain strictly before a cell's match, from that of the cell before it.
    static Value before(const Scores* scores, const Cell& cell, const Value& previous) {
        Value value = at(scores, cell.before[0]);
        for (int link = 1; link < Cell::links; ++link)
            value = larger(value, at(scores, cell.before[link]));
        return larger_among(all_or_none(cell.continues), value, previous);
    }

    // What one cell hands to the next in its row stays in registers, since a value that has
    // just been stored is slow to load.
    static void score(const ChainTables<Shape>& shared) {
        const ChainTables<Shape> tables = shared; // a copy, which no store can change
        Value earlier = repeat(0), best = at(tables.scores, 0) = earlier;
        Scores* score = tables.scores;
        LaneMask* gains = tables.gains;
        for (auto cell = tables.cells + 1; cell < tables.cells + tables.cell_count; ++cell) {
            earlier = before(tables.scores, *cell, earlier);
            const Value without =
                larger_among(all_or_none(cell->continues),
                             larger(earlier, at(tables.scores, cell->above)), best);
            // A match that is dead in a lane is skipped there.
            const Value with =
                only(unpack(cell->live), sum(earlier, at(tables.weights, cell->weight)));
            at(++score, 0) = best = larger(with, without);
            *++gains = every_lane & ~pack(equal(best, without));
        }
    }

    // Any earlier match that gained the wanted score goes on the chain, so no link is needed.
    static int trace(const ChainTables<Shape>& shared, Visit* visits) {
        Visit* next = visits;
        const ChainTables<Shape> tables = shared;
        Value wanted = at(tables.scores + tables.cell_count - 1, 0), limit = repeat(~0u);
        for (long index = 0; index < tables.traceback_cell_count; ++index) {
            const TracebackCell point = tables.traceback_cells[index];
            const Value column = repeat(point.column);
            const auto on = both(except(unpack(tables.gains[point.cell]), at_least(column, limit)),
                                 equal(at(tables.scores + point.cell, 0), wanted));
            if constexpr (Shape::lanes == 1)
                if (!on) continue;
            wanted = difference(wanted, only(on, at(tables.weights, point.weight)));
            limit = select(on, column, limit);
            *next = {int(index), pack(on)};
            next += pack(on) != 0;
        }
        return int(next - visits);
    }

    // The mirror image of `score` finds the heaviest chain after each cell's rectangle.
    static void weigh_through(const ChainTables<Shape>& shared, Scores* through) {
        const ChainTables<Shape> tables = shared;
        const auto raise = [&](Offset link, const Value& value) {
            at(through, link) = larger(at(through, link), value);
        };
        Value after = repeat(0), onwards = after;
        auto continued = all_or_none(0);
        for (long index = tables.cell_count - 1; index > 0; --index) {
            const Cell& cell = tables.cells[index];
            after = larger_among(continued, at(through + index, 0), after);
            const Value with = at(through + index, 0) =
                select(unpack(cell.live), sum(after, at(tables.weights, cell.weight)), after);
            onwards = larger_among(continued, with, onwards);
            for (const Offset link : cell.before) raise(link, onwards);
            raise(cell.above, after);
            continued = all_or_none(cell.continues);
        }
        Value earlier = repeat(0);
        for (long index = 1; index < tables.cell_count; ++index) {
            earlier = before(tables.scores, tables.cells[index], earlier);
            at(through + index, 0) = sum(earlier, at(through + index, 0));
        }
    }

    static void count(const Visit* visits, int visit_count, const int* places, Scores* counts) {
        const Value one = repeat(Shape::lanes == 1 ? 1 : 0x1'0001);
        for (const Visit* visit = visits; visit < visits + visit_count; ++visit) {
            Value& total = at(counts + places[visit->traceback_cell], 0);
            total = sum(total, only(unpack(visit->lanes), one));
        }
    }

    static void filter(const Scores* through, const int* cells, const Scores& least, int count,
                       LaneMask* masks) {
        for (int index = 0; index < count; ++index)
            masks[index] &= pack(at_least(at(through + cells[index], 0), at(&least, 0)));
    }

    static constexpr ChainKernel<Shape> kernel{score, trace, count, weigh_through, filter};
};

static_assert(compared_at_once <= staircase_margin);

int staircase(const int* values, int begin, int end, int* listed) {
    int count = 0;
    for (int highest = 0; end > begin;) {
        end -= compared_at_once;
        const unsigned higher = above(values + end, highest);
        if (!higher) continue;
        end += 31 - __builtin_clz(higher);
        listed[count] = highest = values[end];
        count += end >= begin;
    }
    return count;
}

} // namespace

// The build names each copy.
const Kernels KERNELS{Loops<Single>::kernel, Loops<Wide>::kernel, staircase};

} // namespace core::branch_and_bound
