"""Stockholm alignments. Each row gets its own structure, or else the consensus."""

from collections import defaultdict

from lcs2dimacs._input.formats.brackets import arcs_of
from lcs2dimacs._input.formats.dot_bracket import project
from lcs2dimacs._input.source import Record, Source

_GAPS = ".-_~"
_CONSENSUS = ""  # no row has an empty name

_Pieces = dict[str, list[tuple[int, str]]]


def read(source: Source) -> list[Record]:
    records: list[Record] = []
    rows: _Pieces = defaultdict(list)
    structures: _Pieces = defaultdict(list)
    begun = "STOCKHOLM" not in source.text
    number = 1
    for number, line in source.lines(comments=()):
        words = line.split()
        if line.startswith("#") and "STOCKHOLM" in line:
            begun = True
        elif not begun or not words:
            continue
        elif words[:2] == ["#=GC", "SS_cons"] and len(words) == 3:
            structures[_CONSENSUS].append((number, words[2]))
        elif words[0] == "#=GR" and len(words) == 4 and words[2] == "SS":
            structures[words[1]].append((number, words[3]))
        elif line == "//":
            records += _alignment(source, rows, structures)
            rows.clear()
            structures.clear()
        elif not line.startswith("#"):
            if len(words) != 2:
                source.fail(number, "expected a name and a row of the alignment")
            rows[words[0]].append((number, words[1]))
    if rows:
        source.fail(number, "the alignment does not end in '//'; is the file cut off?")
    return records


def _alignment(source: Source, rows: _Pieces, structures: _Pieces) -> list[Record]:
    joined = {name: "".join(piece for _, piece in pieces) for name, pieces in rows.items()}
    columns = len(next(iter(joined.values()), ""))
    for name, pieces in (*rows.items(), *structures.items()):
        if (length := sum(len(piece) for _, piece in pieces)) != columns:
            source.fail(
                pieces[-1][0],
                f"{name or 'SS_cons'} has length {length}, but the first row has {columns} columns",
            )
    # Proteins mark helices and strands with letters on the same lines; those are no pairs.
    arcs = {
        name: arcs_of(source, pieces)
        for name, pieces in structures.items()
        if not _is_protein_structure("".join(piece for _, piece in pieces))
    }
    records = []
    for name, row in joined.items():
        own = arcs.get(name, arcs.get(_CONSENSUS))
        record = project(name, row, own or (), _GAPS)
        records.append(record if own is not None else Record(name, record.letters, "molecule"))
    return records


def _is_protein_structure(structure: str) -> bool:
    return structure.isupper() and set(structure) <= set("HGIEBTSCX" + _GAPS)
