"""The client's side of a Dask cluster. Tasks carry plain data, so a scheduler needs no polypack of its own."""

import queue
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from polypack.model.errors import InputError, InputWarning, bad, printable
from polypack.runtime.budget import Budget
from polypack.runtime.units import Census, Outcome

_CONNECT_SECONDS = 5.0
_ROLL_CALL_SECONDS = 0.5
_TASKS_PER_CORE = 2  # one waits behind the one that runs, to hide the round trip
_SHORTEST_TASK, _LONGEST_TASK = 0.05, 2.0
_TASKS_PER_SECOND = 200  # what a scheduler and this client handle with ease


def _entry() -> Callable[..., Any]:
    """A local function travels by value, so it also runs where polypack is missing or of another version."""

    def polypack_task(version: str, function: str, *arguments: Any) -> tuple[str, Any]:
        from importlib import import_module

        try:
            theirs = import_module("polypack").__version__
        except ImportError:
            return "fault", f"a worker has no polypack. Install polypack {version} on every worker."
        if theirs != version:
            return "fault", f"a worker has polypack {theirs}, not {version}. Install the same version everywhere."
        try:
            return "value", getattr(import_module("polypack.worker"), function)(*arguments)
        except import_module("polypack").InputError as error:
            return "fault", str(error)

    return polypack_task


class Cluster:
    """Tasks in flight. Dask runs one again if its worker dies, and each comes back here once."""

    def __init__(self, client: Any, version: str) -> None:
        self.client = client
        self.name = f"polypack-{uuid.uuid4().hex}"
        self.flying: dict[int, Any] = {}
        self._version = version
        self._task = _entry()
        self._landed: queue.SimpleQueue[int] = queue.SimpleQueue()
        self._cores = 0
        self._counted = 0.0
        self._idle_since: float | None = time.perf_counter()

    @property
    def cores(self) -> int:
        now = time.perf_counter()
        if now >= self._counted + _ROLL_CALL_SECONDS:
            with self._connection():
                self._cores, self._counted = sum(self.client.nthreads().values()), now
            if self._cores:
                self._idle_since = now
            elif self._idle_since is not None and now > self._idle_since + 3:
                self._idle_since = None
                warnings.warn("the cluster has no workers; waiting for one.", InputWarning, stacklevel=1)
        return self._cores

    @contextmanager
    def _connection(self) -> Iterator[None]:
        from distributed.client import ClosedClientError, FutureCancelledError

        try:
            if self.client.status != "running":
                raise ConnectionError
            yield
        except (OSError, ClosedClientError, FutureCancelledError):
            raise bad("scheduler", "the connection was lost", "Start it again; a checkpoint keeps the work.") from None

    def submit(self, ticket: int, function: str, *arguments: Any) -> None:
        with self._connection():
            future = self.client.submit(self._task, self._version, function, *arguments, key=f"{self.name}-{ticket}")
        self.flying[ticket] = future
        future.add_done_callback(lambda _: self._landed.put(ticket))

    def collect(self, lost: Callable[[int], object]) -> Iterator[tuple[int, Any]]:
        """The tasks that end within a moment. `lost` gets those that Dask gave up on."""
        from distributed import KilledWorker

        with suppress(queue.Empty):
            for wait in [0.02] + [0] * self._landed.qsize():
                ticket = self._landed.get(timeout=wait)
                future = self.flying.pop(ticket)
                with self._connection():
                    try:
                        kind, value = future.result(timeout=_CONNECT_SECONDS) if future.done() else ("lost", None)
                    except (KilledWorker, TimeoutError):
                        kind, value = "lost", None
                if kind == "fault":
                    raise InputError(f"scheduler: {printable(str(value))}")
                if kind == "lost":
                    lost(ticket)
                else:
                    yield ticket, value

    def abandon(self) -> None:
        """Dask cancels a task once no future refers to it."""
        while self.flying:
            self.flying.popitem()[1].release()


@contextmanager
def connected(scheduler: Any, version: str) -> Iterator[Cluster]:
    """`scheduler` is an address, or a Client that stays open."""
    try:
        from distributed import Client
    except ImportError:
        raise bad("scheduler", "Dask is not installed", 'Install the extra: pip install ".[cluster]"') from None
    client = scheduler
    if isinstance(scheduler, str):
        try:
            client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError, TypeError, RuntimeError):
            fix = "Check the address (tcp://HOST:PORT), and that `dask scheduler` is running."
            raise bad("scheduler", f"nothing answers at {printable(scheduler)}", fix) from None
    elif not isinstance(scheduler, Client):
        raise bad("scheduler", "this is neither an address nor a Dask client", "Give one of the two.")
    cluster = Cluster(client, version)
    try:
        yield cluster
    finally:
        cluster.abandon()
        if client is not scheduler:
            with suppress(OSError):
                client.close(timeout=1)


class SharedCensus:
    """Sends a census's units to the workers, for a short while each. What is left of one comes back to be split."""

    def __init__(self, cluster: Cluster, job: dict[str, Any], census: Census, budget: Budget) -> None:
        self._cluster = cluster
        self._job = job
        self._census = census
        self._budget = budget
        self._began = budget.elapsed

    def step(self) -> bool:
        cluster, census = self._cluster, self._census
        census.workers = _TASKS_PER_CORE * cluster.cores
        while len(cluster.flying) < census.workers and not self._budget.over and (taken := census.take()):
            seconds = task_seconds(cluster.cores, self._budget.elapsed - self._began, census.short_of_units)
            nodes = max(1, self._budget.nodes_left // census.workers)
            cluster.submit(taken[0], "run_unit", cluster.name, self._job, tuple(taken[1]), seconds, nodes)
        for ticket, outcome in cluster.collect(lost=census.give_back):
            census.settle(ticket, Outcome(*outcome))
        return True


def task_seconds(cores: int, elapsed: float, short_of_units: bool) -> float:
    """Long tasks spare the scheduler; but a unit can only be split, or saved, when it comes back."""
    wanted = _SHORTEST_TASK if short_of_units else min(max(elapsed / 20, _SHORTEST_TASK), _LONGEST_TASK)
    return max(wanted, min(cores / _TASKS_PER_SECOND, elapsed / 20))
