"""The nearest records of a collection, and matrices of queries against choices."""

import itertools
import random

import numpy as np
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from helpers import EXAMPLES, folded_pair, public_data, run, run_json
from rapidfuzz.distance import LCSseq

from lcs2dimacs import InputError, Instance, distance_matrix, read, search, solve
from lcs2dimacs._input.collection import given
from lcs2dimacs._solving import driver, ranking

TRNAS = EXAMPLES / "trnas.dbn"
KINDS = {
    "lcs": {"problem": "lcs"},
    "rflcs": {"problem": "rflcs"},
    "lapcs": {"problem": "lapcs"},
    "by structure": {"problem": "lapcs", "match": "structure"},
    "rings": {"problem": "rflcs", "circular": True, "either_strand": True},
}


def molecules(count, seed):
    """Short ones, some of them twice, so that many are equally similar."""
    pairs = [folded_pair(6 + number % 7, 6 * (100 * seed + number)) for number in range(count)]
    found = [("".join(pair.sequences[0]), pair.arcs[0]) for pair in pairs]
    found = [
        ("".join(random.Random(text).choices("ACGU", k=len(text))), arcs) for text, arcs in found
    ]
    return random.Random(seed).choices([*found, ("", ())], k=count)


def solved(first, second, options):
    arcs = [first[1], second[1]] if options["problem"] == "lapcs" else None
    return solve(Instance([first[0], second[0]], arcs=arcs, **options))


def ranks(hits):
    return [(hit.names[-1], hit.length, hit.optimal) for hit in hits]


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(given, "_FIRST_BATCH", 7)
    monkeypatch.setattr(given, "LARGEST_BATCH", 16)
    monkeypatch.setattr(ranking, "LETTERS_OF_BATCH", 8000)


@pytest.mark.parametrize("kind", KINDS)
def test_search_equals_solving_every_pair(kind, small_batches):
    options, ties = KINDS[kind], 0
    for seed in range(6):
        query, *records = molecules(60, seed)
        results = [solved(query, record, options) for record in records]
        order = sorted(range(len(records)), key=lambda at: -results[at].similarity)
        structures = {"structure": query[1], "structures": [arcs for _, arcs in records]}
        for top, least in [(1, 0), (5, 0), (20, 0.5), (None, results[order[9]].similarity)]:
            hits = search(
                query[0],
                (letters for letters, _ in records),
                top=top,
                min_similarity=least,
                threads=1 + seed % 3,
                **options,
                **(structures if options["problem"] == "lapcs" else {}),
            )
            expected = [at for at in order if results[at].similarity >= least][:top]
            assert ranks(hits) == [(str(at + 1), results[at].length, True) for at in expected]
        ties += results[order[4]].similarity == results[order[5]].similarity
    assert ties


@pytest.mark.parametrize("length", [1, 64, 65, 190, 700, 21_000])
@pytest.mark.parametrize("letters", ["ACGT", "aβ😀", range(300)])
def test_long_and_wide_letters_are_ranked_as_by_rapidfuzz(letters, length):
    draws, join = random.Random(length), list if isinstance(letters, range) else "".join
    count = 8 if length > 1000 else 600
    query, *records = (
        join(draws.choices(letters[: 1 + number % len(letters)] if number else letters, k=size))
        for number in range(count)
        for size in [draws.randint(length // 2, 2 * length) if number else length]
    )
    lengths = [LCSseq.similarity(query, record) for record in records]
    order = sorted(range(count - 1), key=lambda at: -lengths[at] / (length + len(records[at])))
    hits = search(query, records, top=4, problem="lcs", threads=2)
    assert ranks(hits) == [(str(at + 1), lengths[at], True) for at in order[:4]]


def test_bounds_spare_most_of_the_solving(monkeypatch):
    begun, native = [], driver.NativeSearch
    monkeypatch.setattr(driver, "NativeSearch", lambda *given: begun.append(1) or native(*given))
    draws = random.Random(0)
    query, *records = (draws.choices(range(40), k=40) for _ in range(300))
    assert search(query, [*records, query[2:]], top=3, threads=1)[0].names[-1] == "300"
    assert 3 <= len(begun) < 100


def test_names_come_from_keys_and_records_and_bad_ones_are_passed_over():
    with pytest.warns(UserWarning, match="record 2 was passed over: a sequence cannot be None"):
        hits = search("ACGT", ["AC", None, SeqRecord(Seq("ACG"), id="third"), b"ACGT"])
    assert [hit.names[-1] for hit in hits] == ["4", "third", "1"]
    assert search("ACGT", {"x": "GG", 7: "ACG"})[0].names == ["query", "7"]
    with pytest.warns(UserWarning, match="record 1 was passed over.*never closed"):
        hits = search("GC", ["GC", "GC"], structure="()", structures=["((", "()"])
    assert ranks(hits) == [("2", 2, True)]
    assert search("ACGT", []) == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"top": 0}, "at least 1"),
        ({"min_similarity": 50}, "from 0 to 1"),
        ({"structures": [".."]}, "more sequences than structures"),
        ({"structures": [".."] * 3}, "more structures than sequences"),
        ({"match": "structure"}, "lcs compares none"),
        ({"ignore_case": True}, "only for a path"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        search("AC", ["AC", "CA"], **options)


def test_a_file_is_read_on_past_its_bad_records(files):
    """It is long enough to be read in several parts."""
    records = [f">r{number}\n{'ac' * 60}\n" for number in range(1, 6001)]
    records[2], records[4998] = ">empty\n", ">odd\nAC!GT\n"
    records[4999], records[5500] = ">near\nacgtt\n", ">\nACGT\n"
    [path] = files("".join(records))
    with pytest.warns(UserWarning) as caught:
        hits = search("ACGT", path, top=2)
    assert ranks(hits) == [("5501", 4, True), ("near", 4, True)]
    first, second = (str(warning.message) for warning in caught)
    assert first.startswith("record 3 (>empty) was passed over") and "line 5:" in first
    assert second.startswith("record 4,999 (>odd) was passed over") and "line 9997:" in second


def test_other_formats_keep_the_records_before_a_bad_one(files):
    good = "2 {}\n1 G 0 2 2 1\n2 C 1 0 1 2\n".format
    paths = files(("a.ct", good("first") + good("second") + "2 cut\n1 G 0 2 2 1\n"), ("b.ct", ""))
    with pytest.warns(UserWarning) as caught:
        hits = search("GC", paths, structure="()")
    assert ranks(hits) == [("first", 2, True), ("second", 2, True)]
    assert [str(warning.message).partition(":")[0] for warning in caught] == [
        "the rest of a file, after record 2, was passed over",
        "a file was passed over",
    ]


@pytest.mark.parametrize("match", ["letters", "structure"])
def test_records_of_a_file_are_compared_as_when_they_are_selected(match):
    results = [solve(read(TRNAS, select=[3, number], match=match)) for number in range(1, 5)]
    hits = search(TRNAS, TRNAS, select=[3], match=match)
    expected = sorted(results, key=lambda hit: -hit.similarity)
    assert [(hit.length, hit.similarity) for hit in hits] == [
        (hit.length, hit.similarity) for hit in expected
    ]


def test_genomes_are_turned_and_their_genes_named_pair_by_pair():
    path = public_data("genomes", "organelles", "ants.gb.gz")
    options = {"genes": True, "circular": True, "either_strand": True}
    similarities = [
        solve(read(path, select=[2, number], **options)).similarity for number in range(1, 9)
    ]
    hits = search(path, path, select=[2], top=None, **options)
    by_name = {hit.names[-1]: hit.similarity for hit in hits}
    names = read(path, select=range(1, 9), **options).names
    assert len(hits) == 29 and [by_name[name] for name in names] == similarities


def test_what_a_limit_leaves_unproved_is_marked_and_named():
    draws = random.Random(0)
    query, *records = (draws.choices(range(256), k=2048) for _ in range(3))
    with pytest.warns(RuntimeWarning, match="not proved within the limits: [12], [12];"):
        [hit] = search(query, records, top=1, time_limit=0.1)
    assert not hit.optimal and hit.upper_bound > hit.length > 0


def test_the_command_ranks_files_and_folders(tmp_path):
    (tmp_path / "bad.dbn").write_text(">open\nGGAAC\n((..)\n")
    (tmp_path / "good.dbn").write_text(">small\nGGAACC\n((..))\n")
    arguments = [TRNAS, "--select", "valine", "--against", TRNAS, "--against", tmp_path]
    done = run("lcs-run", *arguments, "--match", "structure")
    rows = [line.split() for line in done.stdout.splitlines()[2:]]
    assert rows[0] == ["valine", "1.000", "76", "76", "yes", "76"]
    assert (len(rows), rows[-1][0]) == (5, "small") and "(>open) was passed over" in done.stderr
    records = run_json("lcs-run", *arguments, "--top", 3, "--min-similarity", 0.99)
    assert [record["names"] for record in records] == [["valine", "valine"]]
    assert "passed over" in records[0]["warnings"][0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--against", TRNAS], "takes one query, not 4"),
        (["--top", 3], "go with --against"),
        (["--against", TRNAS, "--plot", "p.svg"], "--plot is for one solution"),
        (["--against", TRNAS, "--solver", "lmc"], "takes the native solver"),
        (["--select", 1, "--against", "missing.fa"], "no such file"),
        (["--select", 1, "--against", EXAMPLES / "genes.grimm"], "none would match"),
    ],
)
def test_the_command_names_what_it_cannot_do(arguments, cause):
    assert cause in run("lcs-run", TRNAS, *arguments, code=2).stderr


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rows", [1, 4, 19])
def test_a_matrix_against_others_has_each_pair(kind, rows):
    options, everything = KINDS[kind], molecules(22, rows)
    sequences, arcs = zip(*everything, strict=True)
    structures = {"structures": arcs[:rows], "other_structures": arcs[rows:]}
    distances, proved = distance_matrix(
        sequences[:rows],
        others=sequences[rows:],
        return_proved=True,
        **options,
        **(structures if options["problem"] == "lapcs" else {}),
    )
    pairs = itertools.product(everything[:rows], everything[rows:])
    expected = [1 - solved(*pair, options).similarity for pair in pairs]
    assert distances.shape == proved.shape == (rows, 22 - rows) and proved.all()
    assert distances.ravel().tolist() == expected


def test_a_matrix_against_others_takes_long_strings_and_files():
    long = "".join(random.Random(0).choices("ACGT", k=60_000))
    sequences = [long, "ACGT", long[5:], "GT"]
    square = distance_matrix(sequences)
    assert np.array_equal(distance_matrix(sequences[:2], others=sequences[2:]), square[:2, 2:])
    assert np.array_equal(
        distance_matrix(TRNAS, others=TRNAS, select=[2]), distance_matrix(TRNAS)[1:2]
    )
    with pytest.raises(InputError, match="both be paths, or both be lists"):
        distance_matrix(TRNAS, others=["ACGT"])


def test_listing_every_hit_copies_no_list():
    listing = ranking.Ranking(None, None, 0)
    hits = listing.hits
    for number in range(3):
        listing.take(ranking.Hit((0, -number), None, None))
    assert listing.hits is hits and [hit.rank[1] for hit in hits] == [-2, -1, 0]
