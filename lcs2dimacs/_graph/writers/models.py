"""The independent-set model, for ILP solvers: variable x_v says whether vertex v is chosen."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from lcs2dimacs._core import CliqueCover, Side
from lcs2dimacs._graph.flow import Row, flow_rows
from lcs2dimacs._graph.writers.base import Writer
from lcs2dimacs._solving.encoding import Integers

# Up to here the cliques are found within a second or so, and with them the exact size.
_MOST_QUICK_VERTICES = 2500
# Keeps lines under the 255 characters that every LP reader takes.
_TERMS_PER_LINE = 16
_LINKS_PER_LINE = 10  # whose names are longer


class _Model(Writer):
    conflict_by_default = conflicts_only = has_objective = True

    @abstractmethod
    def with_cliques(self) -> Iterator[bytes]: ...

    @abstractmethod
    def with_pairs(self) -> Iterator[bytes]: ...

    @abstractmethod
    def with_flow(self) -> Iterator[bytes]: ...

    @abstractmethod
    def size_with_pairs(self) -> int: ...

    @cached_property
    def cliques(self) -> list[Integers]:
        """Sets of mutually conflicting vertices, numbered from 1, that cover every conflict."""
        cover = CliqueCover(self.graph._rows)
        cliques = []
        while len(clique := cover.next()):
            cliques.append(clique + 1)
        return cliques

    @cached_property
    def flow(self) -> list[Row]:
        return flow_rows(self.graph)

    @property
    def size_is_exact(self) -> bool:
        if self.model.lp == "pairs":
            return super().size_is_exact
        return self.model.lp == "flow" or self.graph.vertices <= _MOST_QUICK_VERTICES

    def row_count(self) -> int:
        if self.model.lp == "pairs":
            return self.edge_count()
        return len(self.flow if self.model.lp == "flow" else self.cliques)

    def variable_count(self) -> int:
        if self.model.lp != "flow":
            return self.graph.vertices
        return len({name for row in self.flow for name in row.added})  # each is added somewhere

    def require_memory(self) -> None:
        if self.model.lp == "cliques":
            self.graph._require_memory(self.graph.vertices**2 // 2, "finding the rows of its model")

    def chunks(self) -> Iterator[bytes]:
        ways = {"cliques": self.with_cliques, "pairs": self.with_pairs, "flow": self.with_flow}
        return ways[self.model.lp]()

    def size(self) -> int:
        if self.model.lp == "pairs":
            return self.size_with_pairs()
        if self.size_is_exact:
            return sum(map(len, self.chunks()))
        return self.size_with_pairs() // 4  # on the large side of what the benchmark sets give


def _terms(vertices: Iterable[int], joint: str) -> bytes:
    return _joined([f"x_{vertex}" for vertex in vertices], joint, _TERMS_PER_LINE)


def _joined(names: list[str], joint: str, per_line: int = _LINKS_PER_LINE) -> bytes:
    starts = range(0, len(names), per_line)
    lines = (joint.join(names[start : start + per_line]) for start in starts)
    return f"\n{joint}".join(lines).encode()


class Lp(_Model):
    name = "lp"
    extensions = (".lp",)
    _PAIR = (b" x_%d + x_", b" <= 1\n")

    def _around(self, rows: Iterable[bytes]) -> Iterator[bytes]:
        vertices = range(1, self.graph.vertices + 1)
        total = b"- " + _terms(vertices, " - ") if self.model.minimize else _terms(vertices, " + ")
        names = _terms(vertices, " ")
        # GLPK rejects a model without a variable, or without a row.
        if not vertices:
            total, rows, names = b"0 none", [b" none <= 0\n"], b"none"
        elif self.model.lp != "flow" and self.graph._is_one_clique:
            rows = [b" x_1 <= 1\n"]
        sense = b"Minimize" if self.model.minimize else b"Maximize"
        yield self.comments("\\") + b"%s\n length: %s\nSubject To\n" % (sense, total)
        yield from rows
        yield b"Binary\n %s\nEnd\n" % names

    def with_cliques(self) -> Iterator[bytes]:
        return self._around(b" %s <= 1\n" % _terms(row.tolist(), " + ") for row in self.cliques)

    def with_pairs(self) -> Iterator[bytes]:
        return self._around(self.edge_lines(*self._PAIR))

    def with_flow(self) -> Iterator[bytes]:
        def line(added: list[str], subtracted: list[str], limit: int) -> bytes:
            less = b"\n - " + _joined(subtracted, " - ") if subtracted else b""
            return b" %s%s <= %d\n" % (_joined(added, " + "), less, limit)

        return self._around(line(*row) for row in self.flow)

    def size_with_pairs(self) -> int:
        return sum(map(len, self._around(()))) + self.edge_lines_size(*self._PAIR)


class Mps(_Model):
    """Free MPS, which lists the matrix column by column."""

    name = "mps"
    extensions = (".mps",)
    _PAIR_ROW = (b" L r%d_", b"\n")
    _PAIR_LIMIT = (b" RHS r%d_", b" 1\n")

    def warnings(self) -> list[str]:
        sense = (
            "this MPS file maximises by OBJSENSE. CBC ignores that and reports an optimum of 0, "
            "and GLPK rejects it; --minimize writes the negated sum, which both solve"
        )
        return super().warnings() + [sense] * (not self.model.minimize)

    def _around(
        self,
        rows: Iterable[bytes],
        columns: Iterable[bytes],
        limits: Iterable[bytes],
        continuous: Iterable[bytes] = (),
    ) -> Iterator[bytes]:
        """`columns` has the entries of each vertex, and `continuous` those of other variables."""
        sense, weight = (b"", -1) if self.model.minimize else (b"OBJSENSE\n MAX\n", 1)
        yield self.comments("*") + b"NAME lcs2dimacs\n%sROWS\n N length\n" % sense
        yield from rows
        yield b"COLUMNS\n"
        for vertex, column in enumerate(columns, 1):
            yield b" x_%d length %d\n" % (vertex, weight) + column
        yield from continuous
        yield b"RHS\n"
        yield from limits
        yield b"BOUNDS\n"
        yield from (b" BV BOUND x_%d\n" % vertex for vertex in range(1, self.graph.vertices + 1))
        yield b"ENDATA\n"

    def with_cliques(self) -> Iterator[bytes]:
        numbers = range(1, len(self.cliques) + 1)
        members = np.concatenate([np.empty(0, dtype=np.int32), *self.cliques])
        rows = np.repeat(np.array(numbers, dtype=np.int32), [len(row) for row in self.cliques])
        ends = np.cumsum(np.bincount(members, minlength=self.graph.vertices + 1))
        rows_of = np.split(rows[np.argsort(members, kind="stable")], ends)[1:-1]
        columns = (
            b"".join(b" x_%d r%d 1\n" % (vertex, row) for row in vertex_rows.tolist())
            for vertex, vertex_rows in enumerate(rows_of, 1)
        )
        return self._around(
            (b" L r%d\n" % row for row in numbers),
            columns,
            (b" RHS r%d 1\n" % row for row in numbers),
        )

    def with_pairs(self) -> Iterator[bytes]:
        row = self.graph._rows.format_row
        columns = (
            row(vertex - 1, True, Side.earlier, b" x_%d r" % vertex, b"_%d 1\n" % vertex)
            + row(vertex - 1, True, Side.later, b" x_%d r%d_" % (vertex, vertex), b" 1\n")
            for vertex in range(1, self.graph.vertices + 1)
        )
        return self._around(
            self.edge_lines(*self._PAIR_ROW), columns, self.edge_lines(*self._PAIR_LIMIT)
        )

    def with_flow(self) -> Iterator[bytes]:
        entries = {f"x_{vertex}": bytearray() for vertex in range(1, self.graph.vertices + 1)}
        for number, row in enumerate(self.flow, 1):
            for names, sign in ((row.added, 1), (row.subtracted, -1)):
                for name in names:
                    entries.setdefault(name, bytearray()).extend(
                        f" {name} r{number} {sign}\n".encode()
                    )
        columns, count = list(map(bytes, entries.values())), self.graph.vertices
        return self._around(
            (b" L r%d\n" % number for number in range(1, len(self.flow) + 1)),
            columns[:count],
            (b" RHS r%d 1\n" % number for number, row in enumerate(self.flow, 1) if row.limit),
            columns[count:],
        )

    def size_with_pairs(self) -> int:
        frame = sum(map(len, self._around((), [b""] * self.graph.vertices, ())))
        # Each conflict has two entries, and each names the row's two vertices and its own.
        entries = 2 * self.edge_count(quick=True) * len(b" x_ r_ 1\n") + 3 * self.digits_in_edges()
        rows = self.edge_lines_size(*self._PAIR_ROW) + self.edge_lines_size(*self._PAIR_LIMIT)
        return frame + entries + rows
