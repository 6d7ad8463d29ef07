"""Counting the classics of the other lattices, beside miniexact and BurrTools 0.7."""

import argparse
from functools import partial
from pathlib import Path

import polypack as pp
from bench.grid import peers
from bench.report import heading, row


def sets(lattice: str, board: dict[str, object], *names: str) -> pp.Puzzle:
    return pp.Puzzle(board, [{"set": name} for name in names], lattice=lattice)


KANOODLE = "#./## ##/## #### #../### #.../#### ##./### ##../.### #../#../### #.#/### .#../#### #../##./.## .#./###/.#."
PUZZLES = {
    "tetrahexes-4x7": sets("hexagonal", {"parallelogram": [7, 4]}, "4-hexes"),
    "polyhexes-hexagon": sets("hexagonal", {"hexagon": 4}, "3-hexes", "4-hexes"),
    "polyhexes-4x10": sets("hexagonal", {"parallelogram": [10, 4]}, "1-hexes", "2-hexes", "3-hexes", "4-hexes"),
    "hexiamonds-6x6": sets("triangular", {"parallelogram": [6, 6]}, "6-iamonds"),
    "hexiamonds-4x9": sets("triangular", {"parallelogram": [9, 4]}, "6-iamonds"),
    "kanoodle-pyramid": pp.Puzzle(
        {"pyramid": 5}, [{"rows": piece.split("/")} for piece in KANOODLE.split()], lattice="spheres"
    ),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--burrtools", type=Path, metavar="BINARY", help="burrTxt, of version 0.7")
    parser.add_argument("--only", nargs="*", choices=PUZZLES, default=list(PUZZLES), metavar="PUZZLE")
    parser.add_argument("--patience", type=int, default=120, help="seconds after which BurrTools is given up")
    arguments = parser.parse_args()
    peers.PATIENCE = arguments.patience
    rivals = {"miniexact": peers.miniexact}
    if arguments.burrtools:
        rivals["BurrTools 0.7"] = partial(peers.burrtools, binary=arguments.burrtools)
    heading("Seconds to count the distinct solutions", "puzzle", "solutions", "polypack", *rivals)
    for name in arguments.only:
        count, seconds = peers.best_of(partial(peers.polypack, PUZZLES[name]))
        theirs = (peers.beside(partial(rival, PUZZLES[name]), count, seconds) for rival in rivals.values())
        row(name, f"{count:,}", seconds, *theirs)


if __name__ == "__main__":
    main()
