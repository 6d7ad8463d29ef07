"""Reading large LEF and DEF designs: modules of cells with local nets, each round a macro."""

import random
import sys
import tempfile
from collections.abc import Iterator
from math import isqrt
from pathlib import Path

from bench.report import heading, measured_command, row

CELLS_PER_MACRO = 2000
LEF = """UNITS DATABASE MICRONS 1000 ; END UNITS
SITE core SIZE 0.2 BY 2 ; END core
MACRO GATE CLASS CORE ; SIZE 1 BY 2 ; PIN A END A PIN B END B PIN C END C PIN Y END Y END GATE
MACRO RAM CLASS BLOCK ; SIZE 80 BY 40 ; SYMMETRY X Y ; PIN D PORT LAYER m ; RECT 0 0 1 1 ; END END D END RAM
"""


def design_lines(cells: int) -> Iterator[str]:
    chance, macros = random.Random(1), cells // CELLS_PER_MACRO
    rows = isqrt(4 * cells + 4000 * macros) // 2 + 40

    def name(cell: int) -> str:
        return f"top/unit{cell % cells // CELLS_PER_MACRO}/gate\\[{cell % cells}\\]"

    yield from ("DESIGN large ;", "UNITS DISTANCE MICRONS 1000 ;", f"DIEAREA ( 0 0 ) ( {2000 * rows} {2000 * rows} ) ;")
    yield from (f"ROW r{n} core 0 {2000 * n} N DO {10 * rows} BY 1 STEP 200 0 ;" for n in range(rows))
    yield f"COMPONENTS {cells + macros} ;"
    yield from (f"- ram{n} RAM + HALO 1000 1000 1000 1000 ;" for n in range(macros))
    yield from (f"- {name(n)} GATE + PLACED ( {200 * (n % 999)} {2000 * (n % rows)} ) N ;" for n in range(cells))
    yield from ("END COMPONENTS", f"NETS {cells} ;")
    for cell in range(cells):
        sinks = " ".join(f"( {name(cell + 1 + int(chance.paretovariate(0.6)))} {pin} )" for pin in "ABC")
        macro = f"( ram{cell // CELLS_PER_MACRO} D )" if cell % 30 == 0 else ""
        yield f"- net{cell} ( {name(cell)} Y ) {sinks} {macro} + USE SIGNAL ;"
    yield from ("END NETS", "END DESIGN")


if __name__ == "__main__":
    heading("Large designs", "cells", "macros", "file MB", "seconds to read", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        design = Path(folder) / "large.def"
        design.with_suffix(".lef").write_text(LEF)
        for cells in map(int, sys.argv[1:] or (20_000, 200_000, 1_000_000)):
            design.write_text("\n".join(design_lines(cells)))
            _, seconds, peak = measured_command("convert", str(design), str(design.with_suffix(".json")))
            row(f"{cells:,}", cells // CELLS_PER_MACRO, design.stat().st_size >> 20, seconds, peak)
