"""Gives the genes of the compared records their letters: one letter for one gene."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, count
from typing import NamedTuple

from lcs2dimacs._basics.text import printable
from lcs2dimacs._input.genes.families import Families
from lcs2dimacs._input.genes.names import gene_named, is_organellar
from lcs2dimacs._input.genes.transfer_rnas import bare_transfer_rna
from lcs2dimacs._input.record import Gene, Record

_LEAST_ORGANELLAR = 3  # genes in a list, for its 'K' or 'L2' to be a tRNA
_MOST_LISTED, _MOST_WARNINGS, _LONGEST_SPELLING = 40, 2, 11
_LETTER = re.compile("[A-Za-z]")
_PATTERN_GENE = re.compile(r"[^\s,+-][^\s,]*")

_Genomes = Sequence[Sequence[Gene]]
_Names = Sequence[Sequence[str]]  # one for each gene of each genome


class Matching(NamedTuple):
    records: list[Record]
    letter_of: Mapping[str, str] = {}  # by spelling
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def of_pattern(self, text: str) -> str:
        """A pattern may spell its genes as any of the files does."""
        return _PATTERN_GENE.sub(lambda gene: self.letter_of.get(gene[0], gene[0]), text)


def match_by_family(records: list[Record], families: Families) -> Matching:
    genomes = list(map(genes_of, records))
    keys = [
        families.of(genes, record.name, record.origin)
        for genes, record in zip(genomes, records, strict=True)
    ]
    matching = _with_letters(records, genomes, keys, keys)
    notes, warnings = _remarks(records, keys, "family", f"is {families.name} the table for them?")
    return matching._replace(notes=notes, warnings=warnings)


def have_names(records: Sequence[Record]) -> bool:
    """Numbers have no synonyms, and whole genomes of them are common."""
    return any(record.genes or _LETTER.search("".join(record.letters)) for record in records)


def match_by_name(records: list[Record], exact: bool) -> Matching:
    if not have_names(records):
        return Matching(records)
    genomes = list(map(genes_of, records))
    keys = shown = [[gene.spelling for gene in genes] for genes in genomes]
    if not exact:
        keys = _keys(genomes)
        shown = [list(map(_shown, *pair)) for pair in zip(genomes, keys, strict=True)]
    matching = _with_letters(records, genomes, keys, shown)
    notes, warnings = _remarks(records, keys, "name", "--families takes a table of their families")
    notes = (*_equated(genomes, keys), *notes)
    return matching._replace(notes=notes, warnings=warnings)


def names_depend_on_company(records: list[Record]) -> bool:
    """Whether two of these, compared alone, may tell more genes apart, or equate others."""
    genomes = list(map(genes_of, records))
    return len(genomes) > 2 and _keys(genomes) != [_keys([genes])[0] for genes in genomes]


def genes_of(record: Record) -> Sequence[Gene]:
    if record.genes:
        return record.genes
    words = list(map(_unsigned, record.letters))
    named = {word: gene_named(word) for word in set(words)}
    bare = {word: gene for word in named if (gene := bare_transfer_rna(word))}
    if bare and sum(map(is_organellar, named.values())) >= _LEAST_ORGANELLAR:
        named |= bare
    return [named[word] for word in words]


def _unsigned(word: str) -> str:
    return word.lstrip("+-") or word


def _keys(genomes: _Genomes) -> list[list[str]]:
    detail = _details_of_transfer_rnas(genomes)
    has_23s = [any(gene.name == "rrn23" for gene in genes) for genes in genomes]
    keys = []
    for genes, genome_has_23s in zip(genomes, has_23s, strict=True):
        # The 16S is the large subunit's rRNA beside a 12S, and the small one's beside a 23S.
        # Some programs call any 16S rrnL.
        ribosomal = {"rrn12": "rrnS", "rrn16": "rrnL"}
        if any(has_23s):
            ribosomal = {"rrnS": "rrn16", "rrnL": "rrn16" if genome_has_23s else "rrn23"}
        keys.append(
            [detail.get(gene[1:4]) or ribosomal.get(gene.name, gene.name) for gene in genes]
        )
    return keys


def _details_of_transfer_rnas(genomes: _Genomes) -> dict[tuple[object, ...], str]:
    """The tRNAs of an amino acid are told apart only where each of them says which it is.

    Anticodons count only if a genome has several, since they mutate while the gene stays.
    """
    kinds: dict[str, list[set[tuple[str, str]]]] = defaultdict(lambda: [set() for _ in genomes])
    for index, genes in enumerate(genomes):
        for gene in genes:
            if gene.name.startswith("trn"):
                kinds[gene.name][index].add((gene.codons, gene.anticodon))
    details: dict[tuple[object, ...], str] = {}
    for name, of_each in kinds.items():
        every = set().union(*of_each)
        has_several = any(len(kinds) > len({codons for codons, _ in kinds}) for kinds in of_each)
        if has_several and all(anticodon for _, anticodon in every):
            details |= {(name, *kind): f"{name}-{kind[1]}" for kind in every}
        elif all(codons for codons, _ in every):
            details |= {(name, *kind): name + kind[0] for kind in every}
    return details


def _shown(gene: Gene, key: str) -> str:
    """The file's spelling, unless that is a phrase, or names one copy where all are meant."""
    is_phrase = " " in gene.spelling and len(gene.spelling) > _LONGEST_SPELLING
    is_one_copy = gene.spelling.startswith(f"{gene.name}_") or (gene.codons and key == gene.name)
    return key if is_phrase or is_one_copy else gene.spelling


def _with_letters(
    records: list[Record], genomes: _Genomes, keys: _Names, shown: _Names
) -> Matching:
    """A key's letter is what its first gene shows. A gene without a key gets a letter to itself."""
    letters: dict[str, str] = {}
    by_spelling: dict[str, str] = {}
    taken: set[str] = set()
    numbers = count(2)

    def unused(*wishes: str) -> str:
        letter = next((wish for wish in wishes if wish not in taken), None)
        taken.add(letter := letter or f"{wishes[0]}#{next(numbers)}")
        return letter

    for gene, key, wish in zip(chain(*genomes), chain(*keys), chain(*shown), strict=True):
        if key:
            letters[key] = letters.get(key) or unused(wish, key)
            by_spelling.setdefault(gene.spelling, letters[key])
    renamed = []
    for record, genome_keys in zip(records, keys, strict=True):
        words = []
        for word, key in zip(record.letters, genome_keys, strict=True):
            bare = _unsigned(word)
            words.append(word.removesuffix(bare) + (letters[key] if key else unused(bare)))
        renamed.append(record._replace(letters=tuple(words)))
    return Matching(renamed, by_spelling)


def _equated(genomes: _Genomes, keys: _Names) -> list[str]:
    spellings: dict[str, dict[str, None]] = defaultdict(dict)
    for gene, key in zip(chain(*genomes), chain(*keys), strict=True):
        spellings[key][gene.spelling] = None
    groups = [" = ".join(spelled) for key, spelled in spellings.items() if key and len(spelled) > 1]
    more = f" and {len(groups) - _MOST_LISTED:,} more" * (len(groups) > _MOST_LISTED)
    return [printable(f"equated {', '.join(groups[:_MOST_LISTED])}{more}")] if groups else []


def _remarks(
    records: list[Record], keys: _Names, lack: str, advice: str
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The notes and the warnings about genes that match nothing."""
    lone = [
        (record, genome_keys.count("")) for record, genome_keys in zip(records, keys, strict=True)
    ]
    warnings = [
        f"{printable(record.name, 40)}: {number:,} of {record.length:,} genes have no {lack}, "
        f"and match nothing; {advice}"
        for record, number in lone
        if 2 * number > record.length
    ]
    total = sum(number for _, number in lone)
    notes = [f"genes without a {lack} match nothing: {total:,} in all"] if total else []
    return tuple(notes), tuple(warnings[:_MOST_WARNINGS])
