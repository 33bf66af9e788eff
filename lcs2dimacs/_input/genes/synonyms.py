"""The names that annotations give to the genes of mitochondria and plastids, tRNAs aside."""

import functools
import re

_SUBUNIT = "(?:subunit|sub|chain|polypeptide|protein)?"
_ROMAN = {"i": "1", "ii": "2", "iii": "3"}
_RIBOSOMAL = "(?:rrna?|ribosomalrna)"

# Each pattern is for a name or a product in lower case, without blanks and punctuation.
# Its group, if it has one, takes the place of the braces.
_PATTERNS = {
    "cox{}": rf"(?:cox?|cytochromec?oxidasec?{_SUBUNIT})([123]|i{{1,3}})",
    "nad{}": rf"(?:nd|nadh?|nadh(?:dehydrogenase|ubiquinoneoxidoreductase){_SUBUNIT})([1-79]|4l)",
    "atp{}": rf"(?:atp(?:ase|synth(?:et)?ase)?(?:f[0o])?{_SUBUNIT})([689])",
    "cob": "cob|cyt?b|(?:apo)?cytochromeb(?:apoenzyme)?",
    "rrn{}": rf"(?:rrn|{_RIBOSOMAL})(5|45|12|16|23)s?|(5|45|12|16|23)s{_RIBOSOMAL}?",
    "rrnS": rf"rrns|rns|ssu|rnr1|rrn1[58]|(?:s|ssu|1[58]s|small(?:subunit)?){_RIBOSOMAL}",
    "rrnL": rf"rrnl|rnl|lsu|rnr2|rrn2[16]|(?:l|lsu|2[16]s|large(?:subunit)?){_RIBOSOMAL}",
    "rrn16": "rrs",
    "rrn23": "rrl",
    "rrn5": "rrf",
    "rps12": "[35]rps12|rps12[35]end",  # its trans-spliced parts
    "mttB": "mttb|orfx",
    "ccsA": "ccsa|ycf5",
    "cemA": "cema|ycf10",
    "clpP": "clpp",
    "matK": "matk|maturasek",
    "pafI": "pafi|ycf3",
    "pafII": "pafii|ycf4",
    "petL": "petl|ycf7",
    "petN": "petn|ycf6",
    "psbN": "psbn|pbf1",
    "psbZ": "psbz|ycf9|lhba",
    "psb30": "psb30|ycf12",
}
_PUNCTUATION = re.compile(r"[\W_]+")


@functools.cache
def _compiled() -> tuple[re.Pattern[str], dict[str, re.Pattern[str]]]:
    """All in one, and each alone. Not at import, since most runs have no genes."""
    each = {name: re.compile(f"(?:mt)?(?:{expression})") for name, expression in _PATTERNS.items()}
    return re.compile("|".join(expression.pattern for expression in each.values())), each


def standard_name(text: str) -> str | None:
    any_of_them, each = _compiled()
    if not any_of_them.fullmatch(bare := _PUNCTUATION.sub("", text.lower())):
        return None
    name, found = next(
        (name, hit) for name, expression in each.items() if (hit := expression.fullmatch(bare))
    )
    number = found[found.lastindex] if found.lastindex else ""
    return name.format(_ROMAN.get(number, number.upper()))
