"""`polypack solve --all`."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import click

import polypack
from polypack.cli import output
from polypack.cli.progress import progress_line
from polypack.formats.files import writing
from polypack.model.problem import Problem
from polypack.model.result import Result
from polypack.saving import extension_of

_MOST_IN_A_PICTURE = 1000


def list_solutions(
    problem: Problem, as_json: bool, path: str | None, limit: int | None, options: dict[str, Any]
) -> int:
    pictured: list[Result] = []
    is_picture = path is not None and extension_of(path) not in (".json", ".jsonl")
    if is_picture and limit is None:
        limit = _MOST_IN_A_PICTURE
    listed, interrupted = 0, False
    with ExitStack() as stack:
        sinks: list[Callable[[Result], object]] = []
        if is_picture:
            sinks.append(pictured.append)
        elif path:
            file = stack.enter_context(writing(path))
            sinks.append(lambda result: file.write(result.to_json() + "\n"))
        if as_json:
            sinks.append(lambda result: click.echo(result.to_json()))
        elif not path:
            sinks.append(lambda result: output.show(problem, result))
        on_progress = stack.enter_context(progress_line(wanted=path is not None and not as_json))
        solutions = polypack.solutions(problem, limit=limit, on_progress=on_progress, **options)
        try:
            for result in solutions:
                for sink in sinks:
                    sink(result)
                listed += 1
        except KeyboardInterrupt:
            interrupted = True
    if is_picture and path:
        polypack.save(pictured or problem, path)

    if solutions.complete:
        output.say(f"{listed:,} solution{'s' * (listed != 1)}; there are no others." if listed else "No solution.")
        return output.SOLVED if listed else output.INFEASIBLE
    output.say(f"Stopped after {listed:,} solution{'s' * (listed != 1)}; there may be more.")
    return output.INTERRUPTED if interrupted else output.SOLVED if listed else output.LIMIT
