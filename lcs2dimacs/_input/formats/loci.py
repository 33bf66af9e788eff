"""From the features of an annotation to its loci, each of them once.

A locus is a gene, or a transcript or CDS that no gene covers.
"""

import bisect
import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from lcs2dimacs._input.genes import names
from lcs2dimacs._input.record import Gene

GENE, TRANSCRIPT, CDS, EXON = range(4)

KEYS = frozenset(
    ["Parent", "product", *names.NAME_KEYS, *names.IDENTIFIER_KEYS, *names.REMARK_KEYS]
)
SHARED_KEYS = ("locus_tag", "gene_id")  # all features of a gene have the same value

Span = tuple[int, int]  # its least and its greatest position


@functools.cache
def level_of(kind: str) -> int | None:
    """None for a feature that is no part of a locus. A precursor may span several."""
    if kind in ("gene", "pseudogene") or (kind.endswith("_gene") and "segment" not in kind):
        return GENE
    if kind.endswith(("RNA", "transcript")) and not kind.startswith(("precursor", "prim")):
        return TRANSCRIPT
    return {"CDS": CDS, "exon": EXON}.get(kind)


@dataclass(slots=True)
class Feature:
    kind: str
    strand: str
    spans: list[Span]  # in the order in which they are transcribed
    qualifiers: dict[str, str]
    parts: list["Feature"] = field(default_factory=list)  # one of each kind
    identifiers: dict[str, None] = field(default_factory=dict)  # those of its parts too

    @property
    def start(self) -> int:
        """Not the least position of all: a gene may run across the origin of a ring."""
        return self.spans[-1 if self.strand == "-" else 0][0]

    def take(self, part: "Feature") -> None:
        self.identifiers |= dict.fromkeys(
            filter(None, map(part.qualifiers.get, names.IDENTIFIER_KEYS))
        )
        if part is not self and all(known.kind != part.kind for known in self.parts):
            self.parts.append(part)

    def gene(self) -> Gene:
        qualifiers: dict[str, str] = {}
        for part in reversed(self.parts):
            qualifiers |= part.qualifiers
        is_transfer_rna = any("tRNA" in feature.kind for feature in (self, *self.parts))
        gene = names.gene_described(qualifiers | self.qualifiers, is_transfer_rna, self.start)
        return gene._replace(identifiers=tuple(self.identifiers))


class Chromosome:
    """Takes features in any order."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.is_circular = False
        self.is_whole_genome = False  # by its own word
        self.organism = self.strain = ""
        self._loci: list[Feature] = []
        self._owners: dict[tuple[str, str], Feature] = {}  # by the keys and values of their parts
        self._orphans: list[Feature] = []

    def has_owner(self, key: str, value: str) -> bool:
        return ("ID" if key == "Parent" else key, value) in self._owners

    def add(self, feature: Feature) -> None:
        if level_of(feature.kind) != GENE:
            if not self._join_owner(feature):
                self._orphans.append(feature)
            return
        known = self._owners.get(("ID", feature.qualifiers.get("ID", "")))
        if known and not _are_named_apart(known, feature):  # one gene in several rows
            known.spans += feature.spans
            known.strand = known.strand if known.strand == feature.strand else "."
        else:
            self._found(feature)

    def _found(self, locus: Feature) -> None:
        self._loci.append(locus)
        self._join(locus, locus)

    def _join(self, locus: Feature, part: Feature) -> None:
        locus.take(part)
        for key, value in _links(part):
            self._owners.setdefault((key, value), locus)

    def _join_owner(self, part: Feature) -> bool:
        locus = next(filter(None, map(self._owners.get, _links(part))), None)
        if locus:
            self._join(locus, part)
            if level_of(locus.kind) in (CDS, EXON):  # nothing else says how far it reaches
                lows, highs = zip(*locus.spans, *part.spans, strict=True)
                locus.spans = [(min(lows), max(highs))]
        return locus is not None

    def _settle(self, part: Feature, level: int, index: "_SpanIndex") -> bool:
        """Until the turn of its own level, it joins only a locus that is surely its own."""
        is_due = level_of(part.kind) == level
        if self._join_owner(part):
            return True
        if locus := index.covering(part, exactly=not is_due):
            self._join(locus, part)
        elif is_due and (level != EXON or {"Parent", "gene_id"} & part.qualifiers.keys()):
            self._found(part)
        return is_due or locus is not None

    @functools.cached_property
    def loci(self) -> list[tuple[Feature, Gene]]:
        """Lists them in order of position. No feature may be added after this."""
        orphans = self._orphans
        for level in (GENE, TRANSCRIPT, CDS, EXON):
            index = _SpanIndex(self._loci if orphans else ())
            orphans = [part for part in orphans if not self._settle(part, level, index)]
        distinct: list[tuple[Feature, Gene]] = []
        latest: dict[object, Feature] = {}  # of each strand and name
        for locus in sorted(self._loci, key=lambda feature: feature.start):
            gene = locus.gene()
            earlier = latest.get(key := (locus.strand, gene.name or gene.identifiers))
            if not earlier or not _is_repetition(earlier, locus, bool(gene.name)):
                latest[key] = locus
                distinct.append((locus, gene))
        return distinct

    @functools.cached_property
    def names(self) -> set[str]:
        return {gene.name for _, gene in self.loci} - {""}


def _links(feature: Feature) -> Iterator[tuple[str, str]]:
    qualifiers = feature.qualifiers
    if "Parent" in qualifiers and level_of(feature.kind) != GENE:
        yield from (("ID", parent) for parent in qualifiers["Parent"].split(","))
    yield from ((key, qualifiers[key]) for key in ("ID", *SHARED_KEYS) if key in qualifiers)


def _are_named_apart(first: Feature, second: Feature) -> bool:
    for key in ("locus_tag", *names.NAME_KEYS[:-1], *["Name"] * (first.kind == second.kind)):
        values = (first.qualifiers.get(key), second.qualifiers.get(key))
        if values[0] and values[1]:
            return (
                len({names.gene_named(value, True).name.lower() for value in values if value}) > 1
            )
    return False


class _SpanIndex:
    """Finds the locus of a feature that does not say whose part it is."""

    def __init__(self, loci: Sequence[Feature]) -> None:
        spans = ((span, locus) for locus in loci for span in locus.spans)
        self._spans = sorted(spans, key=lambda span: span[0])
        self._reach = list(accumulate((high for (_, high), _ in self._spans), max))

    def covering(self, part: Feature, exactly: bool) -> Feature | None:
        """The locus in just that place, or else the one that fits it best."""
        low, high = _longest_span(part)
        first = bisect.bisect_left(self._reach, low)
        past = bisect.bisect_right(self._spans, high, key=lambda span: span[0][0])
        fits = []
        for (left, right), locus in self._spans[first:past]:
            if {locus.strand, part.strand} == {"+", "-"}:
                continue
            overlap = min(high, right) - max(low, left) + 1
            is_same_place = _extent(locus) == _extent(part)
            is_within = not exactly and 2 * overlap > high - low + 1
            if is_same_place or (is_within and _may_hold(locus, part)):
                fits.append(((is_same_place, overlap, left - right), locus))
        return max(fits, key=lambda fit: fit[0])[1] if fits else None


def _extent(feature: Feature) -> Span:
    return min(feature.spans)[0], max(high for _, high in feature.spans)


def _is_repetition(first: Feature, second: Feature, is_named: bool) -> bool:
    """Two loci of one name may be a gene that is listed twice, or two isoforms without a gene."""
    if set(first.spans) == set(second.spans):
        return True
    (low, high), (left, right) = _longest_span(first), _longest_span(second)
    are_genes = GENE in (level_of(first.kind), level_of(second.kind))
    shorter = min(high - low, right - left)
    return is_named and not are_genes and 2 * (min(high, right) - max(low, left)) > shorter


def _longest_span(feature: Feature) -> Span:
    return max(feature.spans, key=lambda span: span[1] - span[0])


def _may_hold(locus: Feature, part: Feature) -> bool:
    """One gene may lie in another's intron, as matK does in trnK."""
    kinds = {feature.kind for feature in (locus, *locus.parts, part)}
    return len(kinds & {"tRNA", "rRNA", "CDS"}) < 2 and not _are_named_apart(locus, part)
