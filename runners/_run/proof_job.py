"""The worker's side of a native run that saves its steps, for a certificate or a checkpoint."""

from lcs2dimacs._core import SharedState
from lcs2dimacs._model.frozen import FrozenInstance
from lcs2dimacs._model.options import Options
from lcs2dimacs._proofs.checkpoint_writer import CheckpointWriter, UnsavedError
from lcs2dimacs._solving.search import NativeSearch
from runners._run.events import Ended, Phase
from runners._run.job import Job
from runners._run.worker import signals_deferred


class ProofJob(Job):
    def __init__(
        self, instance: FrozenInstance, options: Options, deadline: float, writer: CheckpointWriter
    ) -> None:
        super().__init__(instance, options, deadline)
        self.writer = writer

    def publish(self, shared: SharedState) -> None:
        super().publish(shared)
        if self.writer.is_due():
            self.save(shared)

    def save(self, shared: SharedState) -> None:
        with signals_deferred():
            self.writer.save(shared)

    def solve(self, search: NativeSearch, folder: str) -> str:
        self.send(Phase("resuming"))
        try:
            search.journal = self.writer.resume(search.shared)
            try:
                self.publish(search.shared)
                return super().solve(search, folder)
            finally:
                self.save(search.shared)
        except UnsavedError as error:
            self.send(Ended("error", str(error)))
            return "error"
