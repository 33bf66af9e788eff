"""The options that say how inputs are read. Records and maps save them, for lcs-check to repeat."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from lcs2dimacs._basics.errors import InputError, require_choice
from lcs2dimacs._input.formats import READERS
from lcs2dimacs._input.genes.families import MOST_TABLE_BYTES
from lcs2dimacs._input.loading import load_bytes
from lcs2dimacs._model.features import require_features
from lcs2dimacs._model.flags import COMMON, CONSTRAINTS, GENOMES, READING, flags_given, option
from lcs2dimacs._model.matching import LETTERS, MATCHES
from lcs2dimacs._problems import PROBLEMS


@dataclass(frozen=True)
class ReadingOptions:
    problem: str | None = option(
        None,
        COMMON,
        "Default: lapcs for structures, rflcs for integers or genes, else lcs.",
        "|".join(PROBLEMS),
        in_words="the problem is {}",
    )
    select: tuple[str, ...] = option(
        (),
        COMMON,
        "A record to compare, by name or number. Repeat it.",
        "RECORD",
        in_words="only the records {} are compared",
    )
    input_format: str | None = option(
        None,
        READING,
        f"Default: by content. One of {', '.join(READERS)}.",
        "FORMAT",
        in_words="the input is read as {}",
    )
    all_records: bool = option(
        False,
        COMMON,
        "Take every record of a collection for rflcs or lapcs.",
        names=("--all",),
        in_words="all records are compared",
    )
    strings: tuple[str, ...] = option(
        (),
        COMMON,
        "A sequence, typed out. Repeat it.",
        "LETTERS",
        names=("--string", "-s"),
        in_words="the sequences {} come from that file",
    )
    structures: tuple[str, ...] = option(
        (),
        READING,
        "The structure of each --string.",
        "BRACKETS",
        names=("--structure",),
        in_words="the structures {} come from that file",
    )
    case_sensitive: bool = option(
        False, READING, "Keep the case of molecules, and tell T from U.", in_words="case is kept"
    )
    ignore_case: bool = option(
        False, READING, "Ignore the case of text and gene names too.", in_words="case is ignored"
    )
    t_as_u: bool = option(
        False, READING, "Read T as U without structures too.", in_words="T is read as U"
    )
    signed: bool = option(False, GENOMES, "Tell gene -5 from 5.", in_words="genes keep their signs")
    contain: tuple[str, ...] = option(
        (),
        CONSTRAINTS,
        "A subsequence that the solution must hold. Repeat it.",
        "PATTERN",
        in_words="a solution must contain {}",
    )
    avoid: tuple[str, ...] = option(
        (),
        CONSTRAINTS,
        "A subsequence that it must not hold. Repeat it.",
        "PATTERN",
        in_words="a solution must avoid {}",
    )
    max_gap: int | None = option(
        None,
        CONSTRAINTS,
        "The most letters to skip between two matches.",
        "N",
        typed=list[int],
        least=0,
        in_words="gaps are at most {}",
    )
    circular: bool = option(
        False,
        GENOMES,
        "The sequences are rings, and may start anywhere.",
        in_words="the sequences are rings",
    )
    either_strand: bool = option(
        False,
        GENOMES,
        "All but the first may be read backwards.",
        in_words="either strand may be read",
    )
    match: str | None = option(
        None,
        READING,
        "With structure, paired bases match by their side of a pair. Default: letters.",
        "|".join(MATCHES),
        in_words="bases match by {}",
    )
    genes: bool = option(
        False,
        GENOMES,
        "Read the genes of GenBank and EMBL, not their bases.",
        in_words="genes are read, not bases",
    )
    families: str | None = option(
        None,
        GENOMES,
        "Match genes by family: OrthoFinder, Roary, Panaroo, or two columns.",
        "FILE",
        in_words="genes match by the table {}",
    )
    exact_names: bool = option(
        False,
        GENOMES,
        "Equate no synonyms of genes, and keep suffixes.",
        in_words="no names of genes are equated",
    )
    # The content of `families` is held here once it is to travel to other machines.
    family_table: bytes | None = field(default=None, repr=False)

    @classmethod
    def of(cls, **values: Any) -> Self:
        """Takes the values as a command or a program gives them."""
        for key in values.keys() & {"select", "strings", "structures"}:
            values[key] = tuple(map(str, values[key] or ()))
        for key in values.keys() & {"contain", "avoid"}:
            values[key] = _texts(values[key])
        if isinstance(gaps := values.get("max_gap"), list | tuple):  # the option may be repeated
            values["max_gap"] = min(gaps, default=None)
        if values.get("families") is not None:
            values["families"] = os.fspath(values["families"])
        return cls(**values)

    def with_family_table(self) -> Self:
        if self.families is None or self.family_table is not None:
            return self
        return replace(self, family_table=load_bytes(self.families, MOST_TABLE_BYTES))

    def files_with(self, inputs: Iterable[str]) -> list[str]:
        """Lists every file that is read, since no output may replace one."""
        return [*inputs, *filter(None, [self.families])]

    def require_route(self, route: str, name: str = "") -> None:
        """Fails before any input is read."""
        require_features(route, flags_given(self, vars(self)), name)

    def require_known_names(self) -> None:
        """Fails at once, where each of many inputs would fail in turn."""
        if self.problem:
            require_choice("problem", self.problem, PROBLEMS)
            self.require_route(self.problem)
        require_choice("match", self.match or LETTERS, MATCHES)
        if self.all_records and self.select:
            raise InputError("give either --all or --select")
        if self.input_format:
            require_choice("input format", self.input_format, READERS)

    def saved(self) -> dict[str, Any]:
        unsaved = ("problem", "family_table")
        values = {key: value for key, value in vars(self).items() if value and key not in unsaved}
        if self.match == LETTERS:
            del values["match"]
        values |= {} if self.max_gap is None else {"max_gap": self.max_gap}
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in values.items()
        }


def _texts(patterns: str | Iterable[str] | None) -> tuple[str, ...]:
    texts = (patterns,) if isinstance(patterns, str) else tuple(patterns or ())
    if not all(isinstance(text, str) for text in texts):
        raise InputError("with files, patterns are text, with blanks between genes or words")
    return texts
