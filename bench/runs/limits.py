"""How late the whole process ends after a time limit and after Ctrl-C, on inputs whose set-up is long."""

import json
import os
import pty
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from bench.report import heading, row

MOMENTS = (0.3, 0.7, 1.5, 3.0, 5.0)  # seconds: they fall into reading, set-up and search
LATE_MOMENTS = (12.0, 30.0)  # for a count, whose search on a huge board begins later


def random_polyomino(chance: random.Random, cells: int) -> list[tuple[int, int]]:
    shape = {(0, 0)}
    while len(shape) < cells:
        (x, y), (dx, dy) = chance.choice(sorted(shape)), chance.choice([(1, 0), (-1, 0), (0, 1), (0, -1)])
        shape.add((x + dx, y + dy))
    return sorted(shape)


def cases() -> dict[str, tuple[str, dict[str, Any]]]:
    chance = random.Random(1)
    pieces = [{"name": f"p{n}", "cells": random_polyomino(chance, chance.randint(4, 10))} for n in range(6000)]
    blocks = [{"name": f"b{n}", "size": [chance.randint(5, 99), chance.randint(5, 99)]} for n in range(6000)]
    nets = [[f"b{n}", f"b{chance.randrange(6000)}"] for n in range(6000)]
    pentominoes = [{"set": "pentominoes", "count": "any"}]
    box, drawn = {"width": 2000, "height": 1500}, {"rows": ["." * 5 + "#" * 1995, *["#" * 2000] * 1499]}
    return {
        "6,000 pieces, least area": ("solve", {"board": {"smallest": "area"}, "pieces": pieces}),
        "6,000 pieces, on a board": (
            "solve",
            {"board": {"width": 215, "height": 215}, "fill": "partial", "pieces": pieces},
        ),
        "6,000 wired blocks": (
            "solve",
            {"kind": "blocks", "outline": {"whitespace": 0.2}, "blocks": blocks, "nets": nets},
        ),
        "pieces of 60,000 cells": (  # no floorplan stands in for transparent ones, so the grid is searched
            "solve",
            {"board": {"width": 600}, "pieces": [{"size": [303, 201], "count": 9, "transparent": True}]},
        ),
        "3 million cells": ("solve", {"board": box, "pieces": pentominoes}),
        "3 million cells, drawn": ("solve", {"board": drawn, "pieces": pentominoes}),
        "3 million cells, most": ("solve", {"board": box, "pieces": pentominoes, "fill": "most"}),
        "3 million cells, counted": ("count", {"board": box, "pieces": [{"size": [2, 1], "count": "any"}]}),
    }


@contextmanager
def a_terminal() -> Iterator[int]:
    """With one, polypack shows its progress line and makes the estimates for it."""
    screen, terminal = pty.openpty()

    def read() -> None:
        with suppress(OSError):
            while os.read(screen, 1 << 16):
                pass

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    try:
        yield terminal
    finally:
        os.close(terminal)
        reader.join()
        os.close(screen)


def lateness(command: list[str], moment: float, interrupt: bool) -> float:
    """With the interpreter's start. Negative if the run ended by itself."""
    limit = ["--time-limit", "600" if interrupt else str(moment)]
    with a_terminal() as terminal:
        started = time.perf_counter()
        process = subprocess.Popen([*command, *limit], stdout=subprocess.DEVNULL, stderr=terminal)
        if interrupt:
            time.sleep(moment)
            process.send_signal(signal.SIGINT)
        process.wait()
        return time.perf_counter() - started - moment


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would pass on that it ignores Ctrl-C
    heading("Seconds late, at worst", "input", "after the time limit", "after Ctrl-C")
    with tempfile.TemporaryDirectory() as folder:
        for title, (verb, problem) in cases().items():
            (path := Path(folder) / "problem.json").write_text(json.dumps(problem))
            command = [sys.executable, "-m", "polypack", verb, str(path), "--json"]
            moments = MOMENTS + LATE_MOMENTS if verb == "count" else MOMENTS
            worst = (max(lateness(command, moment, by_signal) for moment in moments) for by_signal in (False, True))
            row(title, *worst)
