"""Timing and printing, shared by the benchmarks."""

import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time, as single runs on a shared machine vary widely."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def report(what: str, figure: str, target: str = "") -> None:
    print(f"{what:<52}{figure:>22}{'   target: ' + target if target else ''}")
