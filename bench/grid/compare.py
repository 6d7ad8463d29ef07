"""Counting beside other solvers, on each vector path, and on two threads."""

import argparse
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from subprocess import TimeoutExpired

import polypack as pp
from bench.grid import burrs, peers
from bench.report import heading, row
from polypack.engines.exact_cover.kernel_pool import _built_paths

CUBES = "-P -m11 -e6 -b4 -r"
# Each puzzle with the best options known for polycube.
PUZZLES = {
    "6x10": (pp.load("pentominoes-6x10"), "-V -F -b11 -rX -R"),
    "2x5x6": (pp.load("pentominoes-2x5x6"), "-V -m11 -e7 -b4 -r"),
    "3x4x5": (pp.load("pentominoes-3x4x5"), "-V -F11 -m9 -e6 -b4 -rX -R"),
    "Bedlam cube": (pp.load("bedlam-cube"), CUBES),
    "Tetris cube": (pp.load("tetris-cube"), CUBES),
    "one-sided 3x30": (pp.load("one-sided-pentominoes-3x30"), "-V -F -b17 -rX -R"),
    "one-sided 5x18": (pp.Puzzle((18, 5), "one-sided pentominoes", moves="rotate"), "-V -F -b17 -rX -R"),
}
SMALL = ("6x10", "2x5x6")  # the general solvers take minutes or hours on the others


def rivals(name: str, arguments: argparse.Namespace) -> dict[str, Callable[[], peers.Timed]]:
    puzzle, options = PUZZLES[name]
    found = {"polycube": partial(peers.polycube, puzzle, arguments.polycube, options)} if arguments.polycube else {}
    if arguments.sugyan and name == "6x10":
        found["sugyan"] = partial(peers.sugyan, arguments.sugyan)
    if arguments.burrtools and name in SMALL:
        found["BurrTools 0.7"] = partial(peers.burrtools, puzzle, arguments.burrtools)
    if name in SMALL:
        found |= {"miniexact": partial(peers.miniexact, puzzle), "xcover": partial(peers.xcover, puzzle)}
        found["CP-SAT"] = partial(peers.cp_sat, puzzle)
    return found


def chart(ratios: dict[str, float], path: Path) -> None:
    import matplotlib.pyplot as plt

    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(7, 0.3 * len(ratios) + 0.8), layout="constrained")
    bars = axes.barh(list(ratios), list(ratios.values()), color="#7eb8e6")
    axes.bar_label(bars, [f" {ratio:.3g}x" for ratio in ratios.values()])
    axes.set(xscale="log", xlim=(1, 2 * max(ratios.values())), xlabel="their time over polypack's, one thread")
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for peer in ("polycube", "sugyan", "burrtools"):
        parser.add_argument(f"--{peer}", type=Path, metavar="BINARY")
    parser.add_argument("--xmpuzzles", type=Path, nargs="+", default=[], metavar="FOLDER", help="of designers' files")
    parser.add_argument("--only", nargs="*", choices=PUZZLES, default=list(PUZZLES), metavar="PUZZLE")
    parser.add_argument("--chart", type=Path, metavar="FILE.svg")
    arguments, paths, ratios = parser.parse_args(), _built_paths(), {}
    heading("Seconds to count the distinct solutions", "puzzle", "solutions", *paths, "two threads", "others")
    for name in arguments.only:
        puzzle, own = PUZZLES[name][0], []
        uses_vectors = pp.count(puzzle, node_limit=10**6, threads=1).stats.kernel == "live"
        for path in paths if uses_vectors else paths[:1]:
            os.environ["POLYPACK_VECTORS"] = path
            own.append(peers.best_of(partial(peers.polypack, puzzle)))
        del os.environ["POLYPACK_VECTORS"]
        (count, seconds), shared, others = own[0], peers.best_of(partial(peers.polypack, puzzle, 2)), []
        assert {found for found, _ in [*own, shared]} == {count}
        for peer, run in rivals(name, arguments).items():
            try:
                found, theirs = peers.best_of(run)
            except TimeoutExpired:
                others.append(f"{peer} over {peers.PATIENCE} (over {peers.PATIENCE / seconds:.2g}x)")
                continue
            if found >= count:
                ratios[f"{name}: {peer}"] = theirs / seconds
            outcome = f"{theirs / seconds:.3g}x" if found >= count else f"stopped at {found:,}"
            others.append(f"{peer} {theirs:.3g} ({outcome})")
        threads = f"{shared[1]:.3g} ({seconds / shared[1]:.2f}x)"
        row(
            name,
            f"{count:,}",
            *(seconds for _, seconds in own),
            *["same"] * (len(paths) - len(own)),
            threads,
            ", ".join(others),
        )
    if arguments.chart:
        chart(ratios, arguments.chart)
    if arguments.xmpuzzles:
        burrs.compare(arguments.xmpuzzles, arguments.burrtools)


if __name__ == "__main__":
    main()
