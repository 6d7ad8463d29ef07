"""Placing the macros of your own designs: each term of the cost, beside that of the placement which the file has."""

import argparse
import json
from pathlib import Path

from bench.report import heading, measured_command, row

SHARES = ("boundary", "arrays", "logic", "notches", "io_pins", "pin_access", "tracks")


def add_row(title: str, *arguments: str) -> None:
    printed, seconds, peak = measured_command("solve", *arguments, "--json", "--threads", "1")
    terms = json.loads(printed)["terms"]
    row(title, f"{terms['wires']:,.0f}", terms["congestion"], *(f"{terms[name]:.2f}" for name in SHARES), seconds, peak)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="+", type=Path, help="DEF files, each with a LEF of its name beside it")
    parser.add_argument("--seconds", default="30")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--as-given", action="store_true", help="also measure the files' own placements")
    given = parser.parse_args()
    heading("On one thread", "design", "wires", "congestion", *SHARES, "seconds", "peak MB")
    for design in given.designs:
        if given.as_given:
            add_row(f"{design.stem}, as given", str(design), "--start", str(design), "--node-limit", "1")
        for seed in range(given.seeds):
            add_row(design.stem, str(design), "--time-limit", given.seconds, "--seed", str(seed))
