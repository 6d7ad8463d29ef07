"""What checkpoints cost, what a second Dask worker brings, and a projection for many cores."""

import heapq
import os
import tempfile
import time
from math import inf
from pathlib import Path
from typing import Any
from unittest.mock import patch

from distributed import Client, LocalCluster

import polypack as pp
from bench.report import heading, row
from polypack.runs.run import Run
from polypack.runtime.autosave import Checkpoint
from polypack.runtime.budget import UNLIMITED
from polypack.runtime.cluster.task_lengths import TASKS_PER_CORE, TaskLengths
from polypack.runtime.units import UnitPool

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None}
PUZZLE = pp.load("tetris-cube")
REPEATS = 3


def seconds_to_count(**options: Any) -> float:
    result = pp.count(PUZZLE, distinct=True, **options)
    assert result == 9839
    return result.stats.seconds


def best_seconds_on(client: Client, workers: int) -> float:
    """The client plans on as many threads as there are workers, so that each run has its own number of cores."""
    return min(seconds_to_count(scheduler=client, threads=workers) for _ in range(REPEATS))


def with_checkpoint() -> tuple[float, float]:
    """The seconds in all, and those spent on saving. Two whole runs differ by more than that."""
    write, saves = Checkpoint._write, []

    def timed(checkpoint: Checkpoint) -> None:
        started = time.perf_counter()
        write(checkpoint)
        saves.append(time.perf_counter() - started)

    with tempfile.TemporaryDirectory() as folder, patch.object(Checkpoint, "_write", timed):
        return seconds_to_count(threads=1, checkpoint=Path(folder) / "count"), sum(saves)


def projected(total_seconds: float, total_nodes: int, cores: int, round_trip: float) -> float:
    """The speed-up of a real count, cut into tasks as on a cluster, on a clock by which one core needs `total_seconds`.

    Each task waits for the scheduler, which deals with one at a time, and for a free core.
    """
    started = time.perf_counter()
    run = Run(lambda: PUZZLE, {"threads": 1})
    search = run.solver.all_solutions(run.settings, run.budget, distinct=False, listing=False, plan=None)
    now = scheduled = 2 * (time.perf_counter() - started)  # the client sets up, and then the workers
    pool, seconds_of_a_node = (
        UnitPool(search.run, search.units, run.budget, TASKS_PER_CORE * cores),
        total_seconds / total_nodes,
    )
    pending, free, lengths = [], [0.0] * cores, TaskLengths(search, pool, is_listing=False)
    while not pool.done:
        while len(pending) < pool.workers and (taken := pool.take()):
            seconds = lengths.seconds(cores, now, seconds_allowed=inf)
            nodes = max(1, int(seconds / seconds_of_a_node))
            outcome, scheduled = search.run(taken[1], UNLIMITED, nodes), max(scheduled, now) + round_trip
            heapq.heapreplace(free, end := max(free[0], scheduled) + outcome.nodes * seconds_of_a_node)
            heapq.heappush(pending, (end, taken[0], seconds, outcome))
        now, ticket, seconds, outcome = heapq.heappop(pending)
        pool.settle(ticket, outcome)
        lengths.learn(seconds, outcome)
    return total_seconds / now


if __name__ == "__main__":
    os.environ["POLYPACK_VECTORS"] = "portable"  # so that the count takes longer
    heading("Counting the Tetris cube", "run", "seconds", "ratio")
    total, saving = with_checkpoint()
    row("one thread, with a checkpoint", total, f"saving takes {saving / total:.2%}")
    with LocalCluster(n_workers=1, threads_per_worker=1, **LOOPBACK) as cluster, Client(cluster) as client:
        row("one worker", one := best_seconds_on(client, workers=1), "")
        cluster.scale(2)
        client.wait_for_workers(2)
        row("two workers", two := best_seconds_on(client, workers=2), f"{one / two:.2f}x one worker")
        started = time.perf_counter()
        client.gather([client.submit(abs, number) for number in range(500)])
        round_trip = (time.perf_counter() - started) / 500
    nodes = pp.count(PUZZLE, threads=1).stats.nodes
    heading(
        f"Projected speed-up ({1000 * round_trip:.1f} ms to schedule a task)", "one core", "64 cores", "1,024 cores"
    )
    for title, seconds in (("an hour", 3600), ("a day", 86_400)):
        row(title, *(round(projected(seconds, nodes, cores, round_trip)) for cores in (64, 1024)))
