"""Weights under which the pieces cannot cover the board's total.

They exist just if the cells cannot be covered even with fractions of placements. A linear program covers as much as it
can in that way. If it falls short, its prices on the cells are such weights (Farkas's lemma).
"""

from bisect import bisect_left
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
from numpy.typing import NDArray

from polypack.engines.exact_cover.problem import AnyProblem
from polypack.runtime.budget import SLICE

Weights = NDArray[np.int64]  # by cell

_NO_SHORTFALL = 1e-6
_SCALES = (*range(1, 25), *(10**digits for digits in range(2, 10)))  # by which the prices are made whole
_EFFORT_OF_A_PIVOT, _EFFORT_PER_ENTRY = 20_000, 16


class _Equations:
    """Each cell is covered once, and each pile so many times."""

    def __init__(self, problem: AnyProblem) -> None:
        piles, starts, cells = problem.cover.columns()
        self.cell_count = problem.area
        self.piles, self.starts, self.cells = np.array(piles), np.array(starts), np.array(cells)  # of the placements
        self._placed_piles = set(piles)
        self.least, self.most, self.areas = np.array(problem.counts, dtype=np.int64).T

    def are_refuted_by(self, weights: Weights) -> bool:
        """Whether the pieces and the gaps must cover more than the board's total weight, or less."""
        covered = np.add.reduceat(weights[self.cells], self.starts[:-1])
        for sign in (1, -1):
            heaviest = np.full(len(self.least), np.iinfo(np.int64).min)
            np.maximum.at(heaviest, self.piles, sign * covered)
            piles = ((int(heaviest[pile]), int(self.least[pile]), int(self.most[pile])) for pile in self._placed_piles)
            if sum(max(weight * least, weight * most) for weight, least, most in piles) < sign * int(weights.sum()):
                return True
        return False


def real_weights(problem: AnyProblem) -> Generator[int, None, list[int] | None]:
    """Yields the effort that it spends. The weights are as small as rounding allows, and have been tried exactly."""
    equations = _Equations(problem)
    if (prices := (yield from _prices(equations))) is None:
        return None
    return next((weights.tolist() for weights in _roundings(prices) if equations.are_refuted_by(weights)), None)


def fewest_gaps(problem: AnyProblem) -> Generator[int, None, int]:
    """The weights that refute a cover without gaps also refute all those with too few."""
    equations = _Equations(problem)
    equations.most[-1] = 0
    if (prices := (yield from _prices(equations))) is None:
        return 0
    weights = np.rint(_SCALES[-1] * prices).astype(np.int64)

    def may_suffice(gaps: int) -> bool:
        equations.most[-1] = gaps
        return not equations.are_refuted_by(weights)

    return bisect_left(range(problem.gaps + 1), True, key=may_suffice)


def prices_under(problem: AnyProblem, costs: list[int]) -> Generator[int, None, list[float] | None]:
    """The cells' prices where each pile has a cost. What falls short then costs as much as a whole cover can."""
    equations, scale = _Equations(problem), max(costs)
    prices = yield from _prices(equations, np.array(costs)[equations.piles] / (scale * problem.area))
    return None if prices is None else list(prices * scale * problem.area)


def _prices(
    equations: _Equations, costs: NDArray[np.float64] | None = None
) -> Generator[int, None, NDArray[np.float64] | None]:
    """None if nothing falls short, or costs anything. `costs` are those of the placements."""
    program, effort = _program(equations), _EFFORT_OF_A_PIVOT + _EFFORT_PER_ENTRY * len(equations.cells)
    if costs is not None:
        program.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    pivots = max(1, 2 * SLICE // effort)
    program.setOptionValue("simplex_iteration_limit", pivots)
    while True:
        # HiGHS fixes a thread's number of workers at its first run there, which would bind the caller's own programs.
        with ThreadPoolExecutor(1) as own_thread:
            own_thread.submit(program.run).result()
        yield effort * max(1, program.getInfo().simplex_iteration_count)
        if program.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            break
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal or program.getObjectiveValue() < _NO_SHORTFALL:
        return None
    return np.array(program.getSolution().row_dual[: equations.cell_count])


def _program(equations: _Equations) -> highspy.Highs:
    """Besides the placements, each row has a column for what it lacks. Only those cost anything."""
    cells, placements = equations.cell_count, len(equations.piles)
    rows = cells + len(equations.least)
    entries = np.append(np.insert(equations.cells, equations.starts[1:], cells + equations.piles), np.arange(rows))
    starts = equations.starts + np.arange(placements + 1)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = placements + rows, rows
    model.col_cost_ = np.concatenate([np.zeros(placements), np.ones(cells), equations.areas])
    model.col_lower_, model.col_upper_ = np.zeros(placements + rows), np.full(placements + rows, highspy.kHighsInf)
    model.row_lower_ = np.append(np.ones(cells), equations.least)
    model.row_upper_ = np.append(np.ones(cells), equations.most)
    model.a_matrix_.start_ = np.append(starts, starts[-1] + np.arange(1, rows + 1))
    model.a_matrix_.index_, model.a_matrix_.value_ = entries, np.ones(len(entries))
    program = highspy.Highs()  # type: ignore[no-untyped-call]
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", 1)
    for option, value in {"presolve": "off", "solver": "simplex", "parallel": "off"}.items():
        program.setOptionValue(option, value)
    program.passModel(model)
    return program


def _roundings(prices: NDArray[np.float64]) -> Iterator[Weights]:
    """The plainest first: with 0 as the lightest weight or the heaviest; as mere marks, or without a common factor."""
    for scale in _SCALES:
        whole = np.rint(scale * prices).astype(np.int64)
        from_either_end = sorted([whole - whole.min(), whole.max() - whole], key=np.sum)
        for weights in (*from_either_end, whole):
            yield np.sign(weights)
            yield weights // max(1, np.gcd.reduce(weights))
