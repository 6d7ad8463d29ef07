"""The files that a command writes: vetted before the search, and never at the cost of something better."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import click

import polypack
from polypack.cli.progress import say
from polypack.file_formats import JSON
from polypack.formats.files import Inputs, label
from polypack.formats.print_size import PrintSize, print_size
from polypack.formats.writing import check_writable, is_stream
from polypack.model.errors import warn
from polypack.model.problem import Problem
from polypack.model.result import Result
from polypack.saving import check_holds_layouts, format_of


def is_json(path: str) -> bool:
    return format_of(path) is JSON


def check_paths(paths: Sequence[str], checkpoint: str | None) -> None:
    for path in paths:
        format_of(path)
        check_writable(path)
        if checkpoint and os.path.realpath(checkpoint) == os.path.realpath(path):
            raise click.UsageError("--checkpoint and -o need a path each.")


def take_print_size(settings: dict[str, Any], paths: Sequence[str]) -> PrintSize:
    """Takes its options out of `settings`."""
    given = {name: settings.pop(name, None) for name in ("cell_size", "clearance")}
    for name, value in given.items():
        if value is not None and not any(format_of(path).write_to_size for path in paths):
            warn(name, "it does nothing here, as it is for an .stl file", "Leave it out.")
    return print_size(**given)


def check_contents(paths: Sequence[str], problem: Problem, inputs: Inputs, hold_layouts: bool) -> None:
    for path in paths:
        inputs.protect_from(path)
        if hold_layouts:
            check_holds_layouts(path, problem)


def keep(result: Result, paths: Sequence[str], size: PrintSize) -> None:
    """If a file cannot be written, the result goes to a temporary one, and the failure names that."""
    skipped = [path for path in paths if not _is_worth_writing(result, path)]
    try:
        save_to_each(result, [path for path in paths if path not in skipped], size)
    except Exception as failure:
        import tempfile

        with (
            suppress(OSError),
            tempfile.NamedTemporaryFile("w", prefix="polypack-", suffix=".json", delete=False) as file,
        ):
            print(result.to_json(), file=file, flush=True)
            failure.add_note(f"The result is kept in {label(file.name)}.")
        raise
    for path in skipped:
        say(f"{label(path)} is {'left as it was' if os.path.isfile(path) else 'not written'}, as there is no layout.")


def save_to_each(item: Problem | Result | list[Result], paths: Sequence[str], size: PrintSize) -> None:
    """One that fails does not hold up the others."""
    failures = []
    for path in paths:
        try:
            polypack.save(item, path, cell_size=size.cell, clearance=size.clearance)
        except BrokenPipeError:
            continue
        except Exception as failure:
            failures.append(failure)
    if failures:
        raise failures[0]


def _is_worth_writing(result: Result, path: str) -> bool:
    """Only a colouring gives a result without a layout a picture, and that is not worth an old file.

    Nor is a result that says nothing.
    """
    if result.solved or result.complete:
        return True
    replaces_nothing = not os.path.exists(path) or is_stream(path)
    if format_of(path).is_a_picture:
        return replaces_nothing and result.colouring is not None
    return is_json(path) and (replaces_nothing or result.status != "unknown")
