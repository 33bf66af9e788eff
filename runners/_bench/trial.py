"""One run of an experiment: all that a worker needs for it, and the line it gives."""

import functools
import hashlib
import json
import math
import os
import platform
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import psutil

from lcs2dimacs import InputError, Result, __version__
from lcs2dimacs._basics.resources import core_count, memory_limit_in_bytes, own_peak_memory
from lcs2dimacs._input.loading import decode, load_bytes
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._input.saved import RECORD_FORMAT_VERSION
from lcs2dimacs._input.selection import Selection
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import NATIVE, Options
from lcs2dimacs._results.run import Outcome
from lcs2dimacs._solving.driver import Driver, Pair
from runners._bench.cases import Case
from runners._run.run import Run

Line = dict[str, Any]

_IN_EVERY_KEY = ("solver", "time_limit", "memory_limit", "threads")
_SECONDS_OF_TRY = 0.25
_MOST_CELLS_TRIED = 500 * 500  # the product of the two lengths
_BYTES_OF_TRY = 128 * 1024**2  # for each thread


@dataclass(frozen=True)
class Setup:
    """What is the same for every instance."""

    options: Options
    # Without a given limit, each machine takes its own default, which is no change of option.
    memory_is_given: bool
    # The same command once stood for these options, and their finished runs count.
    formerly: Options | None = None

    def described(self) -> dict[str, Any]:
        limit = self.options.memory_limit if self.memory_is_given else None
        return {**vars(self.options), "memory_limit": limit}


@dataclass(frozen=True)
class Trial:
    key: str
    case: Case
    reading: Reading
    setup: Setup
    # The files travel with the trial, so workers need no shared disk.
    contents: tuple[bytes, ...]
    unreadable: str | None
    former_key: str | None = None

    def run(
        self,
        runs_at_once: int,
        own_process: bool = False,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Line:
        """`own_process` says that this process does nothing else, and is watched for crashes."""
        started = time.monotonic()
        options = self.setup.options
        if not self.setup.memory_is_given:
            options = replace(options, memory_limit=memory_limit_in_bytes(None, runs_at_once))
        if self.unreadable:
            return self.failed(self.unreadable)
        try:
            instance = self.reading.instance(self._selection(), self.case.paths)
            quick = own_process and self.case.records and _solved_at_once(instance, options)
            record = (
                quick or Run(instance, options, started, cancelled=cancelled).finish()
            )._compact_record()
        except (InputError, MemoryError) as error:
            return self.failed(str(error) or "out of memory while reading")
        lengths = [len(sequence) for sequence in instance.sequences]
        return self._line({**record, "lengths": lengths})

    def _selection(self) -> Selection:
        case = self.case
        if case.records:
            return Selection(list(case.records), list(case.reports))
        return self.reading.selection(map(decode, case.paths, self.contents), len(case.paths))

    def failed(self, cause: str) -> Line:
        """The line of a run that has no solution at all."""
        record = {
            "format_version": RECORD_FORMAT_VERSION,
            "version": __version__,
            **dict.fromkeys(field.name for field in fields(Result)),
        }
        known = {"problem": self.reading.problem, "solver": self.setup.options.solver}
        outcome = {"optimal": False, "solver_proved": False, "stop_reason": "error", "error": cause}
        options = {key: value for key, value in self.setup.described().items() if key != "solver"}
        return self._line(
            {**record, **known, **outcome, "inputs": list(self.case.paths), "options": options}
        )

    def _line(self, record: Line) -> Line:
        return {
            **record,
            "key": self.key,
            "instance": self.case.name,
            "group": self.case.group,
            "all_pairs": bool(self.case.records),
            "setup": {
                **self.setup.described(),
                **self.reading.saved(),
                "problem": self.reading.problem,
            },
            "machine": machine(),
            "finished_at": datetime.now(UTC).isoformat(timespec="seconds"),
        }


def _solved_at_once(instance: FrozenInstance, options: Options) -> Result | None:
    """Most small pairs take less time to prove than a worker takes to start, so they get a try
    in this process. The try is too small and too short to come near a limit.
    """
    cells = math.prod(map(len, instance.sequences))
    room = options.memory_limit - own_peak_memory()
    if options.solver != NATIVE or options.lower_bound is not None:
        return None
    if cells > _MOST_CELLS_TRIED or room < _BYTES_OF_TRY * options.threads:
        return None
    outcomes: list[Outcome] = []
    Driver(options).solve(
        [Pair(instance, min(_SECONDS_OF_TRY, options.time_limit / 4), outcomes.append)], 1
    )
    # Only a run of its own says why an instance has no solution.
    is_optimal = outcomes[0].is_proved and instance.stands_for_solution(outcomes[0].found.solution)
    return Result._of(instance, outcomes[0], options.recorded) if is_optimal else None


def trials(cases: Iterable[Case], reading: Reading, setups: list[Setup]) -> Iterator[Trial]:
    """A trial's key changes with its input's place or content, and with any option.

    Logs are resumed by it, so its recipe is part of their format: most options enter only where
    they differ from their defaults, which lets a later release add more.
    """
    described = list(map(_as_in_keys, setups))
    former = [
        _as_in_keys(replace(setup, options=setup.formerly or setup.options)) for setup in setups
    ]
    table = reading.family_table and hashlib.sha256(reading.family_table).hexdigest()
    for case in cases:
        contents, unreadable = _load(case)
        identity = [
            [os.path.abspath(path) for path in case.paths],
            [hashlib.sha256(content).hexdigest() for content in contents],
            [(record.name, record.letters, record.arcs) for record in case.records],
            reading.problem,
            reading.saved(),
        ]
        # The constraints in the files of a pair count too.
        rules = [
            (report.contain, report.avoid)
            for report in case.reports
            if report.contain or report.avoid
        ]
        gaps = [record.gaps for record in case.records if record.gaps]
        identity += [rules, gaps] if rules or gaps else []
        identity += [table] if table else []
        digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode())
        for setup, options, others in zip(setups, described, former, strict=True):
            former_key = _key(digest, others) if others != options else None
            yield Trial(
                _key(digest, options), case, reading, setup, contents, unreadable, former_key
            )


def _as_in_keys(setup: Setup) -> bytes:
    defaults = {field.name: field.default for field in fields(Options)}
    described = setup.described().items()
    options = {
        key: value for key, value in described if key in _IN_EVERY_KEY or value != defaults[key]
    }
    return json.dumps(options, sort_keys=True).encode()


def _key(of_case: "hashlib._Hash", options: bytes) -> str:
    digest = of_case.copy()
    digest.update(options)
    return digest.hexdigest()[:32]


def _load(case: Case) -> tuple[tuple[bytes, ...], str | None]:
    try:
        return (() if case.records else tuple(map(load_bytes, case.paths))), None
    except InputError as error:
        return (), str(error)


@functools.cache
def machine() -> dict[str, Any]:
    processor = platform.machine()
    if (details := Path("/proc/cpuinfo")).exists():
        names = [line for line in details.read_text().splitlines() if line.startswith("model name")]
        processor = names[0].partition(":")[2].strip() if names else processor
    return {
        "host": platform.node(),
        "processor": processor,
        "cores": core_count(),
        "memory": psutil.virtual_memory().total,
        "system": f"{platform.system()} {platform.release()}",
        "python": platform.python_version(),
    }
