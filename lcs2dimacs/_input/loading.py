"""The one place where bytes become text: decompression, encodings, and the limits on size."""

import codecs
import contextlib
import importlib
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain

from lcs2dimacs._basics.errors import InputError, TooLargeError
from lcs2dimacs._basics.files import PathName
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._input.source import MOST_BYTES, PIECE_SIZE, Source

MOST_STREAMED_BYTES = 4 * 1024**3

# By their first bytes: the name, and the module that opens it.
_COMPRESSIONS = {
    re.compile(rb"\x1f\x8b"): ("gzip", "gzip"),
    re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"): ("bzip2", "bz2"),
    re.compile(rb"\xfd7zXZ\x00"): ("xz", "lzma"),
}
_BINARY_FILES = {
    b"PK\x03\x04": "a ZIP archive, or a Word or Excel file; unpack it, or save it as text or CSV",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel file; save it as text or CSV",
    b"%PDF-": "a PDF file; save the sequences as text",
    b"\x28\xb5\x2f\xfd": "compressed by Zstandard; pipe it through zstdcat, and give - as input",
    b"BAM\x01": "a BAM file; convert it with 'samtools fasta'",
}
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL_CHARACTERS = [chr(code) for code in (*range(9), *range(14, 27), *range(28, 32))]
_BYTES_EXAMINED = 2 * 1024**2  # of a large file, to tell its encoding and format


def load_source(path: PathName, most_bytes: int = MOST_BYTES) -> Source:
    """A file that is held whole."""
    with _opened(path) as file:
        return _source(_name_of(path), file, most_bytes, may_stream=False)


def open_sources(paths: Iterable[PathName], held_bytes: int = sys.maxsize) -> Iterator[Source]:
    """Files past `held_bytes` are streamed, so each must be read before the next is asked for."""
    for path in paths:
        with _opened(path) as file:
            yield _source(
                _name_of(path),
                file,
                min(max(held_bytes, _BYTES_EXAMINED), MOST_BYTES),
                may_stream=True,
            )


def load_bytes(path: PathName, most_bytes: int = MOST_BYTES) -> bytes:
    """Reads a file that `decode` will take, perhaps on another machine."""
    with _opened(path) as file:
        content = _first_bytes(_blocks(_name_of(path), file), most_bytes)
    if len(content) > most_bytes:
        raise too_large(_name_of(path), most_bytes)
    return content


def decode(name: str, content: bytes, most_bytes: int = MOST_BYTES) -> Source:
    return _source(name, io.BytesIO(content), most_bytes, may_stream=False)


def too_large(name: str, most_bytes: int = MOST_BYTES) -> TooLargeError:
    return TooLargeError(
        f"{name}: it holds more than the limit of {show_size(most_bytes)}; "
        "put only the sequences to compare in a file"
    )


def _name_of(path: PathName) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def _opened(path: PathName) -> contextlib.AbstractContextManager[io.BufferedIOBase]:
    if os.fspath(path) == "-":
        return contextlib.nullcontext(sys.stdin.buffer)  # type: ignore[arg-type]
    try:
        return open(path, "rb")
    except FileNotFoundError:
        hint = " To give the letters themselves, use --string"
        raise InputError(f"{path}: no such file.{hint * str(path).isalpha()}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None


def _blocks(name: str, file: io.BufferedIOBase) -> Iterator[bytes]:
    try:
        while block := file.read(PIECE_SIZE):
            yield block
    except OSError as error:
        raise InputError(f"{name}: cannot read it: {error.strerror}") from None


class _FileOfBlocks(io.RawIOBase):
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, self._current = blocks, io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        if not (content := self._current.read(size)):
            self._current = io.BytesIO(next(self._blocks, b""))
        return content or self._current.read(size)


def _unpacked(name: str, blocks: Iterator[bytes], kind: str, module: str) -> Iterator[bytes]:
    import lzma
    import zlib

    try:
        with importlib.import_module(module).open(_FileOfBlocks(blocks)) as file:
            while block := file.read(PIECE_SIZE):
                yield block
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: the {kind} file is damaged or cut off: {error}") from None


def _first_bytes(blocks: Iterator[bytes], count: int) -> bytes:
    """More than `count`, if there are more."""
    content = io.BytesIO()
    while content.tell() <= count and content.write(next(blocks, b"")):
        pass
    return content.getvalue()


def _source(name: str, file: io.BufferedIOBase, most_bytes: int, may_stream: bool) -> Source:
    blocks = _blocks(name, file)
    first = next(blocks, b"")
    packing = next((kind for start, kind in _COMPRESSIONS.items() if start.match(first)), None)
    blocks = chain([first], blocks)
    blocks = _unpacked(name, _limited(name, blocks), *packing) if packing else blocks
    content = _first_bytes(blocks, most_bytes)
    for start, description in _BINARY_FILES.items():
        if content.startswith(start):
            raise InputError(f"{name}: this is {description}")
    if len(content) <= most_bytes:
        return Source(name, "".join(_texts(name, [content], _encoding(content), "strict")))
    if not may_stream:
        raise too_large(name, most_bytes)
    may_be_endless = most_bytes == MOST_BYTES and (packing or not os.path.isfile(name))
    if may_be_endless and _only_repeats(content):
        raise TooLargeError(
            f"{name}: it holds more than the limit of {show_size(most_bytes)}, and only repeats "
            "itself, as an endless stream would; if it does end, give it as an uncompressed file"
        )
    held = io.BytesIO(content)
    blocks = _limited(name, chain(iter(lambda: held.read(PIECE_SIZE), b""), blocks))
    # A name in another code page, far down, must not cost the whole collection.
    texts = _texts(name, blocks, _encoding(content[:_BYTES_EXAMINED], whole=False), "replace")
    beginning = "".join(next(texts) for _ in range(_BYTES_EXAMINED // PIECE_SIZE))
    return Source(name, beginning, texts)


def _only_repeats(content: bytes) -> bool:
    """A stream that never ends shows by this long before any limit. Real records have names."""
    half = len(content) // 2
    return content.find(memoryview(content)[half:]) < half


def _limited(name: str, blocks: Iterator[bytes]) -> Iterator[bytes]:
    for count, block in enumerate(blocks):
        if count * PIECE_SIZE > MOST_STREAMED_BYTES:
            raise too_large(name, MOST_STREAMED_BYTES)
        yield block


def _encoding(content: bytes, whole: bool = True) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by a zero in most bytes of one parity and none of the other.
    even, odd = content[:400:2], content[1:400:2]
    if 0 not in even and 2 * odd.count(0) > len(odd):
        return "utf-16-le"
    if 0 not in odd and 2 * even.count(0) > len(even):
        return "utf-16-be"
    try:
        if not content.isascii():
            codecs.utf_8_decode(content, "strict", whole)
    except UnicodeDecodeError:
        return "latin-1"
    return "utf-8"


def _texts(name: str, blocks: Iterable[bytes], encoding: str, errors: str) -> Iterator[str]:
    """A piece for each block, which ends with a line if the block has the end of one."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    # Any one-byte code page keeps different letters different, so lengths and matches are right.
    windows = _windows_1252() if encoding == "latin-1" else None
    line, begun = 1, ""
    for block in chain(blocks, [b""]):
        try:
            text = begun + decoder.decode(block, final=not block)
        except UnicodeDecodeError:
            raise InputError(f"{name}: not valid {encoding}; is the file cut off?") from None
        # Joined files carry byte-order marks inside, and old DOS files end in Ctrl-Z.
        text = text.translate(windows) if windows else text.replace("\ufeff", "")
        end = text.rfind("\n") + 1 or len(text)
        text, begun = (text[:end], text[end:]) if block else (text, "")
        text = text.removesuffix("\x1a")
        _require_text(name, text, line)
        line += text.count("\n")
        yield text


def _windows_1252() -> str:
    return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def _require_text(name: str, text: str, first_line: int) -> None:
    # Thirty quick scans take less time than one of a regular expression.
    if places := [place for place in map(text.find, _CONTROL_CHARACTERS) if place >= 0]:
        Source(name, "").fail(
            first_line + text.count("\n", 0, min(places)),
            f"this is a binary file, not text (byte {ord(text[min(places)]):#04x}); of compressed "
            "files, gzip, bzip2 and xz are read",
        )
