"""All the shapes of one size, each used once: seconds, peak memory, and how near a failure came."""

import argparse
from itertools import product
from statistics import median
from typing import Any

from bench.report import heading, row, solved_in_a_process


def full_set(name: str, box: tuple[int, ...], without: list[tuple[int, ...]], holey: bool = False) -> dict[str, Any]:
    cells = sorted(set(product(*map(range, box))).difference(without))
    return {"board": {"cells": cells}, "pieces": [{"set": name, "holey": holey}]}


def along_the_edge(cells: int, *rest: int) -> list[tuple[int, ...]]:
    return [(x, *rest) for x in range(cells)]


_NINE_HOLES = [(15, 22), *list(product(range(14, 93, 13), range(22, 93, 14)))[:37]]  # one hole has two cells
SETS = {
    "369 octominoes, round 6 holes": full_set("8-ominoes", (58, 51), list(product((14, 43), (12, 25, 38))), True),
    "1,248 nonominoes": full_set("9-ominoes", (108, 104), []),
    "1,285 nonominoes, round 37 holes": full_set("9-ominoes", (108, 108), _NINE_HOLES + along_the_edge(61, 0), True),
    "4,460 dekominoes": full_set("10-ominoes", (236, 189), [(x, 94) for x in (47, 94, 141, 189)]),
    "166 hexacubes": full_set("6-cubes", (10, 10, 10), list(product((0, 1), (0, 1), [0]))),
    "1,023 heptacubes": full_set("7-cubes", (19, 19, 20), list(product(range(19), range(19), [19]))[:59]),
    "16,094 hendecominoes": full_set("11-ominoes", (421, 421), along_the_edge(207, 0)),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--sets", default="", help="those whose titles hold this")
    given, options = parser.parse_known_args()  # such as --threads 2, for `polypack solve`
    heading(f"Within {given.seconds:g} s", "set", "solved", "median s", "longest s", "peak MB", "left over")
    for title, puzzle in SETS.items():
        if given.sets in title:
            runs = [solved_in_a_process(puzzle, given.seconds, seed, *options) for seed in range(given.seeds)]
            times = [result["stats"]["seconds"] for result, _ in runs]
            left = [result["stats"].get("pieces_left", "all") for result, _ in runs if result["status"] != "optimal"]
            solved, peak = f"{len(runs) - len(left)}/{len(runs)}", max(peak for _, peak in runs)
            row(title, solved, median(times), max(times), peak, ", ".join(map(str, left)))
