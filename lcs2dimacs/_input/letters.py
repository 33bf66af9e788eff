"""Which letters count as equal. Each rule holds for all sequences of an instance, or for none."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from lcs2dimacs._input.record import Record
from lcs2dimacs._input.shapes import is_nucleotides
from lcs2dimacs._model.constraints import shown
from lcs2dimacs._problems.base import Letter

_INTEGER = re.compile(r"-?[0-9]{1,18}")
# With case folded, this many times as many shared letters, and this many more, are "far more".
_FAR_MORE_RATIO, _FAR_MORE_LETTERS = 1.5, 3

_Sequences = Sequence[Sequence[Letter]]


@dataclass(frozen=True)
class Spelling:
    folds_case: bool
    folds_t: bool  # to U
    signed: bool

    def of(self, record: Record) -> Sequence[Letter]:
        letters = record.letters
        if isinstance(letters, str):
            letters = _upper(letters) if self.folds_case else letters
            return letters.replace("T", "U").replace("t", "u") if self.folds_t else letters
        spell = self._gene if holds_genes(record) else str
        spelled = {word: spell(_upper(word) if self.folds_case else word) for word in set(letters)}
        return [spelled[word] for word in letters]

    def of_pattern(self, text: str, records: Sequence[Record], by_lines: bool) -> Sequence[Letter]:
        """Genes are parted by blanks or commas, words by blanks, and lines by line ends."""
        if isinstance(records[0].letters, str):
            return self.of(Record("", text, "text"))
        if all(map(holds_genes, records)):
            return self.of(Record("", tuple(text.replace(",", " ").split()), "genes"))
        words = filter(None, map(str.strip, text.split("\n"))) if by_lines else text.split()
        return [_upper(word) if self.folds_case else word for word in words]

    def _gene(self, word: str) -> Letter:
        gene = word.removeprefix("+") if self.signed else word.lstrip("+-")
        return int(gene) if _INTEGER.fullmatch(gene) and gene != "-0" else gene


def holds_genes(record: Record) -> bool:
    words = record.letters
    return record.kind == "genes" or (
        isinstance(words, tuple) and all(map(_INTEGER.fullmatch, words))
    )


def _upper(text: str) -> str:
    if text.isascii():
        return text.upper()
    # Some letters change their length with their case.
    capitals = {ord(letter): letter.upper() for letter in set(text) if len(letter.upper()) == 1}
    return text.translate(capitals)


def warning_about_folding(sequences: _Sequences) -> str | None:
    """Whether the sequences differ mainly in how they are spelled."""
    alphabets = [set(sequence) for sequence in sequences]
    letters = {letter for letter in set().union(*alphabets) if isinstance(letter, str)}
    are_bases = all(
        isinstance(sequence, str) and is_nucleotides(sequence) for sequence in sequences
    )
    if len(set(map(str.upper, letters))) < len(letters):
        plain, folded = (_shared(sequences, fold) for fold in (lambda letter: letter, _capital))
        if are_bases or folded >= max(_FAR_MORE_RATIO * plain, plain + _FAR_MORE_LETTERS):
            return (
                "upper and lower case count as different letters, though the sequences would "
                "share more without that; give --ignore-case, or --case-sensitive to keep it so"
            )
    kinds = {frozenset(map(_capital, alphabet)) & {"T", "U"} for alphabet in alphabets if are_bases}
    if {frozenset("T"), frozenset("U")} <= kinds:
        return (
            "some sequences have T where others have U, and the two do not match; "
            "give --t-as-u, or --case-sensitive to keep it so"
        )
    return None


def warning_about_overlap(alphabets: Sequence[set[Letter]]) -> str | None:
    if set.intersection(*alphabets):
        return None
    unsigned = [{str(gene).removeprefix("-") for gene in alphabet} - {""} for alphabet in alphabets]
    if set.intersection(*unsigned):
        return "the genes agree only with their signs changed; see --either-strand and --signed"
    return (
        "the sequences share no letter; see 'lcs2dimacs --list' for how they were read, "
        "which --input-format can change. Genes may need --families"
    )


def warnings_about_avoiding(sequences: _Sequences, patterns: _Sequences) -> list[str]:
    """A pattern that is spelled otherwise than the sequences would be avoided to no effect."""
    known = set().union(*sequences) if patterns else set()
    return [
        f"the pattern {shown(pattern)} forbids nothing, since no sequence has the letter "
        f"{shown([next(letter for letter in pattern if letter not in known)])}"
        for pattern in patterns
        if not known.issuperset(pattern)
    ]


def _capital(letter: Letter) -> Letter:
    return letter.upper() if isinstance(letter, str) else letter


def _shared(sequences: _Sequences, fold: Callable[[Any], Letter]) -> int:
    """The letters that all sequences hold, counted with their copies."""
    common: Counter[Letter] | None = None
    for sequence in sequences:
        counts: Counter[Letter] = Counter()
        for letter, count in Counter(sequence).items():
            counts[fold(letter)] += count
        common = counts if common is None else common & counts
    return common.total() if common else 0
