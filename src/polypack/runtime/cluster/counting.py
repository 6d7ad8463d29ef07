"""Counting and listing on a cluster: each task works on a unit for a short while, and hands back the rest."""

from math import inf
from typing import Any

from polypack.runtime.budget import Budget
from polypack.runtime.cluster.client import Cluster
from polypack.runtime.cluster.task_lengths import TASKS_PER_CORE, TaskLengths
from polypack.runtime.units import Outcome, UnitPool


class ClusterCount:
    def __init__(
        self, cluster: Cluster, job: dict[str, Any], pool: UnitPool, lengths: TaskLengths, budget: Budget
    ) -> None:
        self._cluster = cluster
        self._job = job
        self._pool = pool
        self._lengths = lengths
        self._budget = budget
        self._began = budget.elapsed
        self._seconds: dict[int, float] = {}  # that each task was given, by ticket

    def step(self) -> bool:
        cluster, pool, budget, cores = self._cluster, self._pool, self._budget, self._cluster.cores
        pool.workers = TASKS_PER_CORE * cores
        while len(cluster.pending) < pool.workers and not budget.over and (taken := pool.take()):
            ticket, unit = taken
            allowed = inf if budget.seconds is None else budget.seconds - budget.elapsed
            seconds = self._seconds[ticket] = self._lengths.seconds(cores, budget.elapsed - self._began, allowed)
            nodes = max(1, budget.nodes_left // pool.workers)
            cluster.submit(ticket, "run_unit", cluster.name, self._job, tuple(unit), seconds, nodes)
        for ticket, outcome in cluster.collect(lost=self._give_back):
            pool.settle(ticket, Outcome(*outcome))
            self._lengths.learn(self._seconds.pop(ticket), Outcome(*outcome))
        return True

    def _give_back(self, ticket: int) -> None:
        del self._seconds[ticket]
        self._pool.give_back(ticket)
