"""What checkpoints cost, what a second Dask worker brings, and a projection for many cores."""

import heapq
import tempfile
import time
from collections import deque
from pathlib import Path
from typing import Any
from unittest.mock import patch

from distributed import Client, LocalCluster
from report import heading, row

import polypack as pp
from polypack.runs import Run
from polypack.runtime.budget import SLICE, UNLIMITED
from polypack.runtime.checkpoints import Checkpoint
from polypack.runtime.units import Unit

PUZZLE = pp.Puzzle((18, 5), "one-sided pentominoes", moves="rotate")
UNITS = 16_384


def seconds_to_count(**options: Any) -> float:
    result = pp.count(PUZZLE, distinct=True, threads=1, **options)
    assert result == 686_628
    return result.stats.seconds


def with_checkpoint() -> tuple[float, float]:
    """The seconds in all, and those spent on saving. Two whole runs differ by more than that."""
    write, saves = Checkpoint._write, []

    def timed(checkpoint: Checkpoint) -> None:
        started = time.perf_counter()
        write(checkpoint)
        saves.append(time.perf_counter() - started)

    with tempfile.TemporaryDirectory() as folder, patch.object(Checkpoint, "_write", timed):
        return seconds_to_count(checkpoint=Path(folder) / "count"), sum(saves)


def unit_sizes() -> tuple[float, list[float]]:
    """The seconds of the set-up, and of each unit when the count is split evenly by moves."""
    started = time.perf_counter()
    survey = Run(lambda: PUZZLE, {"threads": 1}).survey(distinct=False, listing=False)
    set_up, units, sizes = time.perf_counter() - started, deque(survey.units), []
    while 0 < len(units) < UNITS:
        unit = units.popleft()
        if halves := unit.split():
            units += halves
        elif (rest := survey.run(unit, SLICE, 1).rest) is not None:
            units.append(Unit(unit.case, rest))
    for case, levels in units:
        started = time.perf_counter()
        while levels is not None:
            levels = survey.run(Unit(case, levels), SLICE, UNLIMITED).rest
        sizes.append(time.perf_counter() - started)
    return set_up, sizes


def projected(set_up: float, sizes: list[float], cores: int, round_trip: float) -> float:
    """Each unit goes to the first free core, and the scheduler handles one at a time. No unit is split further."""
    ends, dispatched = [0.0] * cores, 0.0
    for size in sizes:
        dispatched = max(dispatched, ends[0]) + round_trip
        heapq.heapreplace(ends, dispatched + size)
    return (set_up + sum(sizes)) / (2 * set_up + max(ends))


if __name__ == "__main__":
    heading("Counting the one-sided pentominoes in 5x18", "run", "seconds", "ratio")
    total, saving = with_checkpoint()
    row("one thread, with a checkpoint", total, f"saving takes {saving / total:.2%}")
    with LocalCluster(1, 1, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        row("one worker", one := seconds_to_count(scheduler=client), "")
        cluster.scale(2)
        client.wait_for_workers(2)
        row("two workers", two := seconds_to_count(scheduler=client), f"{one / two:.2f}x one worker")
        started = time.perf_counter()
        client.gather([client.submit(abs, number) for number in range(500)])
        round_trip = (time.perf_counter() - started) / 500
    set_up, sizes = unit_sizes()
    measured = f"{len(sizes):,} units, the largest {max(sizes) / sum(sizes):.2%}; {1000 * round_trip:.1f} ms a task"
    heading(f"Projected speed-up ({measured})", "the count takes", "64 cores", "1,024 cores")
    for title, seconds in (("an hour", 3600), ("a day", 86_400), ("a month", 2_592_000)):
        stretch = seconds / sum(sizes)
        stretched = [size * stretch for size in sizes]
        row(title, *(round(projected(set_up, stretched, cores, round_trip)) for cores in (64, 1024)))
