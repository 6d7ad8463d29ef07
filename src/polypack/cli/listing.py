"""`polypack solve --all`."""

from contextlib import closing
from typing import Any

import click

import polypack
from polypack.cli import output
from polypack.cli.progress import progress_line
from polypack.model.problem import Problem
from polypack.model.result import Result
from polypack.saving import extension_of

_MOST_IN_A_PICTURE = 1000


def list_solutions(
    problem: Problem, as_json: bool, path: str | None, limit: int | None, options: dict[str, Any]
) -> int:
    pictured: list[Result] = []
    is_picture = path is not None and extension_of(path) not in (".json", ".jsonl")
    if options["checkpoint"] and (is_picture or not path):
        raise click.UsageError("With --all, --checkpoint needs -o FILE.jsonl, where the listing goes on.")
    if is_picture and limit is None:
        limit = _MOST_IN_A_PICTURE
    interrupted = False
    with progress_line(wanted=path is not None and not as_json) as on_progress:
        file = None if is_picture else path
        solutions = polypack.solutions(problem, limit=limit, output=file, on_progress=on_progress, **options)
        try:
            with closing(solutions):
                for result in solutions:
                    if is_picture:
                        pictured.append(result)
                    if as_json:
                        click.echo(result.to_json())
                    elif not path:
                        output.show(problem, result)
        except KeyboardInterrupt:
            interrupted = True
    listed = solutions.listed
    if is_picture and path:
        polypack.save(pictured or problem, path)

    if solutions.complete:
        output.say(f"{listed:,} solution{'s' * (listed != 1)}; there are no others." if listed else "No solution.")
        return output.SOLVED if listed else output.INFEASIBLE
    output.say(f"Stopped after {listed:,} solution{'s' * (listed != 1)}; there may be more.")
    return output.INTERRUPTED if interrupted else output.SOLVED if listed else output.LIMIT
