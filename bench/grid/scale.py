"""First solutions of jigsaws: the share solved, and time and memory as they grow."""

import argparse
from statistics import median

import polypack as pp
from bench.grid.jigsaws import jigsaw
from bench.report import heading, row, solved_in_a_process

SMALL_PIECES = [((30, 30), 150), ((100, 100), 2000), ((12, 12, 12), 340), ((4, 500), 400), ((1000, 10), 2000)]
LARGE_PIECES = [((7, 7, 7), 44), ((14, 14), 23), ((20, 20), 44), ((20, 20), 40)]
GROWTH = [((32, 32), 200), ((100, 100), 2000), ((316, 316), 20_000)]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=20)
    arguments = parser.parse_args()
    heading("Growth", "box", "pieces", "status", "seconds", "microseconds a node", "peak MB")
    for box, count in GROWTH:
        result, peak = solved_in_a_process(jigsaw(box, count, 1), 6 * arguments.seconds)
        seconds, nodes = result["stats"]["seconds"], result["stats"]["nodes"]
        row("x".join(map(str, box)), count, result["status"], seconds, 1e6 * seconds / nodes, peak)
    heading(f"Within {arguments.seconds:g} s on one thread", "box", "pieces", "solved", "median s", "longest s")
    for box, count in SMALL_PIECES + LARGE_PIECES:
        puzzles = (pp.load(jigsaw(box, count, seed)) for seed in range(arguments.seeds))
        results = [pp.solve(puzzle, threads=1, time_limit=arguments.seconds) for puzzle in puzzles]
        times, solved = [result.stats.seconds for result in results], sum(result.solved for result in results)
        row("x".join(map(str, box)), count, f"{solved}/{len(results)}", median(times), max(times))
