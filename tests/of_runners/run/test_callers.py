"""runners.solve among the ways of other programs: solvers' signals, pools, threads and maps."""

import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import needs_program, script, wait_until

from lcs2dimacs import Instance
from lcs2dimacs._model.options import Options
from runners import solve
from runners._run.run import Run
from runners._run.supervisor import Supervisor

SMALL = Instance(["ABCD", "BACD"])
ANSWER = "lambda *_: (print('v 1 3', flush=True), os._exit(0))"
READY = "open(sys.argv[0] + '.ready', 'w').close(); time.sleep(300)"
AT_A_STOP = {
    "SIGINT": f"signal.signal(signal.SIGINT, {ANSWER})",
    "SIGTERM": f"signal.signal(signal.SIGTERM, {ANSWER})",
    "SIGTERM, as a compiled program": (
        f"signal.signal(signal.SIGINT, signal.SIG_DFL); signal.signal(signal.SIGTERM, {ANSWER})"
    ),
    "SIGINT, and SIGTERM does nothing": (
        f"signal.signal(signal.SIGTERM, lambda *_: 0); signal.signal(signal.SIGINT, {ANSWER})"
    ),
    "SIGTERM, which it waits for": (
        "import threading; signal.pthread_sigmask(signal.SIG_BLOCK, {2, 15})\n"
        f"threading.Thread(target=lambda: ({ANSWER})(signal.sigwait({{15}}))).start()"
    ),
}


def stopped_once_ready(command, folder):
    """Not by a time limit, which a busy machine could reach before the solver has started."""
    options = Options.resolve(
        solver="command",
        solver_command=f"{command} {{graph}}",
        reduce="none",
        time_limit=1e9,
        memory_limit=None,
        threads=1,
    )
    return Run(SMALL._frozen, options, 0, cancelled=lambda: any(folder.glob("*.ready"))).finish()


@pytest.mark.parametrize("answers_at", AT_A_STOP)
def test_a_solver_gets_the_signal_at_which_it_answers(answers_at, tmp_path):
    solver = script(tmp_path, f"{AT_A_STOP[answers_at]}\n{READY}")
    assert stopped_once_ready(solver, tmp_path).solver_length == 2


def test_a_solver_that_started_since_the_last_sample_gets_it_too(tmp_path, monkeypatch):
    def sample_that_misses_the_solver(supervisor, worker):
        sample(supervisor, worker)
        supervisor._below = []

    sample = Supervisor._sample
    monkeypatch.setattr(Supervisor, "_sample", sample_that_misses_the_solver)
    solver = script(tmp_path, f"{AT_A_STOP['SIGINT']}\n{READY}")
    assert stopped_once_ready(solver, tmp_path).solver_length == 2


@needs_program("bash")
@pytest.mark.parametrize(
    "body",
    [
        "trap 'echo v 1 3; exit' TERM; sleep 300 & touch $0.ready; wait",
        "trap 'echo v 1 3; exit' INT; trap : EXIT; sleep 300 & touch $0.ready; wait",
        "$(dirname $0)/solver & wait",
    ],
    ids=["SIGTERM", "SIGINT", "its child, after it has gone"],
)
def test_so_does_a_shell_script(body, tmp_path):
    slow_answer = f"signal.signal(signal.SIGTERM, lambda *_: ({ANSWER})(time.sleep(0.15)))"
    script(tmp_path, f"{slow_answer}\n{READY}")
    (path := tmp_path / "script.sh").write_text(body)
    assert stopped_once_ready(f"bash {path}", tmp_path).solver_length == 2


def test_a_pool_can_be_left_while_a_run_is_under_way(tmp_path):
    solver = script(tmp_path, f"print(os.getpid(), file=open(sys.argv[0] + '.pid', 'w'))\n{READY}")
    program = f"""
import multiprocessing, os, time, lcs2dimacs, runners
with multiprocessing.get_context("fork").Pool(1) as pool:
    options = dict(solver_command="{solver} {{graph}}", reduce="none", time_limit=300)
    pool.apply_async(runners.solve, [lcs2dimacs.Instance(["ABCD", "BACD"])], options)
    while not os.path.exists("{solver}.ready"):
        time.sleep(0.02)
print(os.path.exists("/proc/" + open("{solver}.pid").read().strip()))
print(os.listdir(os.environ["TMPDIR"]))
"""
    (temporary := tmp_path / "temporary").mkdir()
    command = [sys.executable, "-c", program]
    shown = subprocess.check_output(command, env={"TMPDIR": str(temporary)}, timeout=60, text=True)
    assert shown == "False\n[]\n"


def test_elsewhere_sigterm_only_ends_the_run(tmp_path):
    solver = script(tmp_path, READY)
    program = f"""
import multiprocessing, lcs2dimacs, runners
instance = lcs2dimacs.Instance(["ABCD", "BACD"])
print(runners.solve(instance, solver_command="{solver} {{graph}}", reduce="none").stop_reason)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        wait_until(lambda: any(tmp_path.glob("*.ready")))
        process.terminate()
        assert process.communicate()[0] == b"interrupted\n"


def test_a_callers_mapped_file_does_not_void_the_memory_limit(tmp_path):
    with open(path := tmp_path / "mapped", "wb") as file:
        file.truncate(400_000_000)
    mapped = np.memmap(path, mode="r")
    assert not mapped[::4096].any()
    greedy = script(tmp_path, "held = b'x' * 250_000_000; time.sleep(20); print(1)")
    result = solve(SMALL, solver_command=f"{greedy} {{graph}}", reduce="none", memory_limit="200M")
    assert result.stop_reason == "memory_limit"


def test_runs_from_several_threads_leave_the_warning_filters_alone():
    solve(SMALL)
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        assert {result.length for result in pool.map(solve, [SMALL] * 24)} == {3}
    assert warnings.filters == before
