"""The functions that polypack exports. Every layout passes the verifier on its way out."""

import os
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from itertools import islice
from types import ModuleType
from typing import Any, Self, TypeVar, Unpack

from polypack import verify
from polypack.formats.files import PathLike
from polypack.formats.problems import read_problem
from polypack.model.errors import bad, quoted
from polypack.model.kinds import problem_from
from polypack.model.problem import Problem
from polypack.model.result import Count, Record, Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.settings import Options, Settings
from polypack.runtime.threads import interruptible

Source = Problem | PathLike | Mapping[str, Any]
AnyResult = TypeVar("AnyResult", bound=Result)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C came before there was an answer. `result` holds what was known by then."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result


def load(source: Source, *, whitespace: float | None = None, aspect: float | None = None) -> Problem:
    """Read a problem from a path, from "-" (standard input), by a bundled puzzle's name, or from a dict.

    `whitespace` and `aspect` give a floorplan a fixed outline in place of its own.
    """
    if isinstance(source, Problem):
        problem = source
    else:
        problem = read_problem(source) if isinstance(source, str | os.PathLike) else problem_from(source)
    outline = {key: value for key, value in (("whitespace", whitespace), ("aspect", aspect)) if value is not None}
    if outline and problem.kind != "blocks":
        raise bad(next(iter(outline)), "only a floorplan has an outline", "Leave it out.")
    return problem_from(problem.to_dict() | {"outline": outline}) if outline else problem


def solve(puzzle: Source, **options: Unpack[Options]) -> Result:
    """One solution: the best one, where there is an objective. A limit or Ctrl-C gives the best so far."""
    run = _Run(puzzle, options)
    result = run.attempt(lambda: run.solver.solve(run.problem, run.settings, run.budget), Result(status="unknown"))
    if run.budget.interrupted and result.status == "unknown":
        raise Interrupted(result)
    return result


def count(puzzle: Source, *, distinct: bool = False, **options: Unpack[Options]) -> Count:
    """The number of solutions; with `distinct`, up to the symmetries of the puzzle."""
    run = _Run(puzzle, options)
    counter = run.entry("count")
    result = run.attempt(lambda: counter(run.problem, run.settings, run.budget, distinct), Count.of(0, False))
    if run.budget.interrupted and not result.complete:
        raise Interrupted(result)
    return result


def solutions(
    puzzle: Source, *, distinct: bool = False, limit: int | None = None, **options: Unpack[Options]
) -> "Solutions":
    """Every solution once, found as they are asked for."""
    if limit is not None and (not isinstance(limit, int) or not 0 <= limit < 2**63):
        raise bad("limit", f"{quoted(limit)} cannot be used", "Give a whole number, 0 or more.")
    return Solutions(_Run(puzzle, options), distinct, limit)


def check(puzzle: Source, result: Result | PathLike | Mapping[str, Any]) -> list[str]:
    """What is wrong with a result's layout or figures; an empty list if nothing is. Runs no search."""
    faults = verify.checker(load(puzzle))
    results = _results(result)
    return [f"solution {n}: " * (len(results) > 1) + fault for n, one in enumerate(results, 1) for fault in faults(one)]


def _results(source: Result | PathLike | Mapping[str, Any]) -> list[Result]:
    from polypack.formats.results import read_results, result_from

    if isinstance(source, Result):
        return [source]
    return [result_from(source)] if isinstance(source, Mapping) else read_results(source)


def save(item: Problem | Result | list[Result], path: PathLike) -> None:
    """Write a problem, a result or a list of results. The extension chooses the format."""
    from polypack.saving import save as save_item

    save_item(item, path)


class Solutions(Iterator[Result]):
    """A lazy listing. Once it has ended, `complete` says whether it was the search that ran out, not a limit."""

    def __init__(self, run: "_Run", distinct: bool, limit: int | None) -> None:
        self.complete = False
        self._run = run
        self._found = self._verified(run.entry("solutions")(run.problem, run.settings, run.budget, distinct))
        self._limited = islice(self._found, limit)

    def _verified(self, results: Iterator[Result]) -> Generator[Result, None, None]:
        try:
            for number, result in enumerate(results, 1):
                self._run.budget.announce(solutions=number)
                yield self._run.finished(result)
        except Stopped:
            return
        self.complete = True

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Result:
        return next(self._limited)

    def close(self) -> None:
        self._found.close()


class _Run:
    def __init__(self, puzzle: Source, options: Options) -> None:
        self.settings = Settings.of(options)
        self.budget: Budget = self.settings.budget()
        self.problem = load(puzzle)
        self.solver: ModuleType = import_module(f"polypack.solvers.{self.problem.kind}")
        self._faults = verify.checker(self.problem)
        if self.settings.start is not None and (faults := check(self.problem, self.settings.start)):
            raise bad("start", f"it does not solve this puzzle: {faults[0]}", "Give a result of the same puzzle.")
        if callback := self.settings.on_solution:
            self.settings = replace(self.settings, on_solution=lambda result: callback(self.finished(result)))

    def entry(self, name: str) -> Callable[..., Any]:
        if not hasattr(self.solver, name):
            raise bad("kind", f'"{self.problem.kind}" has endlessly many layouts', "Use solve, for the best one.")
        found: Callable[..., Any] = getattr(self.solver, name)
        return found

    def attempt(self, search: Callable[[], AnyResult], fallback: AnyResult) -> AnyResult:
        with interruptible(self.budget):
            try:
                result = search()
            except Stopped:
                result = fallback
            return self.finished(result)

    def finished(self, result: AnyResult) -> AnyResult:
        if result.solved and (faults := self._faults(result)):
            raise RuntimeError(f"polypack's own check rejects its layout: {faults[0]}. Please report this.")
        proved = result.status in ("optimal", "infeasible")
        return replace(result, stats=Record({**self.budget.stats(proved), **result.stats}), puzzle=self.problem)
