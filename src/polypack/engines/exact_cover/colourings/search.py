"""Looking for a colouring, in slices. Real weights need NumPy and HiGHS, which are slow to import."""

from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

from polypack.engines.exact_cover.problem import AnyProblem
from polypack.runtime.budget import SLICE

Value = TypeVar("Value")

MOST_CELLS = 4000  # the elimination holds a weighting for each
_LARGEST_COVER = 1_000_000  # cells of all placements
_EFFORT_OF_A_NODE = 1000


class CellWeights(NamedTuple):
    weights: Sequence[int]  # by free cell
    modulus: int | None = None


Search = Callable[[AnyProblem, float], Generator[float, None, CellWeights | None]]  # given its share of the turns


def suits(problem: AnyProblem) -> bool:
    is_small = 0 < problem.area <= MOST_CELLS and problem.cover_size_at_most <= _LARGEST_COVER
    return is_small and problem.is_plain  # the check of a colouring knows nothing of where rules let a piece lie


def modular_colouring(problem: AnyProblem, share: float) -> Generator[float, None, CellWeights | None]:
    from polypack.engines.exact_cover.colourings.modular import modular_weights

    if problem.gaps and all(problem.optional):
        return None  # any cell may stay empty, and so must weigh 0
    found = yield from _sliced(modular_weights(problem), problem, share)
    return CellWeights(*found) if found else None


def real_colouring(problem: AnyProblem, share: float) -> Generator[float, None, CellWeights | None]:
    from polypack.engines.exact_cover.colourings.real import real_weights

    weights = (yield from _sliced(real_weights(problem), problem, share)) if len(problem.cover) else None
    return CellWeights(weights) if weights else None


def soon_found(problem: AnyProblem, slices: int) -> CellWeights | None:
    """A colouring of either sort, if so many slices find one."""
    found: list[CellWeights | None] = []

    def seeking() -> Iterator[float]:
        found.append((yield from modular_colouring(problem, 1)) or (yield from real_colouring(problem, 1)))

    for _ in islice(seeking(), slices):
        problem.budget.check()
    return found[0] if found else None


def gaps_forced(problem: AnyProblem, share: float) -> Generator[float, None, int]:
    """For a puzzle that has gaps."""
    from polypack.engines.exact_cover.colourings.real import fewest_gaps

    return (yield from _sliced(fewest_gaps(problem), problem, share))


def cell_prices(problem: AnyProblem, costs: list[int]) -> Generator[float, None, list[float] | None]:
    """The weights that best bound what a cover costs, where each pile has a cost."""
    from polypack.engines.exact_cover.colourings.real import prices_under

    return (yield from _sliced(prices_under(problem, costs), problem, 1))


def _sliced(efforts: Generator[int, None, Value], problem: AnyProblem, share: float) -> Generator[float, None, Value]:
    spent = 0
    while True:
        try:
            spent += next(efforts)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        if spent >= SLICE:
            problem.budget.spend(spent // _EFFORT_OF_A_NODE)
            yield share * SLICE / spent
            spent = 0
