"""How many workers start, at what priority, and what happens when one dies."""

import ctypes
import math
import os
import sys
from concurrent.futures import BrokenExecutor
from functools import partial
from unittest.mock import Mock

import pytest

from gbnm.studies import cgroups, pool

V2 = "30 23 0:26 / {mounts} rw shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = """31 23 0:27 {top} {mounts}/cpuset rw - cgroup cgroup rw,cpuset
32 23 0:28 {top} {mounts}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct
33 23 0:29 {top} {mounts}/memory rw - cgroup cgroup rw,memory"""
V1_GROUPS = "5:memory:/box/app\n4:cpu,cpuacct:/box/app\n3:cpuset:/other\n0::/"


def process_in(folder, groups, mounts, files, top="/"):
    """Return a stand-in for /proc/self, whose control groups hold `files`."""
    (folder / "cgroup").write_text(groups)
    (folder / "mountinfo").write_text(mounts.format(mounts=folder / "groups", top=top))
    for name, text in files.items():
        path = folder / "groups" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n")
    return folder


@pytest.mark.parametrize(
    ("group", "files", "quota"),
    [
        ("/", {"cpu.max": "200000 100000"}, 2),
        ("/", {"cpu.max": "max 100000"}, math.inf),
        ("/", {"cpu.max": "50000 0"}, math.inf),
        ("/a/b", {"a/cpu.max": "150000 100000", "a/b/cpu.max": "max 100000"}, 1.5),
        ("/a/b", {"a/cpu.max": "400000 100000", "a/b/cpu.max": "25000 50000"}, 0.5),
        ("/a/b", {"a/c/cpu.max": "100000 100000"}, math.inf),
    ],
)
def test_the_tightest_version_2_quota_above_the_process_counts(tmp_path, group, files, quota):
    assert cgroups.cpu_quota(process_in(tmp_path, f"0::{group}", V2, files)) == quota


@pytest.mark.parametrize(
    ("top", "allowed", "quota"),
    [
        ("/", {"box/app": -1}, math.inf),
        ("/", {"box": 300_000, "box/app": -1}, 3),
        ("/box/app", {".": 200_000}, 2),
        ("/box", {".": 400_000, "app": 100_000}, 1),
    ],
)
def test_a_version_1_quota_is_found_whichever_branch_is_mounted(tmp_path, top, allowed, quota):
    files = {}
    for group, time in allowed.items():
        files[f"cpu,cpuacct/{group}/cpu.cfs_quota_us"] = time
        files[f"cpu,cpuacct/{group}/cpu.cfs_period_us"] = 100_000
    assert cgroups.cpu_quota(process_in(tmp_path, V1_GROUPS, V1, files, top)) == quota


@pytest.mark.parametrize(
    ("groups", "mounts", "files"),
    [
        ("0::/a/b", V2, {"a/memory.max": 10**9, "a/b/memory.max": "max"}),
        (V1_GROUPS, V1, {"memory/box/memory.limit_in_bytes": 10**9}),
    ],
)
def test_the_memory_limit_is_found_in_both_versions(tmp_path, groups, mounts, files):
    assert cgroups.memory_limit(process_in(tmp_path, groups, mounts, files)) == 10**9


def test_a_system_without_control_groups_has_no_limits(tmp_path):
    assert cgroups.cpu_quota(tmp_path) == cgroups.memory_limit(tmp_path) == math.inf


@pytest.mark.parametrize(
    ("quota", "memory", "cores", "workers"),
    [
        (math.inf, math.inf, 96, 61),
        (2, math.inf, 2, 2),
        (2.5, math.inf, 3, 3),
        (0.1, math.inf, 1, 1),
        (200, 10**9, 96, 10),
        (4, 10**7, 4, 1),
    ],
)
def test_a_container_on_a_large_host_starts_only_the_workers_it_can_use(
    monkeypatch, quota, memory, cores, workers
):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(96), raising=False)
    monkeypatch.setattr(cgroups, "cpu_quota", lambda: quota)
    monkeypatch.setattr(cgroups, "memory_limit", lambda: memory)
    monkeypatch.setattr(cgroups, "core_count", cgroups.core_count.__wrapped__)
    monkeypatch.setattr(pool, "_Pool", lambda count, *_: count)
    assert (cgroups.core_count(), pool.process_pool()) == (cores, workers)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no niceness")
def test_only_background_workers_have_the_lowest_priority():
    with pool.process_pool(1) as background, pool.process_pool(1, background=False) as ordinary:
        assert background.submit(os.nice, 0).result() >= 19
        assert ordinary.submit(os.nice, 0).result() == os.nice(0)


def test_on_windows_a_worker_takes_the_idle_priority_class(monkeypatch):
    kernel, handle = Mock(), ctypes.c_void_p(-1).value
    kernel.GetCurrentProcess.return_value = handle
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(ctypes, "WinDLL", {"kernel32": kernel}.get, raising=False)
        windows.delattr(os, "nice", raising=False)
        pool._lower_priority()
    process, priority = kernel.SetPriorityClass.call_args.args
    assert (process.value, priority) == (handle, 0x40)
    assert kernel.GetCurrentProcess.restype is ctypes.c_void_p


def test_a_restarting_pool_outlives_a_worker_but_not_its_shutdown():
    with pool.RestartingPool(partial(pool.process_pool, 1)) as restarting:
        with pytest.raises(BrokenExecutor):
            restarting.submit(os._exit, 1).result()
        assert restarting.submit(abs, -1).result() == 1
    with pytest.raises(pool.PoolClosed):
        restarting.submit(abs, -1)
