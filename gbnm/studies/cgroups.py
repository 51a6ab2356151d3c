"""The limits on processor time and memory that a Linux container sets through control groups.

A process belongs to a group, which is a folder of small files. The limits of every group above it
apply as well, so the tightest counts. Version 1 has a tree of groups for each resource, and
version 2 has one tree for all. See cgroups(7) and, for the list of mounts, proc(5).
"""

import math
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath

_THIS_PROCESS = Path("/proc/self")


@cache
def core_count() -> int:
    """Return how many cores this process can keep busy, within any quota of its container."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, cpu_quota()))


def cpu_quota(process: Path = _THIS_PROCESS) -> float:
    """Return how many cores' worth of time the process may use, or infinity for no limit."""
    quotas = [math.inf]
    for group in _groups(process, "cpu"):
        # The time allowed in each period, and the period's length. No limit is "max" or -1.
        match _numbers(group, "cpu.max") or _numbers(
            group, "cpu.cfs_quota_us", "cpu.cfs_period_us"
        ):
            case [allowed, period]:
                quotas.append(allowed / period)
    return min(quotas)


def memory_limit(process: Path = _THIS_PROCESS) -> float:
    """Return how many bytes the process and its children may use, or infinity."""
    limits = [math.inf]
    for group in _groups(process, "memory"):
        limits += _numbers(group, "memory.max") or _numbers(group, "memory.limit_in_bytes")
    return min(limits)


def _groups(process: Path, resource: str) -> Iterator[Path]:
    """Yield the folders of the groups that may limit `resource`: the process's and those above."""
    own_groups = {}  # by the type of file system that holds them
    for line in _read(process / "cgroup").splitlines():
        _, resources, path = line.split(":", 2)
        if not resources:
            own_groups["cgroup2"] = PurePosixPath(path)
        elif resource in resources.split(","):
            own_groups["cgroup"] = PurePosixPath(path)
    for line in _read(process / "mountinfo").splitlines():
        fields = line.split(" ")
        top, mount_point, file_system, options = fields[3], fields[4], fields[-3], fields[-1]
        own = own_groups.get(file_system)
        if own is None or (file_system == "cgroup" and resource not in options.split(",")):
            continue
        # A container is often shown only its own branch of the tree, which begins at `top`.
        below_top = own.relative_to(top) if own.is_relative_to(top) else PurePosixPath()
        for path_below in (below_top, *below_top.parents):
            yield Path(mount_point, path_below)


def _numbers(group: Path, *names: str) -> list[int]:
    """Return the positive whole numbers in a group's files, leaving out any other word."""
    words = (word for name in names for word in _read(group / name).split())
    return [int(word) for word in words if word.isdecimal() and int(word) > 0]


def _read(path: Path) -> str:
    """Return a file's text, or an empty string on a system that does not have the file."""
    try:
        return path.read_text(encoding="utf-8", errors="surrogateescape")
    except OSError:
        return ""
