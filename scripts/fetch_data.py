#!/usr/bin/env python3
"""Fetches the public data of docs/benchmarks.md from GitHub into one folder. It needs git."""

import argparse
import gzip
import io
import random
import subprocess
import tarfile
import tempfile
from collections.abc import Callable, Iterable
from itertools import combinations, groupby
from pathlib import Path, PurePosixPath

from Bio import SeqIO

from runners._bench.paper.published import REAL

# By family: the numbers of its molecules in RNA STRAND v2.
RNA = {
    "5S": ("CRW", [548, 553, 1516]),
    "SRP": ("SRP", [2, 3, 36, 129, 202]),
    "tmRNA": ("TMR", [33, 51, 211, 253, 359, 607]),
    "RNaseP": ("ASE", [1, 32, 57, 101, 153, 195, 314, 339, 423, 428]),
    "grpI": ("CRW", [4, 6, 7, 10, 12, 19, 713]),
    "grpII": ("CRW", [1, 2]),
    "16S": ("CRW", [22, 74, 110, 252, 347, 438]),
    "23S": ("CRW", [467, 481, 492, 519]),
}
DIMACS = """C125.9 C250.9 MANN_a27 brock200_2 brock200_4 brock400_2 brock400_4 gen200_p0.9_44
gen200_p0.9_55 hamming8-4 keller4 p_hat300-1 p_hat300-3"""
MORE_DIMACS = "johnson8-4-4 p_hat500-3 san200_0.9_1 sanr200_0.9"
PHYLOSUITE = "dongzhang0725/PhyloSuite@8d5a774d93571c63f36f016a3fb36957a74b1fa9"  # has its examples
TURTLES = (
    ["Lepidochelys olivacea"],
    ["Caretta caretta", "Lepidochelys olivacea"],
    ["Chelonia mydas", "Eretmochelys imbricata"],
)
BRALIBASE_PAIRS = 1000
# The published solutions of these files take each ambiguity code for one base.
AS_BASES = bytes.maketrans(b"nrmwhyksd", b"aaaaacggg")


class Fetcher:
    def __init__(self, data: Path, clones: Path) -> None:
        self.data, self.clones = data, clones

    def files(self, repository: str, *patterns: str) -> dict[str, Path]:
        """Those that fit the patterns, by their names."""
        clone = Path(tempfile.mkdtemp(dir=self.clones))
        name, _, commit = repository.partition("@")
        for words in (
            ["init", "--quiet"],
            ["remote", "add", "origin", f"https://github.com/{name}"],
            ["sparse-checkout", "set", "--no-cone", *patterns],
            ["fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", commit or "HEAD"],
            ["checkout", "--quiet", "FETCH_HEAD"],
        ):
            subprocess.run(["git", *words], cwd=clone, check=True)
        found = (path for path in clone.rglob("*") if path.is_file() and ".git" not in path.parts)
        return {path.name.removeprefix("Bacteria;"): path for path in found}

    def write(self, name: str, content: bytes | Iterable[str]) -> None:
        (path := self.data / name).parent.mkdir(parents=True, exist_ok=True)
        lines = content if isinstance(content, bytes) else "\n".join([*content, ""]).encode()
        path.write_bytes(gzip.compress(lines) if name.endswith(".gz") else lines)


def listed(table: str) -> list[PurePosixPath]:
    rows = (Path(__file__).parent / "benchmarks" / "published" / f"{table}.tsv").read_text()
    return [PurePosixPath(row.split("\t")[0]) for row in rows.splitlines()[1:]]


def rflcs(fetcher: Fetcher) -> None:
    found = fetcher.files("sch0rschi/rflcs", "/RFLCS_instances/type0/", "/RFLCS_instances/type1/")
    for name, path in found.items():
        fetcher.write(f"rflcs/set{int(path.parent.name[-1]) + 1}/{name}", path.read_bytes())


def rna(fetcher: Fetcher) -> None:
    sources = {
        f"lapcs-real/Real_{number}_{side}": molecule
        for number, row in enumerate(REAL, 1)
        for side, molecule in zip("ab", row[:2], strict=True)
    }
    pairs = ["first\tsecond\tname\tgroup"]
    for family, (database, numbers) in RNA.items():
        sources |= {
            f"rna/{family}_{database}_{number:05}": f"{database}_{number:05}" for number in numbers
        }
        for two in combinations(numbers, 2):
            files = [f"{family}_{database}_{number:05}.bpseq" for number in two]
            pairs.append("\t".join([*files, "{}_{:05}_{:05}".format(family, *two), family]))
    patterns = [f"/RNA_STRAND_v2_0_bpseq/{source}.bpseq" for source in sources.values()]
    found = fetcher.files("leekh7411/RNAStrandV2_for_DeepLearning", *patterns)
    for name, molecule in sources.items():
        fetcher.write(f"{name}.bpseq", found[f"{molecule}.bpseq"].read_bytes())
    fetcher.write("rna/pairs.tsv", pairs)


def many_strings(fetcher: Fetcher) -> None:
    names = listed("many_strings")
    folders = {"Bacteria": "Bacteria/changed/*", "ES": "ES/*/"}
    patterns = [
        f"/Instances/{folders.get(name.parent.name, f'{name.parent}/')}{name.name}"
        for name in names
    ]
    found = fetcher.files("milanagrbic/LCSonNuD", *patterns)
    for name in names:
        fetcher.write(f"mlcs/{name}", found[name.name].read_bytes())


def constrained(fetcher: Fetcher) -> None:
    sources = {
        "contain": ("kartelj/gclcs_public", "/instances/Random/", "/instances/Bacteria/"),
        "avoid": ("markodjukanovic90/RLCS-LBS", "/instances/RANDOM/", "/instances/ABSTRACT/"),
        "gaps": (
            "markodjukanovic90/VGLCS",
            "/doc/optima/src/LBS for VGLCS/sigma-*/",
            "/doc/optima/src/LBS for VGLCS/real-world-instance-generator/RAT-VIRUS_VGLCS/",
        ),
    }
    for kind, source in sources.items():
        found = fetcher.files(*source)
        for name in listed(kind):
            if name.parent.name == "Bacteria":
                heading, _, rest = found[name.name].read_bytes().partition(b"\n")
                content = heading + b"\n" + rest.translate(AS_BASES)
            else:
                content = found[name.name].read_bytes()
            fetcher.write(f"constrained/{kind}/{name}", content)


def genomes(fetcher: Fetcher) -> None:
    found, lines = fetcher.files("shaomingfu/gredu", "/bin/*.all"), []
    for species in ("human", "mouse"):
        lines.append(f">{species}")
        rows = map(str.split, found[f"{species}.all"].read_text().splitlines())
        for chromosome, genes in groupby(rows, lambda row: row[2]):
            lines += [f"# {chromosome}", " ".join([*(row[1] for row in genes), "$"])]
    fetcher.write("genomes/human_mouse.grimm", lines)
    found = fetcher.files("RemiAllio/MitoFinder", "/test_case/reference.gb")
    found |= fetcher.files(PHYLOSUITE, "/example/GenBank_entries_*/*.gb")
    names = {
        "ants": "reference",
        "flatworms": "21_flatworms_mtDNA",
        "plastids": "5_chloroplast_genome",
    }
    for name, source in names.items():
        fetcher.write(f"genomes/organelles/{name}.gb.gz", found[f"{source}.gb"].read_bytes())


def families(fetcher: Fetcher) -> None:
    name = "marine_turtle_mitogenomes.gb"
    records = list(SeqIO.parse(fetcher.files(PHYLOSUITE, f"/tests/{name}")[name], "genbank"))
    for species in TURTLES:
        members = [
            record for one in species for record in records if record.annotations["organism"] == one
        ]
        lines = (f">{record.id}\n{record.seq}" for record in members)
        fetcher.write(f"families/turtles{len(members)}.fa", lines)


def short_rna(fetcher: Fetcher) -> None:
    name = "rfam_seed_selected.stk"
    found = fetcher.files("ViennaRNA/ViennaRNA", f"/tests/data/{name}")
    fetcher.write(f"field/real/{name}", found[name].read_bytes())

    found = fetcher.files("s-will/LocARNA", "/Data/Bralibase2.1/")
    rows = map(str.split, found["structure-annotation"].read_text().splitlines())
    structures = {row[1]: row[2] for row in rows}
    pairs = []
    with tarfile.open(fileobj=io.BytesIO(found["all.tgz"].read_bytes())) as archive:
        for member in archive:
            is_pair = member.name.startswith("k2/") and member.name.endswith(".raw.fa")
            if is_pair and (file := archive.extractfile(member)):
                entries = file.read().decode().upper().split(">")[1:]
                two = ["".join(entry.split("\n")[1:]) for entry in entries]
                if all(sequence in structures for sequence in two):
                    pairs.append(
                        "\t".join(f"{sequence}\t{structures[sequence]}" for sequence in two)
                    )
    sample = random.Random(0).sample(sorted(pairs), BRALIBASE_PAIRS)
    fetcher.write("bralibase/pairs.tsv", ["aligned1\tstructure1\taligned2\tstructure2", *sample])


def dimacs(fetcher: Fetcher) -> None:
    for repository, pattern, names in (
        ("dynaroars/npbench", "/instances/clique/Additional_cliques/{}.clq", DIMACS),
        ("Christerium/decision-support", "/instances/{}-jku-schleppi.clq", MORE_DIMACS),
    ):
        paths = {name: pattern.format(name) for name in names.split()}
        found = fetcher.files(repository, *paths.values())
        for name, path in paths.items():
            fetcher.write(f"dimacs/{name}.clq", found[PurePosixPath(path).name].read_bytes())


def main() -> None:
    parts: dict[str, Callable[[Fetcher], None]] = {
        part.__name__: part
        for part in (rflcs, rna, many_strings, constrained, genomes, families, short_rna, dimacs)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "data",
        type=Path,
        nargs="?",
        default=Path(__file__).resolve().parents[1] / "build" / "data",
        help="the folder to fill; by default build/data, where the tests look",
    )
    parser.add_argument("--part", action="append", choices=parts, help="by default all")
    arguments = parser.parse_args()
    for name in arguments.part or parts:
        print(f"fetching {name}", flush=True)
        with tempfile.TemporaryDirectory() as clones:
            parts[name](Fetcher(arguments.data, Path(clones)))


if __name__ == "__main__":
    main()
