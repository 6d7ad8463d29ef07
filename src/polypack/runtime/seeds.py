"""One search on each core of a cluster, each with a seed of its own. The best layout wins, and a proof ends all."""

import queue
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from polypack.formats.results import result_from
from polypack.model.result import Record, Result
from polypack.runtime.budget import Budget
from polypack.runtime.cluster import Cluster
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on

_HOMEWARD_SECONDS = 0.3  # workers stop this much early, so that their last layouts arrive in time


class _Seeds:
    def __init__(
        self, cluster: Cluster, job: dict[str, Any], rank: Callable[[Result], Any], settings: Settings, budget: Budget
    ) -> None:
        self.best = replace(settings.start, status="feasible") if settings.start else Result(status="unknown")
        self.news: queue.SimpleQueue[tuple[Any, ...]] = queue.SimpleQueue()
        self._cluster, self._job, self._rank, self._settings, self._budget = cluster, job, rank, settings, budget
        self._sent = self._ended = 0
        self._nodes: dict[int, int] = {}

    @property
    def done(self) -> bool:
        return self.best.status in ("optimal", "infeasible") or (self._ended > 0 and not self._cluster.flying)

    def step(self) -> bool:
        cluster, budget = self._cluster, self._budget
        while not self._ended and len(cluster.flying) < cluster.cores:
            left = None if budget.seconds is None else budget.seconds - budget.elapsed
            options = {
                "seed": self._settings.seed_for(self._sent + 1),
                "time_limit": left and max(left / 2, left - _HOMEWARD_SECONDS, 0),
                "node_limit": budget.node_limit and max(1, budget.nodes_left // cluster.cores),
            }
            start = self.best.to_dict() if self.best.solved else None
            cluster.submit(self._sent, "solve_one", cluster.name, self._sent, self._job, options, start)
            self._sent += 1
        for _, last_word in cluster.collect(lost=lambda _: None):
            self._ended += 1
            self.news.put(last_word)
        with suppress(queue.Empty):
            while True:
                self._hear(*self.news.get_nowait())
        return True

    def _hear(self, ticket: int, nodes: int, result: dict[str, Any] | None, figures: dict[str, Any]) -> None:
        more = max(0, nodes - self._nodes.get(ticket, 0))
        self._nodes[ticket] = self._nodes.get(ticket, 0) + more
        self._budget.spend(more)
        found = replace(result_from(result), stats=Record()) if result else Result(status="unknown")
        if found.status in ("optimal", "infeasible") or (
            found.solved and not self.done and (not self.best.solved or self._rank(found) <= self._rank(self.best))
        ):
            fresh = found.solved and found.placements != self.best.placements
            self.best = found
            self._budget.announce(**figures)
            if fresh and self._settings.on_solution:
                self._settings.on_solution(found)


def best_of_seeds(
    cluster: Cluster, job: dict[str, Any], rank: Callable[[Result], Any], settings: Settings, budget: Budget
) -> Result:
    """`rank` is lower for the better layout."""
    seeds = _Seeds(cluster, job, rank, settings, budget)
    cluster.client.subscribe_topic(cluster.name, lambda event: seeds.news.put(event[1]))
    try:
        work_on(seeds, 1, budget)
    finally:
        with suppress(Exception):
            cluster.client.unsubscribe_topic(cluster.name)
    return seeds.best
