"""Designers' files beside BurrTools. Both are timed as whole processes, on one thread."""

import argparse
import json
import subprocess
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bench.grid import peers
from bench.report import COMMAND, heading, row


def polypack(path: Path, *options: str) -> peers.Timed:
    output, seconds = peers.timed_process(*COMMAND, "count", path, "--distinct", "--json", "--threads", 1, *options)
    return json.loads(output)["count"], seconds


def compare(folders: Sequence[Path], binary: Path | None) -> None:
    columns = "polypack", "BurrTools 0.7"
    heading("Seconds to count the distinct assemblies", "file", "assemblies", *columns, "come apart", *columns)
    for path in sorted(path for folder in folders for path in folder.glob("*.xmpuzzle")):
        try:
            row(path.stem, *side_by_side(path, binary, False), *side_by_side(path, binary, True))
        except subprocess.CalledProcessError as refusal:
            row(path.stem, refusal.stderr.strip().splitlines()[-1])


def side_by_side(path: Path, binary: Path | None, disassemble: bool) -> tuple[str, float, str]:
    try:
        count, seconds = peers.best_of(partial(polypack, path, *["--disassemble"] * disassemble))
    except subprocess.TimeoutExpired:
        count, seconds = 0, float("inf")
    theirs = peers.beside(partial(peers.burrtools_on, path, binary, disassemble), count, seconds) if binary else ""
    return f"{count:,}", seconds, theirs


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="with .xmpuzzle files")
    parser.add_argument("--burrtools", type=Path, help="the burrTxt binary")
    parser.add_argument("--patience", type=int, default=120, help="seconds after which a process is given up")
    arguments = parser.parse_args()
    peers.PATIENCE = arguments.patience
    compare(arguments.folders, arguments.burrtools)
