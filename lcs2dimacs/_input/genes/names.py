"""The name of one gene, from a word of a list or from the qualifiers of its features."""

import functools
import re
from collections.abc import Mapping

from lcs2dimacs._input.genes.synonyms import standard_name
from lcs2dimacs._input.genes.transfer_rnas import bare_transfer_rna, transfer_rna
from lcs2dimacs._input.record import Gene

NAME_KEYS = ("gene", "gene_name", "Name")
IDENTIFIER_KEYS = ("locus_tag", "gene_id", "ID", "protein_id", "transcript_id", "old_locus_tag")
REMARK_KEYS = ("anticodon", "anti_codon", "codon_recognized", "note", "Note")

_UNKNOWN = re.compile(r"(?i:.*(hypothetical|uncharacteri[sz]ed|unknown|unnamed).*)")
_NO_NAME = re.compile(rf"{_UNKNOWN.pattern}|(?i:none|n/?a|gene|cds)|\W*|tRNA")
_FEATURE_KIND = re.compile(" (gene|CDS)$")  # MitoFinder adds it to names
# Prokka numbers the copies of a gene, and MITOS its copies and fragments.
_SUFFIX = re.compile(r"(_[0-9]{1,3}|(_[0-9]{1,3})?-[a-d])(?=(\([a-z]{3}\))?$)")
_BACTERIAL_NAME = re.compile(r"[a-z]{3}[A-Z][0-9]?")
# The number after one of these is no suffix: it is all that tells genes apart.
_COUNTED = re.compile(r".{0,2}|gene|group|fam(ily)?|orf|cds|locus|cluster|hog|cog", re.IGNORECASE)
_LOCUS_TAG = re.compile(r"[\w.]+_[0-9]{4,}")
_RUNNING_NUMBER = re.compile(rf"(g|gene|M?STRG|CUFF)[._-]?[0-9]+|{_LOCUS_TAG.pattern}")


@functools.lru_cache(maxsize=1 << 16)
def gene_named(word: str, is_annotated: bool = False, remarks: str = "") -> Gene:
    """In a list, only a suffix after a name like lexA or cox1 is taken for that of a copy."""
    if _UNKNOWN.fullmatch(word):
        return Gene("", "")
    stem = _SUFFIX.sub("", word, count=1)
    for text in dict.fromkeys((word, stem)):
        if gene := transfer_rna(text, remarks):
            return gene._replace(spelling=word)
        if name := standard_name(text):
            return Gene(word, name)
    is_copy = _BACTERIAL_NAME.fullmatch(stem) or (is_annotated and not _COUNTED.fullmatch(stem))
    return Gene(word, stem if is_copy and word[-1].isdigit() else word)


def is_organellar(gene: Gene) -> bool:
    """Whether it is a tRNA, or in the table of synonyms."""
    return bool(transfer_rna(gene.name) or standard_name(gene.name))


def gene_described(qualifiers: Mapping[str, str], is_transfer_rna: bool, start: int) -> Gene:
    """A product names only the genes that we know by it: 'ABC transporter' is many genes."""
    product = qualifiers.get("product", "")
    name = _name_among(qualifiers)
    if qualifiers.keys().isdisjoint((*NAME_KEYS, "ID")) and _RUNNING_NUMBER.fullmatch(name):
        # Another annotation gives this number to another gene, in another place.
        return Gene(name, f"{name}@{start}")
    if is_transfer_rna:
        remarks = " ".join(f"{key}={qualifiers[key]}" for key in REMARK_KEYS if key in qualifiers)
        return _best_of(_as_transfer_rna(name, remarks), _as_transfer_rna(product, remarks))
    return _best_of(gene_named(name, True), gene_named(product, True))


def _name_among(qualifiers: Mapping[str, str]) -> str:
    """GTF demands only a gene_id, and many programs fill in a Name with whatever they have."""
    keys = NAME_KEYS if "ID" in qualifiers else (*NAME_KEYS, "gene_id")
    for key in filter(qualifiers.get, keys):
        name = _FEATURE_KIND.sub("", qualifiers[key])
        copied = ("locus_tag", "product", "protein_id") if key == "Name" else ("locus_tag",)
        is_tag = name == qualifiers.get("ID") and _LOCUS_TAG.fullmatch(name)
        if not is_tag and name not in map(qualifiers.get, copied) and not _NO_NAME.fullmatch(name):
            return name
    return ""


def _as_transfer_rna(text: str, remarks: str) -> Gene:
    return bare_transfer_rna(text, remarks) or gene_named(text, True, remarks)


def _best_of(named: Gene, product: Gene) -> Gene:
    """A product stands in for a name that is missing or unknown, and may say more of an RNA."""
    if not product.name or not is_organellar(product):
        return named
    if named.name == product.name:
        fuller = product if product.anticodon and not named.anticodon else named
        return fuller._replace(spelling=named.spelling, codons=fuller.codons or product.codons)
    if is_organellar(named):
        # An 'l' for an 'I' is a common slip, and rrnL is 16S in animals but 23S in plastids.
        yields = named.spelling.startswith("trnl") or named.name in ("rrnL", "rrnS")
    elif product.name.startswith("trn"):
        yields = not named.name or named.name.lower().startswith("trn")
    else:
        yields = not _BACTERIAL_NAME.fullmatch(named.name)
    return product._replace(spelling=named.spelling or product.spelling) if yields else named
