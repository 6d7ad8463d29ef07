"""Running slices of native work on several threads, and stopping them in good time."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from polypack.runtime.budget import Budget, Stopped

Item = TypeVar("Item")
Value = TypeVar("Value")

_IDLE_SECONDS = 0.001  # for which a thread sleeps when there is nothing to do
_LOOK_SECONDS = 0.02  # between two looks at the budget, while another thread works
_LINGERING_SECONDS = 1.0


class Work(Protocol):
    @property
    def done(self) -> bool: ...

    def step(self) -> bool:
        """Do one short slice; any thread may call this. False if there was nothing to do just now."""
        ...


class Until(NamedTuple):
    """Work that is made of two functions."""

    is_done: Callable[[], bool]
    one_step: Callable[[], bool]

    @property
    def done(self) -> bool:
        return self.is_done()

    def step(self) -> bool:
        return self.one_step()


def work_on(work: Work, threads: int, budget: Budget, between: Callable[[], object] | None = None) -> None:
    """Step until the work is done or the budget is spent. Reports and `between` run on the calling thread."""
    failures: list[BaseException] = []
    leaving = threading.Event()

    def one_step() -> bool:
        if work.done or budget.over or leaving.is_set():
            return False
        try:
            if not work.step():
                time.sleep(_IDLE_SECONDS)
        except Stopped:
            return False
        return True

    def help_out() -> None:
        try:
            while one_step():
                pass
        except BaseException as failure:
            failures.append(failure)
            leaving.set()

    helpers: list[threading.Thread] = []
    try:
        while one_step():
            if between:
                between()
            budget.report()
            # Most puzzles are over within the first slice, and never pay for a thread.
            while len(helpers) < threads - 1 and not work.done:
                helpers.append(threading.Thread(target=help_out, daemon=True))
                helpers[-1].start()
    finally:
        leaving.set()
        for helper in helpers:
            helper.join()
    if failures:
        raise failures[0]


def on_threads(task: Callable[[Item], Value], items: Sequence[Item], threads: int) -> list[Value]:
    if min(threads, len(items)) < 2:
        return list(map(task, items))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(task, items))


def unless_stopped(task: Callable[[], Value], budget: Budget) -> Value:
    """For set-up whose single steps are long. It runs on a thread, so that a limit need not wait for the step to end.

    The task must change nothing outside itself. If it is left behind, it ends at its next look at the budget.
    """
    from concurrent.futures import Future, wait

    outcome: Future[Value] = Future()

    def work() -> None:
        try:
            outcome.set_result(task())
        except BaseException as failure:
            outcome.set_exception(failure)
        if budget.over:  # freeing what the task holds may take the GIL for long, so let the run end first
            time.sleep(_LINGERING_SECONDS)

    threading.Thread(target=work, daemon=True).start()
    while not wait([outcome], _LOOK_SECONDS).done:
        budget.check()
    return outcome.result()
