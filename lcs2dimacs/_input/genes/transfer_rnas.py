"""What a name says of a tRNA: its amino acid, and which of that acid's tRNAs it is."""

import re

from lcs2dimacs._input.record import Gene

_LETTERS = {
    **{"ala": "A", "arg": "R", "asn": "N", "asp": "D", "cys": "C", "gln": "Q", "glu": "E"},
    **{"gly": "G", "his": "H", "ile": "I", "leu": "L", "lys": "K", "met": "M", "phe": "F"},
    **{"pro": "P", "ser": "S", "thr": "T", "trp": "W", "tyr": "Y", "val": "V", "sec": "U"},
    **{"fmet": "fM", "fm": "fM"},
}
_ACID = "|".join([*_LETTERS, "[ac-ik-np-tvwy]"])
# As in trnL, tRNA-Leu, MT-TL1, trnL2(taa), trnL-UAA and tRNA-Leu (UUR).
_NAME = re.compile(
    rf"(?:mt-t|(?!(?-i:tRNA))trn|(?:mt-)?trna[-_ ]?)({_ACID})[-_ ]?([0-9])?"
    r"(?:[-_ (]*([acgturyn]{3})\)?)?",
    re.IGNORECASE,
)
_BARE = re.compile(r"f?[A-Z]([a-z]{2})?[12]?( ?\(\w{3}\))?")
_ANTICODON = re.compile(r"(?:seq|anti_?codon)[:= ]+([ACGTU]{3})\b", re.IGNORECASE)
_CODON = re.compile(r"\b(?:C[UT]N|[UT][UT]R|AG[NY]|[UT]CN)\b|(?<=codon_recognized=)\w{3}\b")
# Leucine and serine have two families of codons, numbered as MITOS does: the first two bases
# of their codons, and the last two of their anticodons.
_BY_CODON = {("L", "CU"): "1", ("L", "UU"): "2", ("S", "AG"): "1", ("S", "UC"): "2"}
_BY_ANTICODON = {("L", "AG"): "1", ("L", "AA"): "2", ("S", "CU"): "1", ("S", "GA"): "2"}
_HUMAN_NAME = re.compile(r"(?i:mt-t)|TRN[LS][12]$")  # these number them the other way round


def transfer_rna(text: str, remarks: str = "") -> Gene | None:
    """`remarks` are the other qualifiers of its feature."""
    if not (found := _NAME.fullmatch(text)):
        return None
    acid = _LETTERS.get(found[1].lower(), found[1].upper())
    stated, codon = _ANTICODON.search(remarks), _CODON.search(remarks)
    triplet = _as_rna(found[3] or (stated[1] if stated else ""))
    number = _BY_ANTICODON.get((acid, triplet[1:]), "")
    if acid not in ("L", "S") or number:
        return Gene(text, f"trn{acid}", number, triplet)
    number = _BY_CODON.get((acid, (triplet or _as_rna(codon[0] if codon else ""))[:2]), "")
    if not number and found[2] in ("1", "2"):
        number = str(3 - int(found[2])) if _HUMAN_NAME.match(text) else found[2]
    return Gene(text, f"trn{acid}", number)


def bare_transfer_rna(text: str, remarks: str = "") -> Gene | None:
    """Like 'K', 'L2' or 'Leu', where that can be nothing else."""
    gene = _BARE.fullmatch(text) and transfer_rna(f"tRNA-{text}", remarks)
    return gene._replace(spelling=text) if gene else None


def _as_rna(triplet: str) -> str:
    return triplet.upper().replace("T", "U")
