"""The default limits, on folder trees like those of SLURM, systemd and containers."""

import os

import pytest

from lcs2dimacs._basics import resources

MB = 2**20
V1_UNLIMITED = 9223372036854771712

TREES = {
    "SLURM, version 2": (
        "0::/slurm/job_7/step_0/task_0",
        {
            "slurm/memory.max": "max",
            "slurm/cpu.max": "max 100000",
            "slurm/job_7/memory.max": 500 * MB,
            "slurm/job_7/cpu.max": "250000 100000",
            "slurm/job_7/step_0/memory.max": 900 * MB,
            "slurm/job_7/step_0/task_0/memory.max": "max",
            "slurm/job_8/memory.max": MB,
        },
        (400, 3),
    ),
    "SLURM, version 1": (
        "5:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7\n2:pids:/other\n0::/",
        {
            "memory/memory.limit_in_bytes": V1_UNLIMITED,
            "memory/slurm/job_7/memory.limit_in_bytes": 600 * MB,
            "memory/slurm/job_7/memory.stat": f"rss 0\ntotal_cache {MB}\ntotal_rss {100 * MB}",
            "memory/other/memory.limit_in_bytes": MB,
            "cpu/cpu.cfs_quota_us": -1,
            "cpu/cpu.cfs_period_us": 100000,
            "cpu/slurm/job_7/cpu.cfs_quota_us": 200000,
            "cpu/slurm/job_7/cpu.cfs_period_us": 100000,
        },
        (400, 2),
    ),
    "a container that has its own group as the root": (
        "0::/docker/abc",
        {
            "memory.max": 300 * MB,
            "memory.stat": f"anon {50 * MB}\nfile {200 * MB}",
            "cpu.max": "50000 100000",
        },
        (200, 1),
    ),
    "shared memory, which is listed among the files but cannot be dropped": (
        "0::/job",
        {"job/memory.max": 4000 * MB, "job/memory.stat": f"file {3500 * MB}\nshmem {3000 * MB}"},
        (800, 8),
    ),
    "a soft limit": ("0::/user", {"user/memory.high": 250 * MB}, (200, 8)),
    "a group outside the mount": ("0::/../cgroup/a", {"a/memory.max": MB}, (8000, 8)),
    "no groups": ("", {}, (8000, 8)),
}


@pytest.mark.parametrize("name", TREES)
def test_defaults_follow_the_tightest_group_above_the_process(name, tmp_path, monkeypatch):
    membership, contents, (megabytes, cores) = TREES[name]
    contents = {f"sys/fs/cgroup/{path}": value for path, value in contents.items()}
    for path, value in {"proc/self/cgroup": membership, **contents}.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(f"{value}\n")
    monkeypatch.setattr(resources, "_ROOT", tmp_path)
    monkeypatch.setattr(resources, "_this_second", lambda: name)  # past the cache
    monkeypatch.setattr("psutil.virtual_memory", lambda: type("", (), {"available": 10_000 * MB}))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert resources.memory_limit_in_bytes(None) == megabytes * MB
    assert resources.memory_limit_in_bytes("2G") == 2048 * MB
    assert resources.core_count() == cores
