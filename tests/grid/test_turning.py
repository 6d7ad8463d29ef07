"""The native set-up gives what plain Python would."""

from array import array

from hypothesis import given
from hypothesis import strategies as st
from random_puzzles import puzzles

import polypack as pp
from polypack._native.grid import turning
from polypack.model import shapes
from polypack.runtime.budget import Budget
from polypack.solvers.grid.closed_puzzle import ClosedPuzzle

CELLS = 9
permutations = st.permutations(range(CELLS))
cell_sets = st.sets(st.tuples(st.integers(0, 6), st.integers(0, 4), st.integers(0, 2)), min_size=1)


def packed(permutation):
    return array("i", permutation).tobytes()


@given(cell_sets)
def test_a_shape_turns_as_in_the_model(cells):
    shape = shapes.normalised(list(cells))
    for name, transform in shapes.TRANSFORMS.items():
        assert turning.turned(shape, *transform) == shapes.turned(shape, name)


@given(permutations, permutations)
def test_permutations_compose_and_invert(outer, inner):
    assert turning.composed(packed(outer), packed(inner)) == packed(outer[cell] for cell in inner)
    assert turning.composed(packed(outer), turning.inverse(packed(outer))) == packed(range(CELLS))


@given(permutations, st.lists(st.sampled_from([1, 1, 1, 2]), min_size=CELLS, max_size=CELLS))
def test_marks_are_kept_only_if_every_cell_has_that_of_its_image(permutation, marks):
    assert turning.keeps_marks(packed(permutation), bytes(marks)) == ([marks[cell] for cell in permutation] == marks)


@given(puzzles)
def test_placements_are_ranked_by_the_sum_of_their_positions_and_then_by_number(document):
    puzzle = pp.load(document)
    closed = ClosedPuzzle(puzzle, puzzle.board, Budget())
    cover, positions = closed.cover, closed.free_cells.positions(closed.scan_axes)
    expected = sorted(range(len(cover)), key=lambda number: sum(positions[cell] for cell in cover.cells_of(number)))
    assert cover.earliest_first(reversed(range(len(cover))), positions) == expected
