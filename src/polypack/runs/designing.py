"""A run for a puzzle's designer: the count of each choice of pieces, or the fewest hints."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace

from polypack.checking import checker
from polypack.grid.model.puzzle import Puzzle
from polypack.kinds import kind_of
from polypack.model.errors import bad
from polypack.model.result import Count, Result
from polypack.runs.enumerating import enumeration_of
from polypack.runs.run import Run, rejected


def count_by_pieces(run: Run, distinct: bool) -> Count:
    from polypack.grid.search.designing.choices import Choices

    puzzle = _on_a_grid(run, "by_pieces")
    if run.settings.checkpoint is not None:
        raise bad("checkpoint", "a count by pieces cannot be saved", "Leave one of them out.")
    with run.budget.interrupt.listening(terminable=False), ExitStack() as stack:

        def listing(only_distinct: bool) -> Iterator[Result]:
            return enumeration_of(run, stack, None, only_distinct, listing=True).results()

        return run.finished(Choices(puzzle, kind_of(puzzle).solver, run.settings, run.budget, distinct).count(listing))


def hints(run: Run) -> Result:
    from polypack.grid.search.designing.hints import Hints

    puzzle = _on_a_grid(run, "hints")
    with run.budget.interrupt.listening(terminable=False):
        result = Hints(puzzle, kind_of(puzzle).solver, run.settings, run.budget).fewest()
    if not result.solved:
        return run.finished(result)
    assert result.puzzle is not None
    if faults := checker(result.puzzle)(result):
        raise rejected(faults)
    return replace(result, stats=run.stats_of(result))


def _on_a_grid(run: Run, place: str) -> Puzzle:
    if not isinstance(run.problem, Puzzle):
        raise bad(place, f'this is for the kind "grid", and not for "{run.problem.kind}"', "Give a puzzle on a grid.")
    return run.problem
