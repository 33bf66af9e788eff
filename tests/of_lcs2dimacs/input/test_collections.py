"""Large files are streamed, and only the chosen records are built."""

import bz2
import gzip
import lzma
import random
import tracemalloc

import pytest

from lcs2dimacs import InputError, TooLargeError, read
from lcs2dimacs._commands.listing import print_records
from lcs2dimacs._input import formats, loading, selection, source
from lcs2dimacs._input.formats import fasta
from lcs2dimacs._input.reading import Reading

COUNT, LIMIT = 8000, 100_000
DRAWS = random.Random(0)
ROWS = ["".join(DRAWS.choices("ACGU", k=400)) for _ in range(COUNT)]
LAYOUTS = {
    "fasta": lambda: "".join(
        f">r{at} \u00e9\r\n{row[:200]}\r\n-{row[200:]}\r\n" for at, row in enumerate(ROWS)
    ),
    "fastq": lambda: "".join(f"@r{at}\n{row}\n+\n{'I' * 400}\n" for at, row in enumerate(ROWS)),
    "table": lambda: "".join(f"r{at}\t{row}\n" for at, row in enumerate(ROWS)),
    "one alignment": lambda: (
        "# STOCKHOLM 1.0\n"
        + "\n".join(
            "".join(f"r{at} {row[start : start + 200]}\n" for at, row in enumerate(ROWS))
            for start in (0, 200)
        )
        + "//\n"
    ),
    "many alignments": lambda: "".join(
        f"# STOCKHOLM 1.0\nr{at} {row}\n//\n" for at, row in enumerate(ROWS)
    ),
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    """So that a few megabytes are a large file."""
    for module in (formats, loading, selection, source):
        monkeypatch.setattr(module, "MOST_BYTES", LIMIT)
    for module in (loading, source):
        monkeypatch.setattr(module, "PIECE_SIZE", 4099)
    monkeypatch.setattr(loading, "_BYTES_EXAMINED", 20_000)
    monkeypatch.setattr(fasta, "MOST_LETTERS", LIMIT)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_two_records_take_less_memory_than_their_file(layout, files):
    (path,) = files(LAYOUTS[layout]())
    with pytest.raises(TooLargeError, match="--select"):
        read(path)
    tracemalloc.start()
    try:
        instance = read(path, select=[f"r{COUNT - 1}", 3000])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert instance.sequences == (ROWS[-1], ROWS[2999])
    assert peak < path.stat().st_size / 2


def test_a_large_file_may_be_compressed_or_in_utf_16(files, capsys):
    text = LAYOUTS["fasta"]()
    for path in files(
        gzip.compress(text.encode(), 1), text.encode("utf-16"), text.encode("cp1252")
    ):
        assert read(path, select=[1, COUNT]).sequences == (ROWS[0], ROWS[-1])
    print_records(Reading(), [str(path)], as_json=False)
    lines = capsys.readouterr().out.splitlines()
    assert (len(lines), lines[-1].split()) == (
        COUNT + 2,
        [f"{COUNT}", f"r{COUNT - 1}", "400", "0", "fasta"],
    )


def test_an_error_far_down_has_its_line(files):
    (path,) = files(LAYOUTS["fasta"]() + ">bad\nAC\nA%C\n")
    with pytest.raises(InputError, match=f"line {3 * COUNT + 3}: '%'"):
        read(path, select=[1, "bad"])


def test_the_limit_applies_to_what_is_selected(files):
    genome, query = files(f">chr1\n{''.join(ROWS)}\n>chrM\n{ROWS[0]}\n", ">query\nACGU\n")
    assert read(genome, query, select=["chrM"]).sequences == (ROWS[0], "ACGU")
    with pytest.raises(TooLargeError, match="chr1 has 3,200,000 letters"):
        read(genome, query, select=["chr1"])
    with pytest.raises(TooLargeError, match="more than the limit"):
        read(*files("\n".join(ROWS)), select=[1, 2])  # plain text is held whole


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("filling", [b"A", b">again\nACGT\n"])
def test_a_stream_that_only_repeats_is_refused_unread(compress, filling, files):
    """Were it read to its end, the damage there would be reported."""
    (path,) = files(compress(b">a\nAC\n>b\nAC\n" + filling * (4 * LIMIT // len(filling)))[:-4])
    with pytest.raises(TooLargeError, match="more than the limit"):
        read(path, select=[1, 2])


def test_no_stream_is_read_for_ever(files, monkeypatch):
    monkeypatch.setattr(loading, "MOST_STREAMED_BYTES", 10 * LIMIT)
    with pytest.raises(TooLargeError, match="more than the limit"):
        read(*files(LAYOUTS["fasta"]()), select=[1, 2])
