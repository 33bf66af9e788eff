"""Real processes driven into each limit. None of these tests measures speed."""

import contextlib
import json
import os
import pty
import signal
import subprocess
import time

import psutil
import pytest
from helpers import COMMANDS, generated, is_gone, run, script, wait_until

from lcs2dimacs import Instance, check, read
from lcs2dimacs._input import generate
from runners import solve
from runners._run.run import Run
from runners._solvers import run_options

SMALL = Instance(["ABCD", "BACD"])
# It ignores signals, and leaves an orphan in a session of its own.
STUBBORN = """
signal.signal(signal.SIGINT, signal.SIG_IGN)
signal.signal(signal.SIGTERM, signal.SIG_IGN)
folder = os.path.dirname(sys.argv[0])
if os.fork() == 0:
    os.setsid()
    if os.fork():
        os._exit(0)
open(f"{folder}/{os.getpid()}.pid", "w").close()
time.sleep(300)"""


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder for temporary files, which must end up empty."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    yield folder
    wait_until(lambda: not list(folder.iterdir()))


@pytest.fixture
def hard(tmp_path):
    path = tmp_path / "hard.arcs"
    path.write_text(generate.lapcs(600, 300, 0))
    return path


def noted_processes(folder):
    return [int(path.stem) for path in folder.glob("*.pid")]


@pytest.mark.parametrize("solver", ["native", "lmc", "lscc-bms", "highs", "maxsat"])
def test_time_limit_returns_the_best_so_far(solver, temporary):
    instance = generated("lapcs", *((600, 300) if solver == "native" else (170, 170)), 0)
    result = solve(instance, solver=solver, reduce="paper", time_limit=1.5)
    check(instance, result.positions)
    assert (result.stop_reason, result.optimal) == ("time_limit", False)
    assert result.length > len(instance.sequences[0]) // 3


@pytest.mark.parametrize("solver", ["maxsat", "cplex"])
@pytest.mark.parametrize("ending", ["time_limit", "interrupted"])
def test_a_limit_or_ctrl_c_ends_a_solver_and_keeps_its_bound(solver, ending, temporary):
    """CPLEX gets about the hardest model that its free edition takes."""
    size, seconds = {"cplex": (48, 0.8), "maxsat": (170, 2)}[solver]
    instance = generated("lapcs", size, size, 0)
    limit = seconds if ending == "time_limit" else 100
    options = run_options(solver, reduce="paper", warm_start=False, time_limit=limit, threads=1)
    run = Run(
        instance._frozen,
        options,
        time.monotonic(),
        cancelled=lambda: ending == "interrupted" and run.solver_bound is not None,
    )
    result = run.finish()
    assert (result.stop_reason, result.solver_proved) == (ending, False)
    assert ending == "time_limit" or result.solver_upper_bound > result.length


def test_time_limit_ends_a_stubborn_process_tree(tmp_path, temporary):
    fake = script(tmp_path, STUBBORN)
    result = solve(SMALL, solver="lmc", solver_path=fake, reduce="none", time_limit=2)
    assert (result.stop_reason, result.length) == ("time_limit", 3)
    assert len(noted_processes(tmp_path)) == 2
    wait_until(lambda: all(map(is_gone, noted_processes(tmp_path))), 5)


def test_memory_limit_sums_over_the_process_tree(tmp_path, temporary):
    body = """
print("v 1 3", flush=True)
os.fork(); os.fork()
held = b"x" * 60_000_000
time.sleep(300)"""
    fake = script(tmp_path, body)
    result = solve(SMALL, solver="lmc", solver_path=fake, reduce="none", memory_limit="200M")
    assert (result.stop_reason, result.solver_length) == ("memory_limit", 2)
    assert result.peak_memory > 200 * 2**20


def test_neither_address_space_nor_the_callers_memory_counts(tmp_path):
    body = (
        "import mmap; held = mmap.mmap(-1, 2**31); time.sleep(0.3); print('v 1 3 4\\ns OPTIMAL 3')"
    )
    held = b"x" * 300_000_000
    fake = script(tmp_path, body)
    result = solve(SMALL, solver="lmc", solver_path=fake, reduce="none", memory_limit="200M")
    assert result.stop_reason == "finished"
    assert result.peak_memory < len(held)


def test_children_that_come_and_go_do_not_upset_the_sampling(tmp_path):
    body = "[subprocess.run('true') for _ in range(300)]; print('v 1 3 4\\ns OPTIMAL 3')"
    assert solve(
        SMALL, solver="lmc", solver_path=script(tmp_path, body), reduce="none"
    ).solver_proved


def test_a_child_left_behind_by_a_finished_solver_is_ended(tmp_path):
    body = f"""
child = subprocess.Popen(["sleep", "300"], start_new_session=True)
open(f"{tmp_path}/{{child.pid}}.pid", "w").close()
print('v 1 3 4\\ns OPTIMAL 3')"""
    assert solve(
        SMALL, solver="lmc", solver_path=script(tmp_path, body), reduce="none"
    ).solver_proved
    assert [is_gone(child) for child in noted_processes(tmp_path)] == [True]


def test_a_crash_of_the_worker_keeps_the_best_solution():
    def crash(progress):
        if progress.length:
            workers = [child for child in psutil.Process().children() if not is_gone(child.pid)]
            for worker in set(workers) - before:
                worker.kill()

    before = set(psutil.Process().children())
    result = solve(generated("lapcs", 600, 300, 0), on_progress=crash)
    assert (result.stop_reason, result.length > 200) == ("error", True)
    assert "signal 9" in result.error


def test_an_error_in_the_callback_leaves_no_worker():
    before = set(psutil.Process().children())
    with pytest.raises(ZeroDivisionError):
        solve(generated("lapcs", 600, 300, 0), on_progress=lambda progress: 1 / 0)
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_still_prints_and_saves_the_best(number, hard, tmp_path):
    """On a terminal, so that the progress line tells when there is a solution."""
    terminal, far_end = pty.openpty()
    command = [COMMANDS / "lcs-run", hard, "-o", tmp_path / "result.json"]
    streams = {"stdout": subprocess.PIPE, "stderr": far_end, "env": os.environ | {"TERM": "xterm"}}
    with subprocess.Popen(command, **streams, text=True) as process:
        shown = b""
        while b"best 3" not in shown or b"solving" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(number)
        assert "native, interrupted" in process.communicate()[0]
    os.close(terminal)
    os.close(far_end)
    assert all(word in shown for word in (b"bound", b" s ", b" MB"))
    record = json.loads((tmp_path / "result.json").read_text())
    assert (process.returncode, record["stop_reason"]) == (130, "interrupted")
    assert record["length"] >= 300
    check(read(hard), record["positions"])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_nothing_outlives_the_command(number, tmp_path, temporary):
    options = ["--solver", "lmc", "--solver-path", script(tmp_path, STUBBORN)]
    command = [COMMANDS / "lcs-run", "-s", "ABCD", "-s", "BACD", *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        wait_until(lambda: len(noted_processes(tmp_path)) == 2)
        below = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
        assert list(temporary.iterdir())
        process.send_signal(number)
    wait_until(lambda: all(map(is_gone, [*below, *noted_processes(tmp_path)])), 5)


@contextlib.contextmanager
def run_of_a_sleeper(folder, *options, **streams):
    """Gives the command's process, its worker and its solver."""
    solver = script(folder, 'open(f"{sys.argv[0]}.ready", "w").close(); time.sleep(300)')
    command = [COMMANDS / "lcs-run", "-s", "ABCD", "-s", "BACD", "--solver-command"]
    with subprocess.Popen([*command, f"{solver} {{graph}}", *options], **streams) as process:
        try:
            wait_until((folder / "solver.ready").exists)
            yield process, *psutil.Process(process.pid).children(recursive=True)
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGCONT, signal.SIGKILL])
def test_ctrl_z_pauses_the_whole_run(number, tmp_path):
    with run_of_a_sleeper(tmp_path) as (process, *below):
        process.send_signal(signal.SIGSTOP)  # as SIGTSTP does, outside an orphaned group
        wait_until(lambda: all(child.status() == psutil.STATUS_STOPPED for child in below))
        process.send_signal(number)
        if number == signal.SIGCONT:
            wait_until(lambda: all(child.status() != psutil.STATUS_STOPPED for child in below))
    wait_until(lambda: all(is_gone(child.pid) for child in below))


def test_a_solver_dies_with_a_worker_that_nothing_watches(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with run_of_a_sleeper(tmp_path) as (process, worker, solver):
        worker.suspend()
        process.kill()
        worker.kill()
        wait_until(lambda: is_gone(solver.pid))


def test_a_terminal_that_hangs_up_does_not_cost_the_record(tmp_path):
    terminal, far_end = pty.openpty()
    streams = {"stdout": far_end, "stderr": far_end}
    with run_of_a_sleeper(tmp_path, "-o", tmp_path / "r", **streams) as (process, *_):
        os.close(terminal)
        process.send_signal(signal.SIGHUP)
        process.wait()
    os.close(far_end)
    assert json.loads((tmp_path / "r").read_text())["length"] == 3


def test_signals_that_were_ignored_stay_so(tmp_path):
    numbers = (signal.SIGINT, signal.SIGHUP)
    streams = {
        "preexec_fn": lambda: [signal.signal(ignored, signal.SIG_IGN) for ignored in numbers]
    }
    options = ["--time-limit", "1.5", "-o", tmp_path / "r"]
    with run_of_a_sleeper(tmp_path, *options, **streams) as (process, *_):
        for number in numbers:
            process.send_signal(number)
        assert process.wait() == 0
    assert json.loads((tmp_path / "r").read_text())["stop_reason"] == "time_limit"


def test_time_limit_covers_an_input_that_never_ends():
    reader, writer = os.pipe()
    done = run("lcs-run", "-", "--time-limit", 0.1, stdin=reader, code=2)
    os.close(reader)
    os.close(writer)
    assert "still being read" in done.stderr


@pytest.mark.parametrize(
    ("recipe", "least"),
    [
        (("lapcs", 30_000, 9000), 15_000),
        (("rflcs_set1", 200_000, 4), 4),
        (("rflcs_set1", 60_000, 2000), 1000),
    ],
    ids=str,
)
@pytest.mark.long
def test_huge_instances_get_a_solution_and_a_bound_within_a_memory_cap(recipe, least):
    result = solve(generated(*recipe, 0), time_limit=4, memory_limit="200M")
    assert result.stop_reason in ("finished", "time_limit")
    assert least <= result.length <= result.upper_bound < recipe[1] * 0.7
    assert result.peak_memory <= 200 * 2**20
