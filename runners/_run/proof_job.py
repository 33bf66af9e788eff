"""The worker's side of a native run that saves its steps, for a certificate or a checkpoint."""

from lcs2dimacs import Instance
from lcs2dimacs._for_runners import NativeSearch, Options, Scoreboard
from lcs2dimacs._for_runners.proofs import Keeper, UnsavedError
from runners._run.events import Ended, Phase
from runners._run.job import Job
from runners._run.worker import signals_deferred


class ProofJob(Job):
    def __init__(
        self, instance: Instance, options: Options, deadline: float, keeper: Keeper
    ) -> None:
        super().__init__(instance, options, deadline)
        self.keeper = keeper

    def publish(self, board: Scoreboard) -> None:
        super().publish(board)
        if self.keeper.is_due():
            self.save(board)

    def save(self, board: Scoreboard) -> None:
        with signals_deferred():
            self.keeper.save(board)

    def solve(self, search: NativeSearch, folder: str) -> str:
        self.send(Phase("resuming"))
        try:
            search.journal = self.keeper.resume(search.board)
            try:
                self.publish(search.board)
                return super().solve(search, folder)
            finally:
                self.save(search.board)
        except UnsavedError as error:
            self.send(Ended("error", str(error)))
            return "error"
