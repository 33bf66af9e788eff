"""lcs-bench on a real Dask cluster, on loopback."""

import contextlib
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest
from experiments import lines_of, slow_command
from helpers import COMMANDS, run, wait_until

from lcs2dimacs import __version__

ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# How the scheduler of Dask 2025.2 meets a later client.
OLD_SCHEDULER = """
import distributed
distributed.versions.get_package_info = lambda _: {"distributed": "2025.2.0"}
identity = distributed.Scheduler.identity
distributed.Scheduler.identity = lambda self: identity(self)
"""


@contextlib.contextmanager
def cluster(folder, workers, prelude=""):
    """`workers` holds the options of each. In their folder, our relative paths mean nothing."""
    from distributed import Client

    (elsewhere := folder / "elsewhere").mkdir()
    address_file = elsewhere / "scheduler.json"
    roles = [("scheduler", "--port", "0"), *(("worker", "--no-nanny", *flags) for flags in workers)]
    servers = [
        subprocess.Popen(
            [
                *(sys.executable, "-c"),
                f"{prelude}\nfrom distributed.cli.dask_{role} import main; main()",
                *(*options, *ON_LOOPBACK, "--scheduler-file", address_file),
            ],
            cwd=elsewhere,
            stderr=subprocess.DEVNULL,
        )
        for role, *options in roles
    ]
    try:
        text = wait_until(lambda: address_file.exists() and address_file.read_text(), 60)
        address = text.split('"address": "')[1].split('"')[0]
        with Client(address) if workers else contextlib.nullcontext() as client:
            if workers:
                client.wait_for_workers(len(workers), timeout=60)
        yield SimpleNamespace(address=address, scheduler=servers[0], workers=servers[1:])
    finally:
        for server in servers:
            server.kill()
            server.wait()


def runs_on(worker):
    return psutil.Process(worker.pid).children(recursive=True)


def started(*arguments, **options):
    command = [COMMANDS / "lcs-bench", "run", *arguments]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)


@pytest.mark.long
def test_a_killed_worker_loses_nothing_and_no_disk_is_shared(folder, log, tmp_path):
    with cluster(tmp_path, [("--nthreads", "1")] * 2) as dask:
        (file := tmp_path / "s.toml").write_text(f'[slow]\ncommand = "{slow_command(tmp_path)[1]}"')
        options = ["-o", log, "--scheduler", dask.address, "--solver-file", file]
        with started("set", *options, cwd=tmp_path) as process:
            wait_until(lambda: len(lines_of(log)) >= 2 and runs_on(dask.workers[0]))
            file.unlink()
            dask.workers[0].kill()
            assert len(lines_of(log)) < 12
            process.communicate()
    lines = lines_of(log)
    assert process.returncode == 0
    assert len({line["instance"] for line in lines}) == len(lines) == 12
    assert {(line["solver"], line["stop_reason"]) for line in lines} == {("slow", "finished")}


@pytest.mark.long
def test_a_clusters_memory_version_and_end_are_heeded(folder, log, tmp_path):
    from distributed import Client

    with cluster(tmp_path, [("--nthreads", "2", "--memory-limit", "1GB")]) as dask:
        (worker,) = dask.workers
        options = ["-o", log, "--scheduler", dask.address]
        run("lcs-bench", "run", folder / "30_12.0", *options)
        assert [line["options"]["memory_limit"] for line in lines_of(log)] == [500_000_000]

        def set_version(version):
            with Client(dask.address) as client:
                client.run(exec, f"import lcs2dimacs; lcs2dimacs.__version__ = {version!r}")

        set_version("0.0.1")
        assert "but one has 0.0.1" in run("lcs-bench", "run", folder, *options, code=2).stderr
        set_version(__version__)

        endless = [folder, *options, "--time-limit", "300", *slow_command(tmp_path, 300)]
        with started(*endless) as process:
            wait_until(lambda: len(runs_on(worker)) == 4)
            process.send_signal(signal.SIGINT)
            process.communicate()
        assert process.returncode == 130
        wait_until(lambda: not runs_on(worker))

        with started(*endless) as process:
            wait_until(lambda: len(runs_on(worker)) == 4)
            dask.scheduler.terminate()
            complaint = process.communicate()[1]
        assert (process.returncode, complaint.count("\n")) == (2, 1), complaint
        assert "the scheduler has closed" in complaint
        assert len(lines_of(log)) == 1


def test_a_scheduler_of_another_version_is_named(folder, log, tmp_path):
    with cluster(tmp_path, [], OLD_SCHEDULER) as dask:
        done = run("lcs-bench", "run", folder, "-o", log, "--scheduler", dask.address, code=2)
    assert "it has Dask 2025.2.0, and this machine" in done.stderr


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:{port}", "127.0.0.1:{port}"])
def test_an_address_without_a_scheduler_is_named(address, monkeypatch):
    from lcs2dimacs import InputError
    from runners._bench import cluster

    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = address.format(port=silent.getsockname()[1])
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            cluster.run_on_cluster(iter(()), address, print, lambda: True)
