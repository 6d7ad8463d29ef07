"""`polypack solve --all`."""

from contextlib import closing

import click

import polypack
from polypack.cli import output, result_files
from polypack.cli.job import Job
from polypack.cli.progress import say
from polypack.io.files import label
from polypack.kinds import kind_of
from polypack.model.errors import bad
from polypack.model.problem import Problem
from polypack.model.result import Result
from polypack.runs.result_lines import ResultLines
from polypack.saving import format_of

_MOST_IN_A_PICTURE = 1000
_BATCH_CHARACTERS = 1 << 16


def list_solutions(job: Job, problem: Problem, as_json: bool, limit: int | None) -> int:
    """JSON files grow as solutions come. Any other file is written at the end, from memory."""
    streamed = list(filter(result_files.is_json, job.paths))
    others = [path for path in job.paths if path not in streamed]
    if job.options()["checkpoint"] and (others or len(streamed) != 1):
        raise click.UsageError("With --all, --checkpoint needs -o FILE.jsonl alone, where the listing goes on.")
    for path in others:
        if limit != 1 and not (format_of(path).is_a_picture or format_of(path).write_to_size):
            raise bad(label(path), "this format holds one layout, and not a listing", "Use .jsonl, or leave out --all.")
    most_kept = limit or _MOST_IN_A_PICTURE
    if others and not streamed and not as_json:
        limit = most_kept
    if as_json or not job.paths:
        job.line.hide()

    kept: list[Result] = []
    printer = _JsonPrinter()
    options = job.options()
    if as_json:
        options["on_progress"] = printer.flush
    solutions = polypack.solutions(problem, limit=limit, output=streamed, **options)
    try:
        with closing(printer), closing(solutions):
            for result in solutions:
                if others and len(kept) < most_kept:
                    kept.append(result)
                if as_json:
                    printer.print(result)
                elif not job.paths:
                    _show(problem, result, solutions.listed)
                if not job.paths and output.reader_has_left():
                    return output.SOLVED
    except polypack.Interrupted:
        pass
    except BrokenPipeError:  # the listing's file is a pipe, and its reader has seen enough
        return output.SOLVED
    finally:
        if kept:
            result_files.save_to_each(kept, others, job.print_size)
    if not job.paths and output.reader_has_left():
        return output.SOLVED
    for path in others if len(kept) < solutions.listed else ():
        say(f"{label(path)} shows the first {len(kept):,} solutions.")
    return _conclude(solutions.listed, solutions.complete, job.interrupt.is_set())


class _JsonPrinter:
    """Lines that come in quick succession go out together. None waits longer than the next report of progress."""

    def __init__(self) -> None:
        self._lines = ResultLines()
        self._waiting: list[bytes] = []
        self._size = _BATCH_CHARACTERS  # so the first goes out at once

    def print(self, result: Result) -> None:
        self._waiting.append(line := self._lines.line(result))
        self._size += len(line)
        if self._size >= _BATCH_CHARACTERS or result.steps is not None:  # working out steps makes no reports
            self.flush()

    def flush(self, _progress: object = None) -> None:
        if self._waiting:
            text, self._waiting, self._size = b"".join(self._waiting).decode(), [], 0
            output.emit(text[:-1], colour=True)  # JSON has no escape codes to strip

    close = flush


def _show(problem: Problem, result: Result, number: int) -> None:
    output.show(problem, result)
    if result.steps is not None:
        level = ", ".join(filter(None, kind_of(problem).figures(problem, result)))
        output.emit(f"Solution {number:,}: {level or 'no level'}.\n")


def _conclude(listed: int, complete: bool, interrupted: bool) -> int:
    amount = "1 solution" if listed == 1 else f"{listed:,} solutions"
    if complete:
        say(f"{amount}; there are no others." if listed else "No solution.")
        return output.SOLVED if listed else output.INFEASIBLE
    say(f"Stopped after {amount}; there may be more.")
    return output.INTERRUPTED if interrupted else output.SOLVED if listed else output.LIMIT
