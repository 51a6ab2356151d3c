"""A study's speed on two workers beside one, and its memory as the runs grow tenfold."""

import time
from statistics import median

import psutil

from gbnm.studies import Sweep, run_study
from gbnm.studies.pool import process_pool


def sweep(seeds: int) -> Sweep:
    """The study that is measured: three values of Nr on Branin."""
    return Sweep("branin", {"n_candidates": [1, 10, 100]}, seeds, max_evals=500)


def seconds(workers: int) -> float:
    """The time that the study takes on this many workers, including their start."""
    start = time.perf_counter()
    with process_pool(workers) as pool:
        run_study(sweep(400), pool)
    return time.perf_counter() - start


def peak_megabytes(seeds: int) -> float:
    """The peak memory of this process and its workers together, while the study runs."""
    family, peak = psutil.Process(), 0

    def sample(_: object) -> None:
        nonlocal peak
        peak = max(peak, sum(each.memory_info().rss for each in (family, *family.children())))

    run_study(sweep(seeds), on_progress=sample)
    return peak / 1e6


if __name__ == "__main__":
    speed_up = median(seconds(1) / seconds(2) for _ in range(3))
    print(f"Two workers are {speed_up:.2f} times as fast as one (target: 1.7)")
    few, many = peak_megabytes(100), peak_megabytes(1000)
    print(
        f"Peak memory: {few:.0f} MB for 300 runs, {many:.0f} MB for 3,000; ratio {many / few:.2f}"
    )
