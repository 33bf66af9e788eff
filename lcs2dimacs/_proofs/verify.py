"""Opens a certificate, and gives it to the checker of core/checker.hpp with the instance."""

import contextlib
import gzip
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from lcs2dimacs import _core
from lcs2dimacs._basics.errors import InputError, InvalidSolutionError, TooLargeError
from lcs2dimacs._basics.text import show_size
from lcs2dimacs._model.features import PROOF, require_features
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._proofs.frames import MAGIC, FrameFile
from lcs2dimacs._proofs.heading import mismatch, parse_heading
from lcs2dimacs._proofs.proof_index import ProofIndex

DEFAULT_MEMORY = 256 * 1024**2  # for the open regions

_GZIP_MAGIC = b"\x1f\x8b"
_PIECE_BYTES = 1 << 16
_MOST_HEADING_BYTES = 1 << 24
_MOST_MEMORY = 1 << 60  # so that sums of bytes fit the core's integers
_MOST_THREADS = 16  # more would wait for the reading, and each holds tables of its own


@dataclass(frozen=True)
class Certificate:
    name: str
    heading: dict[str, Any]
    claim: int
    steps: Iterator[bytes]

    def verified_bound(
        self, instance: FrozenInstance, threads: int = 1, memory: int = DEFAULT_MEMORY
    ) -> int:
        """Raises InvalidSolutionError if the proof fails."""
        rule = require_rule(instance, "certificate")
        # This only makes the message clearer: the checker trusts nothing of the heading.
        if other := mismatch(self.heading, instance.fingerprint()):
            raise InvalidSolutionError(f"certificate: it {other}")
        alphabet = dict.fromkeys(chain(*instance.compared))
        number_of = {letter: number for number, letter in enumerate(alphabet)}
        letters = [[number_of[letter] for letter in sequence] for sequence in instance.compared]
        given = instance.arcs if instance.variant.uses_arcs else ((), ())
        arcs = [[(left - 1, right - 1) for left, right in pairs] for pairs in given]
        claim = min(self.claim, *map(len, letters))
        threads, memory = min(threads, _MOST_THREADS), min(memory, _MOST_MEMORY)
        read = partial(next, filter(None, self.steps), b"")
        try:
            _core.verify(rule, letters, arcs, claim, read, threads, memory)
        except _core.InvalidProof as error:
            raise InvalidSolutionError(f"certificate: {error}") from None
        except _core.OutOfMemory:
            raise TooLargeError(
                f"{self.name}: it holds too many regions open for {show_size(memory)}; "
                "a proof by many threads may need a higher --memory-limit"
            ) from None
        return claim


def match_count(instance: FrozenInstance) -> int:
    first, second = instance.compared
    return sum(map(Counter(second).__getitem__, first))


def require_rule(instance: FrozenInstance, what: str) -> _core.CheckedRule:
    """`what` is "certificate" or "checkpoint"."""
    instance.require_route(PROOF, f"a {what}")
    require_features(instance.problem, [f"--{what}"])
    assert instance.variant.checked_rule is not None
    return instance.variant.checked_rule


@contextlib.contextmanager
def open_certificate(name: str) -> Iterator[Certificate]:
    """A checkpoint serves as the certificate of the best bound in it."""
    try:
        with open(name, "rb") as file:
            start = file.peek(len(MAGIC))
            if start.startswith(MAGIC):
                frames = FrameFile(file.fileno(), name)
                heading, index = (
                    parse_heading(frames.heading(), name, "checkpoint"),
                    ProofIndex(frames),
                )
                steps = (
                    step if isinstance(step, bytes) else step.unpacked() for step in index.steps()
                )
                yield Certificate(name, heading, index.bound(), steps)
            elif start.startswith(_GZIP_MAGIC):
                with gzip.open(file) as text:
                    heading = parse_heading(text.readline(_MOST_HEADING_BYTES), name, "certificate")
                    if type(claim := heading.get("bound")) is not int or claim < 0:
                        raise InputError(f"{name}: not a certificate: it has no 'bound'")
                    yield Certificate(
                        name, heading, claim, iter(partial(text.read, _PIECE_BYTES), b"")
                    )
            else:
                raise InputError(f"{name}: not a certificate, which is a gzip file")
    except EOFError:
        raise InputError(f"{name}: the certificate is cut off") from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"{name}: the certificate is damaged: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
