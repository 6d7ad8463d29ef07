"""Checks a result against its problem. Shares no code with the search: it imports the model only."""

from collections.abc import Callable
from importlib import import_module

from polypack.model.problem import Problem
from polypack.model.result import Result


def checker(problem: Problem) -> Callable[[Result], list[str]]:
    """A function that lists what is wrong with a layout; nothing, if it is a solution with the figures it states."""
    faults: Callable[[Result], list[str]] = import_module(f"polypack.verify.{problem.kind}").Checker(problem).faults
    return lambda result: faults(result) if result.solved else [f"the result holds no layout: it is {result.status}"]
