"""Writes files whole or not at all."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, cast

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.terminal import warn

PathName = str | os.PathLike[str]

_STANDARD_OUTPUT = ("-", "/dev/stdout")
_EXTENSIONS = {
    "JSON": ".json .jsonl",
    "CSV": ".csv",
    "TSV": ".tsv",
    "FASTA": ".fa .fas .fasta .afa .fna .faa",
    "dot-bracket": ".dbn",
    "PHYLIP": ".phy .phylip",
    "LaTeX": ".tex",
    "Markdown": ".md",
    "Stockholm": ".sto .stk",
    "Clustal": ".aln",
    "a Newick tree": ".nwk .newick .tree .tre",
    "NEXUS": ".nex .nexus",
    "a graph": ".clq .dimacs .lp .mps",
    "a picture": ".svg .png .pdf .jpg",
    "a spreadsheet": ".xls .xlsx",
    "another format": ".paf .sam .bed .gff .gff3 .gb .ct .bpseq .html .xml .graphml .gml",
}


def is_stream(path: PathName) -> bool:
    """Standard output, a pipe or a device: it can be written, but not replaced."""
    name = os.fspath(path)
    special = os.path.exists(name) and not os.path.isfile(name) and not os.path.isdir(name)
    return name in _STANDARD_OUTPUT or special


def warn_if_misnamed(path: PathName | None, written: str) -> None:
    """Where a file's name promises another format than the one that it gets."""
    suffix = Path(os.fspath(path or "").lower().removesuffix(".gz")).suffix
    promised = next(
        (name for name, extensions in _EXTENSIONS.items() if suffix in extensions.split()), written
    )
    if promised.lower() != written.lower():
        warn(f"{path} gets {written}, though its name suggests {promised}")


def takes_only_text(path: PathName) -> bool:
    """Standard output in a notebook, or where a program has redirected it to a string."""
    return os.fspath(path) in _STANDARD_OUTPUT and not hasattr(sys.stdout, "buffer")


class _TextOutput(io.RawIOBase):
    def write(self, whole_characters: Any) -> int:
        sys.stdout.write(bytes(whole_characters).decode())
        return len(whole_characters)


def require_writable(path: PathName, inputs: Iterable[PathName] = ()) -> None:
    """Fails before a long run, where the write after it would fail or destroy an input."""
    if is_stream(path):
        return
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder; give a file's name")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {target.parent} does not exist")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: no permission to write in {target.parent}")
    # The shell may have opened a file as standard input.
    sources = ("/dev/stdin" if source == "-" else source for source in inputs)
    if target.exists() and any(os.path.realpath(source) == str(target) for source in sources):
        raise InputError(f"cannot write {path}: it is one of the inputs; choose another name")


def require_outputs(paths: Sequence[PathName], inputs: Collection[PathName]) -> None:
    """Checks all the outputs of a command, before it does any work."""
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("two outputs would go to the same place; give each its own file")
    for path in paths:
        require_writable(path, inputs)


def write_all(writers: Iterable[Callable[[], object]]) -> None:
    """One output that fails must not cost the others, so its error waits until all are tried."""
    failures: list[InputError | OSError] = []
    for write in writers:
        try:
            write()
        except (InputError, OSError) as failure:
            failures.append(failure)
    # A reader that has closed its pipe is no news, so any other failure goes first.
    failures.sort(key=lambda failure: isinstance(failure, BrokenPipeError))
    for later in failures[1:]:
        if not isinstance(later, BrokenPipeError):
            warn(later, "error")
    if failures:
        raise failures[0]


@contextlib.contextmanager
def replacing(path: PathName, may_pack: bool = True) -> Iterator[BinaryIO]:
    """A file that takes the name `path` once it is complete; gzipped if that ends in .gz."""
    try:
        with _destination(path) as file:
            if not (may_pack and os.fspath(path).lower().endswith(".gz")):
                yield file
                return
            import gzip

            # The fastest level: graphs are huge, and it already shrinks them fourfold.
            with gzip.GzipFile("", "wb", 1, file, mtime=0) as packed:
                yield cast(BinaryIO, packed)
    except OSError as error:
        if error.errno == errno.EPIPE:
            raise
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


@contextlib.contextmanager
def _destination(path: PathName) -> Iterator[BinaryIO]:
    if takes_only_text(path):
        yield cast(BinaryIO, _TextOutput())
        sys.stdout.flush()
    elif os.fspath(path) in _STANDARD_OUTPUT:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif is_stream(path):
        with open(path, "wb") as file:
            yield file
    else:
        target = Path(os.path.realpath(path))
        partial = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.partial")
        try:
            with open(partial, "xb", buffering=1 << 18) as file:
                yield file
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def write_text(path: PathName, text: str | Iterable[str]) -> None:
    """A long text may come in pieces."""
    with replacing(path) as file:
        for piece in [text] if isinstance(text, str) else text:
            file.write(piece.encode(errors="replace"))
