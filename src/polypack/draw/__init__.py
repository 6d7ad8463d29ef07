"""Pictures of problems and results. Each kind has a module for SVG and one for the terminal."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from polypack.draw.terminal import Screen
from polypack.model.problem import Problem
from polypack.model.result import Result

if TYPE_CHECKING:
    from polypack.draw.figures import Figure


def figure(problem: Problem, result: Result | None) -> "Figure":
    """A layout, or the problem as stated when there is none."""
    drawn: Figure = import_module(f"polypack.draw.{problem.kind}_svg").figure(problem, _laid_out(result))
    return drawn


def svg(problem: Problem, results: Sequence[Result]) -> str:
    from polypack.draw.figures import document, sheet

    figures = [figure(problem, result) for result in results] or [figure(problem, None)]
    return document(sheet(figures), problem.name)


def text(problem: Problem, result: Result | None, screen: Screen) -> str:
    drawn: str = import_module(f"polypack.draw.{problem.kind}_text").text(problem, _laid_out(result), screen)
    return drawn


def plain_text(problem: Problem, results: Sequence[Result]) -> str:
    return (
        "\n\n".join([text(problem, result, Screen()) for result in results] or [text(problem, None, Screen())]) + "\n"
    )


def notebook_svg(item: object) -> str | None:
    if isinstance(item, Problem):
        return svg(item, [])
    return svg(item.puzzle, [item]) if isinstance(item, Result) and item.solved and item.puzzle else None


def _laid_out(result: Result | None) -> Result | None:
    return result if result and result.solved else None
