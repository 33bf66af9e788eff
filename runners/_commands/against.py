"""lcs-run --against."""

from dataclasses import dataclass

from lcs2dimacs import Result
from lcs2dimacs._basics.terminal import StatusLine, warn
from lcs2dimacs._input.collection.files import Files
from lcs2dimacs._input.reading import Reading
from lcs2dimacs._model.options import Options
from lcs2dimacs._solving.ranking import Ranking
from runners._bench.cases import files_in
from runners._commands.many_results import ManyResults

_TITLES = ["record", "similarity", "length", "upper bound", "proved", "size"]


@dataclass(frozen=True)
class Against:
    collection: list[str]  # files, folders or globs
    top: int | None
    min_similarity: float

    def search(
        self, reading: Reading, query: list[str], options: Options, out: ManyResults
    ) -> bool:
        """Says whether it was interrupted."""
        remarks: list[str] = []
        is_interrupted = False
        with StatusLine(estimates=False) as status:

            def remark(text: str) -> None:
                status.clear()
                warn(text)
                remarks.append(text)

            ranking = Ranking(self.top, self.min_similarity, options, status)
            paths = [path for own in self.collection for path in _files_of(own)]
            members = Files(reading, query, paths, remark)
            try:
                ranking.take(members.batches())
            except KeyboardInterrupt:
                is_interrupted = True
                remark("the search was interrupted, so nearer records may be missing")
            results = ranking.results(remark)
        for warning in dict.fromkeys(own for result in results for own in result.warnings):
            warn(warning)
        for result in results:
            result.warnings.extend(remarks)
        out.write(results, _TITLES, list(map(_row, results)), names=1)
        return is_interrupted


def _files_of(pattern: str) -> list[str]:
    return [pattern] if pattern == "-" else list(files_in([pattern], ""))


def _row(result: Result) -> list[object]:
    proved, size = "yes" if result.optimal else "no", len(result._instance.sequences[-1])
    similarity = f"{result.similarity:.3f}"
    return [result.names[-1], similarity, result.length, result.upper_bound, proved, size]
