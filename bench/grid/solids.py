"""Boxes cut at random into pieces of mixed sizes, beside BurrTools. Both are timed as whole processes."""

import argparse
import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

import polypack as pp
from bench.grid import burrs, peers
from bench.grid.jigsaws import jigsaw
from bench.report import heading, row

BOXES = [((4, 4, 4), 10), ((3, 4, 5), 10), ((4, 4, 6), 12), ((5, 5, 5), 11)]
WORTH_COMPARING = 1.0  # seconds of BurrTools; below this, a ratio shows little but Python's start-up


def speed_up(puzzle: dict, binary: Path) -> float | None:
    """None if BurrTools is too quick, or outlasts the patience."""
    try:
        expected, theirs = peers.burrtools(pp.load(puzzle), binary)
    except subprocess.TimeoutExpired:
        return None
    if theirs < WORTH_COMPARING:
        return None
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "puzzle.json").write_text(json.dumps(puzzle))
        count, ours = peers.best_of(partial(burrs.polypack, path))
    assert count == expected
    return theirs / ours


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--burrtools", type=Path, required=True, help="the burrTxt binary")
    parser.add_argument("--seeds", type=int, default=8)
    parser.add_argument("--patience", type=int, default=15, help="seconds after which a process is given up")
    arguments = parser.parse_args()
    peers.PATIENCE = arguments.patience
    heading("Times as fast as BurrTools", "box", "pieces", "compared", "least", "median", "most")
    for box, pieces in BOXES:
        found = (speed_up(jigsaw(box, pieces, seed), arguments.burrtools) for seed in range(arguments.seeds))
        ratios = [ratio for ratio in found if ratio]
        figures = (min(ratios), median(ratios), max(ratios)) if ratios else ()
        row("x".join(map(str, box)), pieces, f"{len(ratios)}/{arguments.seeds}", *figures)
