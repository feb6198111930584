"""Stopwatches, and the rows of the table."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

# A child inherits its parent's peak memory, so a small process in between starts and measures it.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Row:
    measure: str
    value: float
    detail: str
    at_most: float = math.inf
    at_least: float = 0.0

    def __str__(self) -> str:
        bound = f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}" if self.at_most < math.inf else ""
        met = "" if not bound else "met" if self.at_least <= self.value <= self.at_most else "**missed**"
        return f"| {self.measure} | {self.value:.3g} | {bound} | {met} | {self.detail} |"


def ratio(measure: str, top: float, bottom: float, **target: float) -> Row:
    return Row(measure, top / bottom, f"{_seconds(top)} ÷ {_seconds(bottom)}", **target)


def _seconds(value: float) -> str:
    return f"{value:.3g} s" if value >= 0.1 else f"{value * 1000:.3g} ms"


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_process(arguments: list[str], repeats: int) -> tuple[float, float]:
    """The least wall time in seconds, and the largest peak memory in GB, of `python ARGUMENTS`. It must succeed."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, *arguments]
    runs = [subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.split() for _ in range(repeats)]
    return min(float(run[0]) for run in runs), max(int(run[1]) for run in runs) * _BYTES_PER_RSS_UNIT / 1e9
