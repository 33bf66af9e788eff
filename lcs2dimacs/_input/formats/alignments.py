"""Alignments that Biopython reads: Clustal, PHYLIP, NEXUS, MSF and MAF. Gaps are removed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._input.formats.biopython import Feed, lines_from
from lcs2dimacs._input.formats.brackets import arcs_of
from lcs2dimacs._input.formats.molecules import NOT_A_RESIDUE, checked_molecule, molecule
from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import is_nucleotides, is_structure
from lcs2dimacs._input.source import Line, Source

# On the screen, LocARNA prints no Clustal header.
_LOCARNA_START = re.compile(r"mLocARNA ---|Score: -?[0-9]+$")
CLUSTAL_START = re.compile(
    rf"\s*(CLUSTAL\b|(MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython|T-COFFEE)\b.*align"
    rf"|{_LOCARNA_START.pattern})"
)
PHYLIP_START = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})(\s+[IS])?\s*$")
MSF_START = re.compile(r".*\bMSF:\s+[0-9]+\s.*\.\.\s*$")
MAF_START = re.compile(r"a(\s+\w+=\S*)*\s*$")
_NEXUS_BLOCK = re.compile(r"(?is)\bbegin\s+(data|characters|taxa)\s*;.*?\bend(?:block)?\s*;")
_COMMENT_OR_QUOTED = re.compile(r"""\[[^]]*\]|(?<!\w)('[^'\n]*'|"[^"\n]*")""")
_OPEN_QUOTE = re.compile(r"""(?<!\w)['"]""")
_CONSERVATION = re.compile(r"\s[\s*:.]*|\*[\s*:.]*")
_NAME_WIDTH = 200
_CONSENSUS_NAMES = ("#S", "#FS", "alifold", "SS_cons")


def _records(source: Source, alignments: Iterable[Any]) -> list[Record]:
    alignments = list(alignments)
    if len(alignments) > 1 and not source.request.choosing:
        source.warn(
            f"it holds {len(alignments)} alignments, and all their rows count; choose with --select"
        )
    return [checked_molecule(source, row.id, str(row.seq)) for rows in alignments for row in rows]


def read_clustal(source: Source) -> list[Record]:
    from Bio.AlignIO.ClustalIO import ClustalIterator

    structures: dict[str, list[Line]] = defaultdict(list)
    feed = Feed(source, "Clustal", _clustal_rows(source, structures))
    alignments = list(feed.parsed(ClustalIterator))
    if not structures:
        return _records(source, alignments)
    if len(alignments) != 1:
        source.fail(feed.number, "with structures, a Clustal file must hold one alignment")
    rows, records = list(alignments[0]), []
    # LocARNA puts the first row's own structure above it, and the last row's below.
    paired = "above" in structures
    consensus = next(filter(None, map(structures.get, _CONSENSUS_NAMES)), None)
    for index, row in enumerate(rows):
        side = "above" if index == 0 else "below" if index == len(rows) - 1 else ""
        pieces = structures.get(side if paired else "below") or consensus
        if not pieces or sum(len(piece) for _, piece in pieces) != len(row):
            source.fail(feed.number, f"there is no structure as long as the row of {row.id}")
        records.append(molecule(source, row.id, str(row.seq), arcs_of(source, pieces)))
    return records


def _clustal_rows(source: Source, structures: dict[str, list[Line]]) -> Iterator[Line]:
    """The rows alone, evenly spaced. Rows of structure go to `structures`."""
    in_block = has_messages = False
    number, last_name = 1, ""
    for number, line in lines_from(source, CLUSTAL_START):
        name, *rest = line.split() or [""]
        if CLUSTAL_START.match(line):
            yield from ((number, text) for text in ("",) * in_block + ("CLUSTAL", ""))
            in_block, has_messages = False, bool(_LOCARNA_START.match(line))
        elif is_structure(name) and last_name in _CONSENSUS_NAMES:  # a wrapped one goes on
            structures[last_name].append((number, name))
            continue
        elif (
            is_structure(name)
            and not rest
            and (has_messages or "(" in name or "above" in structures)
        ):
            structures["below" if in_block else "above"].append((number, name))
        elif not name or _CONSERVATION.fullmatch(line):
            yield number, ""
            in_block = False
        elif name in _CONSENSUS_NAMES and rest:
            structures[name].append((number, rest[0].replace("x", ".").replace("|", ".")))
        elif name.startswith("#"):
            source.note("annotation rows left out")
        elif has_messages and (len(rest) != 1 or NOT_A_RESIDUE.search(rest[0])):
            source.pass_over(number, line)
        else:
            # The count that may end a row is of no use, and programs disagree on it.
            rest = rest[:-1] if rest and rest[-1].isdigit() else rest
            yield number, " ".join([name.ljust(_NAME_WIDTH), *rest])
            in_block = True
        last_name = name
    yield number, ""


def read_phylip(source: Source) -> list[Record]:
    """Nothing in the file says which of four layouts it has, so each is tried."""
    from Bio.AlignIO import PhylipIO

    class RelaxedSequential(PhylipIO.SequentialPhylipIterator, PhylipIO.RelaxedPhylipIterator):
        pass

    layouts = [
        PhylipIO.RelaxedPhylipIterator,
        PhylipIO.PhylipIterator,
        RelaxedSequential,
        PhylipIO.SequentialPhylipIterator,
    ]
    if source.request.input_format == "phylip-sequential":
        del layouts[:2]
    lines = [
        (number, f"{counts[1]} {counts[2]}" if (counts := PHYLIP_START.match(line)) else line)
        for number, line in lines_from(source, PHYLIP_START)
        if line and not line.startswith("#")
    ]
    for number, line in lines:
        if _declares_no_rows(line):
            source.fail(number, "this PHYLIP header declares no sequences")
    readings: dict[tuple[str, ...], list[Any]] = {}
    errors = []
    for layout in layouts:
        feed = Feed(source, "PHYLIP", ((number, line.expandtabs(10)) for number, line in lines))
        try:
            alignments = list(feed.parsed(layout))
            _require_all_of_phylip(source, lines, alignments)
        except InputError as error:
            errors.append(error)
        else:
            readings.setdefault(
                tuple(str(row.seq) for alignment in alignments for row in alignment), alignments
            )
    if not readings:
        raise errors[0]
    # A wrong layout takes some residues for names.
    flaws = [
        sum(_is_like_residues(row.id) for rows in reading for row in rows)
        for reading in readings.values()
    ]
    if flaws.count(min(flaws)) > 1:
        source.assume("it was read as interleaved, though phylip-sequential fits too", "phylip")
    return _records(source, list(readings.values())[flaws.index(min(flaws))])


def _declares_no_rows(line: str) -> bool:
    """Biopython takes any two integers for a header, and after such a one it would never end."""
    try:
        rows, _ = map(int, line.split())
    except ValueError:
        return False
    return rows <= 0


def _is_like_residues(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Z?*-]{10,}|[acgtun?-]{10,}", name)) or is_nucleotides(name)


def _require_all_of_phylip(source: Source, lines: list[Line], alignments: list[Any]) -> None:
    """Biopython checks neither the declared length, nor that it has used every line."""
    headers = [(number, line) for number, line in lines if PHYLIP_START.match(line)]
    for (number, header), rows in zip(headers, alignments, strict=False):
        if (columns := rows.get_alignment_length()) != int(header.split()[1]):
            source.fail(
                number,
                f"the PHYLIP rows have {columns} columns, but {header.split()[1]} are declared",
            )
    read = [
        *(header for _, header in headers),
        *(f"{row.id}{row.seq}" for alignment in alignments for row in alignment),
    ]
    if len("".join("".join(read).split())) != sum(len("".join(line.split())) for _, line in lines):
        source.fail(lines[-1][0], "there are more PHYLIP rows than declared")


def read_nexus(source: Source) -> list[Record]:
    from Bio.AlignIO.NexusIO import NexusIterator

    # Trees and sets are of no use here, and may be large or in a dialect.
    blocks = list(_NEXUS_BLOCK.finditer(source.text))
    matrices = [block for block in blocks if block[1].lower() != "taxa"]
    if len(matrices) != 1:
        cause = (
            "is it only a tree, or cut off?" if not matrices else "put each in a file of its own"
        )
        source.fail(1, f"this NEXUS file has {len(matrices)} whole data blocks, not one; {cause}")
    number = source.text.count("\n", 0, matrices[0].start()) + 1
    # Biopython would look for the end of such a word for ever.
    if any(_OPEN_QUOTE.search(_COMMENT_OR_QUOTED.sub(" ", block[0])) for block in blocks):
        source.fail(number, "a quotation mark in this NEXUS block is not closed within its line")
    lines = [(number, text) for text in ("#NEXUS", *(block[0] for block in blocks))]
    return _records(source, Feed(source, "NEXUS", lines).watched(NexusIterator))


def read_msf(source: Source) -> list[Record]:
    from Bio.AlignIO.MsfIO import MsfIterator

    rows = ((number, " " + line.expandtabs(1)) for number, line in lines_from(source, MSF_START))
    return _records(source, Feed(source, "MSF", [(1, "PileUp"), *rows]).watched(MsfIterator))


def read_maf(source: Source) -> list[Record]:
    """A genome's rows are joined over all blocks. Its name is what stands before the first dot."""
    from Bio.AlignIO.MafIO import MafIterator

    def lines() -> Iterator[Line]:
        for number, line in lines_from(source, MAF_START):
            if MAF_START.match(line):
                yield number, ""  # which ends the last block
            if line:
                yield number, line

    feed = Feed(source, "MAF", lines())
    genomes: dict[tuple[str, int], list[Any]] = defaultdict(list)
    blocks = 0
    for block in feed.parsed(MafIterator):
        copies: Counter[str] = Counter()
        blocks += 1
        for row in block:
            genome = row.id.partition(".")[0]
            copies[genome] += 1
            genomes[genome, copies[genome]].append(row)
    if blocks > 1:
        source.assume(
            f"the rows of its {blocks:,} blocks were joined by genome, in file order", "maf"
        )
    return [
        checked_molecule(
            source,
            rows[0].id if len({row.id for row in rows}) == 1 else genome,
            "".join(str(row.seq) for row in rows),
        )
        for (genome, _), rows in genomes.items()
    ]
