"""The one place where bytes become text, and text becomes numbered lines."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal, NoReturn

from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import show_size

MOST_BYTES = 32 * 1024**2
MOST_LINES = 2_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_BLANKS = " \t\f\v"


@dataclass(frozen=True)
class Record:
    """One sequence of a file, with its letters as the file spells them."""

    name: str
    letters: str | tuple[str, ...]
    kind: Literal["molecule", "genes", "text"]
    arcs: tuple[tuple[int, int], ...] | None = None  # 1-based; None if the format has no structure


@dataclass(frozen=True)
class Source:
    name: str
    text: str

    @property
    def stem(self) -> str:
        return PurePath(self.name.removesuffix(".gz")).stem

    def lines(self, comments: tuple[str, ...] = ("#",)) -> Iterator[tuple[int, str]]:
        """The stripped lines with their numbers, less blank lines and comments."""
        start, number = 0, 1
        while start < len(self.text):
            end = self.text.find("\n", start)
            end = len(self.text) if end < 0 else end
            line = self.text[start:end].strip(_BLANKS)
            if line and not line.startswith(comments):
                yield number, line
            start, number = end + 1, number + 1

    def fail(self, line: int, cause: str) -> NoReturn:
        raise InputError(f"{self.name}, line {line}: {cause}")


def load_source(path: PathName, most_bytes: int = MOST_BYTES) -> Source:
    name = "standard input" if os.fspath(path) == "-" else os.fspath(path)
    return decode(name, load_bytes(path, most_bytes), most_bytes)


def load_bytes(path: PathName, most_bytes: int = MOST_BYTES) -> bytes:
    """At most one byte more than the limit, which is enough for `decode` to refuse."""
    try:
        if os.fspath(path) == "-":
            return _read_up_to(sys.stdin.buffer, most_bytes + 1)  # type: ignore[arg-type]
        with open(path, "rb") as file:
            return _read_up_to(file, most_bytes + 1)
    except FileNotFoundError:
        hint = (
            " To give the letters themselves, use --string or an Instance"
            if str(path).isalpha()
            else ""
        )
        raise InputError(f"{path}: no such file.{hint}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None


def _read_up_to(file: io.BufferedIOBase, count: int) -> bytes:
    pieces = []
    while count > 0 and (piece := file.read(min(count, 1 << 16))):
        pieces.append(piece)
        count -= len(piece)
    return b"".join(pieces)


def decode(name: str, content: bytes, most_bytes: int = MOST_BYTES) -> Source:
    if content.startswith(b"\x1f\x8b") and len(content) <= most_bytes:
        content = _gunzip(name, content, most_bytes + 1)
    if len(content) > most_bytes:
        raise TooLargeError(
            f"{name}: it holds more than the limit of {show_size(most_bytes)}; "
            "put only the sequences to compare in a file"
        )
    text = _as_text(name, content).replace("\r\n", "\n").replace("\r", "\n")
    # Joined files carry byte-order marks inside, and old DOS files end in Ctrl-Z.
    source = Source(name, text.replace("\ufeff", "").removesuffix("\x1a"))
    if control := _CONTROL_CHARACTER.search(source.text):
        source.fail(
            source.text.count("\n", 0, control.start()) + 1,
            f"this is a binary file, not text (byte {ord(control[0]):#04x}); of compressed files "
            "only gzip is read",
        )
    if most_bytes == MOST_BYTES and source.text.count("\n") > MOST_LINES:
        raise TooLargeError(f"{name}: it holds more than the limit of {MOST_LINES:,} lines")
    return source


def _gunzip(name: str, content: bytes, count: int) -> bytes:
    import gzip
    import zlib

    try:
        return _read_up_to(gzip.GzipFile(fileobj=io.BytesIO(content)), count)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip file is damaged or cut off: {error}") from None


def _as_text(name: str, content: bytes) -> str:
    encoding = next((known for mark, known in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    # Without a mark, UTF-16 shows by a zero in most bytes of one parity and none of the other.
    even, odd = content[:400:2], content[1:400:2]
    if not encoding and 0 not in even and 2 * odd.count(0) > len(odd):
        encoding = "utf-16-le"
    elif not encoding and 0 not in odd and 2 * even.count(0) > len(even):
        encoding = "utf-16-be"
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{name}: not valid {encoding} at byte {error.start + 1}; is the file cut off?"
            ) from None
    # Any one-byte code page keeps different letters different, so lengths and matches are right.
    table = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
    return content.decode("latin-1").translate(table)
