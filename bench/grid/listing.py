"""Solutions listed in a CPU second, each of them checked: from Python, and into a file."""

import argparse
import os
import tempfile
import time
from typing import Any

import polypack
from bench.report import heading, row

_PENTOMINOES = [{"set": "pentominoes"}]
_DOMINO = {"name": "D", "size": [2, 1], "count": 24}
_NAMED_DOMINOES = [_DOMINO | {"name": name, "count": 12} for name in "AB"]
_BOX = {"width": 8, "height": 6}

CASES: dict[str, tuple[dict[str, Any], bool]] = {
    "tetrominoes, any number": ({"board": _BOX, "pieces": [{"set": "tetrominoes", "count": "any"}]}, False),
    "the same, distinct": ({"board": _BOX, "pieces": [{"set": "tetrominoes", "count": "any"}]}, True),
    "the same, with gaps": (
        {"board": _BOX, "pieces": [{"set": "tetrominoes", "count": "any"}], "fill": "partial"},
        False,
    ),
    "pentominoes, with gaps": ({"board": {"width": 9, "height": 8}, "pieces": _PENTOMINOES, "fill": "partial"}, False),
    "24 dominoes": ({"board": _BOX, "pieces": [_DOMINO]}, False),
    "the same, with two names": ({"board": _BOX, "pieces": _NAMED_DOMINOES}, False),
    "the same, in a solid": ({"board": {"width": 4, "height": 4, "depth": 3}, "pieces": [_DOMINO]}, False),
}


def rate(puzzle: dict[str, Any], distinct: bool, limit: int, output: str | None) -> int:
    """From the first solution on."""
    solutions = polypack.solutions(puzzle, distinct=distinct, limit=limit, output=output, threads=1)
    next(solutions)
    started = time.process_time()
    return round(sum(1 for _ in solutions) / (time.process_time() - started))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=int, default=100_000, help="solutions of each puzzle")
    limit = parser.parse_args().limit
    heading("Solutions in a second", "puzzle", "Python", "file")
    with tempfile.TemporaryDirectory() as folder:
        for name, case in CASES.items():
            row(name, *(f"{rate(*case, limit, output):,}" for output in (None, os.path.join(folder, "all.jsonl"))))
