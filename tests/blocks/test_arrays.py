"""NumPy arrays and scalars go wherever a floorplan takes numbers."""

import numpy as np
import pytest

import polypack as pp

QUICK = {"threads": 1, "node_limit": 20_000}
SIZES = np.array([[1, 2], [3, 1], [2, 2], [4, 1]])
ELL = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]


@pytest.mark.parametrize(
    "nets",
    [
        np.array([[0, 1, -1], [1, 2, 3]]),
        np.array([[0, 1, -1], [1, 2, 3]], dtype=float),
        [[0, 1, -1], [1, 2, 3]],
        [np.array([0, 1], dtype=np.uint8), (np.int64(1), "block3", 3)],
        np.array([np.array(["block1", "block2"]), np.array(["block2", "block3", "block4"])], dtype=object),
    ],
)
def test_nets_by_index(nets):
    named = [["block1", "block2"], ["block2", "block3", "block4"]]
    assert pp.Floorplan((6, 6), SIZES, nets=nets) == pp.Floorplan((6, 6), SIZES.tolist(), nets=named)


def test_an_index_in_the_long_forms():
    net = {"pins": [np.int32(1), {"block": 0, "offset": np.array([0.5, 0])}], "weight": np.float32(2)}
    (built,) = pp.Floorplan.from_dict({"outline": [6, 6], "blocks": {"a": (1, 2), "b": (2, 2)}, "Nets": [net]}).nets
    assert (built.weight, built.pins) == (2, (("b", (0, 0)), ("a", (0.5, 0))))


@pytest.mark.parametrize(
    ("blocks", "nets", "message"),
    [
        (SIZES, [[0, 4]], r"nets\[0\]: no block has the index 4"),
        (SIZES, [[0, 1, 2], [0, -1]], "no block has the index -1"),
        (SIZES, [[0, 1.5]], "cannot be used"),
        (SIZES, [[True, False]], "cannot be used"),
        (SIZES, np.arange(3), "cannot be used"),
        (SIZES, np.eye(4, dtype=int), "matrix"),
        ({"1": (1, 1), "2": (1, 1)}, [[1, 2]], "could be an index, or the name"),
    ],
)
def test_nets_that_are_refused(blocks, nets, message):
    with pytest.raises(pp.InputError, match=message):
        pp.Floorplan((6, 6), blocks, nets=nets)


def test_scalars():
    half, six = np.float32(0.5), np.int64(6)
    blocks = [(half, six), {"area": six, "aspect": (half, np.int8(2)), "count": np.uint8(2), "halo": half}]
    plan = pp.Floorplan((six * 2, np.float64(12)), blocks, spacing=half, pads={"p": np.zeros(2)}, overhang=np.True_)
    assert pp.load(plan, outline=np.array([14, 13]), spacing=half).outline.sides == (14, 13)
    assert pp.load(plan, whitespace=half, aspect=np.int64(2)) == pp.load(plan, whitespace=0.5, aspect=2)
    result = pp.solve(plan, seed=six, threads=np.int8(1), time_limit=np.float32(20), node_limit=six**7)
    assert pp.solve(plan, start=result, stay=np.True_).placements == result.placements


def test_an_array_is_a_layout():
    blocks = [*SIZES, {"area": 3, "aspect": [0.5, 2], "count": 2}, {"polygon": ELL, "moves": "fixed"}]
    plan = pp.Floorplan((7, 7), blocks, nets=[[0, 1], [2, 5], [4, 3]])
    first = pp.solve(plan, **QUICK)
    boxes = first.to_array()
    assert pp.check(plan, boxes) == pp.check(plan, boxes.tolist()) == []
    again = pp.solve(plan, start=boxes, stay=True)
    assert again.to_array() == pytest.approx(boxes) and again.hpwl == pytest.approx(first.hpwl)
    boxes[0, :2] = boxes[1, :2]
    assert pp.check(plan, boxes) != [] and pp.check(plan, pp.solve(plan, start=boxes, **QUICK)) == []
    boxes[0, 2] += 5
    assert "does not have its shape" in pp.check(plan, boxes)[0]


def test_rows_find_their_blocks_after_an_edit():
    boxes = np.array([[0, 0, 1, 2], [1, 0, 3, 1], [4, 0, 2, 2], [0, 3, 5, 1]])
    sizes = boxes[:, 2:].tolist()
    fewer = pp.solve(pp.Floorplan((6, 6), sizes[1:]), start=boxes, stay=True, **QUICK)
    more = pp.solve(pp.Floorplan((6, 6), [(1, 1), *sizes]), start=boxes, stay=True, **QUICK)
    assert fewer.to_array().tolist() == boxes[1:].tolist() and more.to_array()[1:].tolist() == boxes.tolist()
    marked = pp.solve(more.puzzle, start=np.vstack([np.full(4, np.nan), boxes]), stay=True, **QUICK)
    assert marked.to_array()[1:].tolist() == boxes.tolist()


PINNED = pp.Floorplan((6, 6), [(2, 1), (1, 1)], nets=[[{"block": 0, "offset": [1, 0]}, 1]])


def test_pins_do_not_matter_to_a_check():
    assert pp.check(PINNED, [[0, 0, 2, 1], [2, 0, 1, 1]]) == []
    with pytest.raises(pp.InputError, match="matters for its pins"):
        pp.solve(PINNED, start=[[0, 0, 2, 1], [2, 0, 1, 1]])


@pytest.mark.parametrize(
    ("problem", "boxes", "message"),
    [
        (pp.Floorplan((6, 6), [ELL]), [[0, 0, 2, 2]], "matters for its shape"),
        (pp.Floorplan((6, 6), [{"size": (2, 1), "halo": {"east": 1}}]), [[0, 0, 2, 1]], "matters for its halo"),
        (PINNED, [[0, 0, 2, 1]], "1 rows for 2 blocks"),
        (PINNED, [[0, 0], [2, 0]], "is no box"),
        (PINNED, [[0, 0, 2, 1], [np.inf, 0, 1, 1]], r"result\[1\]"),
        (PINNED, [[0, 0, 2, 1], [3, 0, -1, 1]], "is no box"),
        ("soma", [[0, 0, 1, 1]], "an array does not name the pieces"),
    ],
)
def test_arrays_that_are_refused(problem, boxes, message):
    with pytest.raises(pp.InputError, match=message):
        pp.check(problem, np.array(boxes))


def test_single_precision_means_what_it_prints():
    sizes = [[0.1, 0.7], [0.2, 0.7], [0.3, 0.7]]
    plan = pp.Floorplan((np.float32(0.6), np.float32(0.7)), np.array(sizes, dtype=np.float32))
    assert plan == pp.Floorplan((0.6, 0.7), sizes)
    assert not pp.check(plan, pp.solve(plan, **QUICK).to_array().astype(np.float32))
