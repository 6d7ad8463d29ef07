"""The table of searches for a design's macros."""

from polypack.blocks.search import annealer
from polypack.runtime.portfolio import Portfolio, Search

MOST_MACROS = 5000  # each move looks at all the others

MACRO_ANNEALER = Search[None](
    "macro-annealer",
    "a population of mixed-size placements, whose macros are annealed between placements of the cells",
    annealer.HONOURS,
    f"a DEF or a placer's circuit with up to {MOST_MACROS:,} macros; the others run where it finds no room",
)
MACROS = Portfolio("a placement of a design's macros", MACRO_ANNEALER)
