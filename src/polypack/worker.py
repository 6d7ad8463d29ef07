"""What a Dask worker runs. runtime/cluster.py calls these functions by name, with plain data."""

import threading
import time
from typing import Any

from polypack.api import solve
from polypack.formats.results import result_from
from polypack.model.kinds import problem_from
from polypack.model.result import Result
from polypack.runs import Run
from polypack.runtime.budget import SLICE, Progress
from polypack.runtime.survey import Survey
from polypack.runtime.units import Unit

_KEPT_SURVEYS = 2
_MOST_SOLUTIONS = 2000  # in one answer
_NEWS_SECONDS = 0.25

_surveys: dict[str, Survey] = {}
_lock = threading.Lock()


def _survey(name: str, job: dict[str, Any]) -> Survey:
    """A worker's threads share one survey of each job, and so its memo."""
    with _lock:
        survey = _surveys.pop(name, None)
        if survey is None:
            survey = Run(lambda: problem_from(job["puzzle"]), job["options"]).survey(*job["survey"])
        _surveys[name] = survey
        for stale in list(_surveys)[:-_KEPT_SURVEYS]:
            del _surveys[stale]
        return survey


def run_unit(name: str, job: dict[str, Any], unit: tuple[Any, ...], seconds: float, nodes: int) -> tuple[Any, ...]:
    survey, case = _survey(name, job), unit[0]
    deadline = time.perf_counter() + seconds
    total = survey.run(Unit(*unit), SLICE, nodes)
    while total.rest is not None and total.nodes < nodes and len(total.solutions) < _MOST_SOLUTIONS:
        if time.perf_counter() >= deadline:
            break
        total = total.followed_by(survey.run(Unit(case, total.rest), SLICE, nodes - total.nodes))
    return tuple(total)


def solve_one(
    topic: str, ticket: int, job: dict[str, Any], options: dict[str, Any], start: dict[str, Any] | None
) -> tuple[Any, ...]:
    """Search with one seed. Improvements go out as events, so that they outlive this worker."""
    import distributed

    worker, stop = distributed.get_worker(), threading.Event()
    task = worker.state.tasks.get(worker.get_current_task())
    unsent: list[Result] = []
    figures: dict[str, Any] = {}
    sent_at = -_NEWS_SECONDS

    def news(nodes: int, result: Result | None) -> tuple[Any, ...]:
        return ticket, nodes, result and result.to_dict(), figures

    def on_progress(progress: Progress) -> None:
        nonlocal sent_at, figures
        if task is None or task.state == "cancelled" or worker.status.name not in ("running", "paused"):
            stop.set()
        figures = {"objective": progress.objective, "best": progress.best, "bound": progress.bound}
        if progress.seconds >= sent_at + _NEWS_SECONDS * (1 if unsent else 4):
            sent_at = progress.seconds
            worker.log_event(topic, news(progress.nodes, unsent.pop() if unsent else None))

    def on_solution(result: Result) -> None:
        unsent[:] = [result]

    options = job["options"] | options | {"threads": 1, "start": start and result_from(start)}
    result = solve(job["puzzle"], stop=stop, on_progress=on_progress, on_solution=on_solution, **options)
    return news(result.stats["nodes"], result)
