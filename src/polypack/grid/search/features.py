"""The features of a grid puzzle, in the groups from which its searches say what they honour."""

from polypack.model.features import features

# A ClosedPuzzle turns these into cells, placements and counts. A search that keeps to those three honours them all.
PLACEMENTS = features(
    "board board.width board.height board.depth board.rows board.layers board.cells board.smallest board.colours",
    "pieces piece.name piece.rows piece.layers piece.cells piece.size piece.set piece.colours",
    "piece.holey piece.only piece.without piece.count piece.moves piece.at moves fill max_holes matches",
    "lattice board.parallelogram board.hexagon board.triangle board.pyramid board.tetrahedron",
    "board.optional",
    "piece.transparent",  # means nothing without rules
    "groups",  # means nothing without disassembly
)

# These price a layout and forbid none, so a search for any layout honours them without looking.
PRICES = features("preferences matrix.matrix anchor piece.cost")

# A search honours these by asking the closed puzzle's monitor about each move, or by taking only the rules
# that it can restate.
RULES = features(
    "rules rule.all rule.any rule.not",
    "rule.piece rule.faces rule.towards rule.side rule.other_side rule.length rule.gap rule.copies",
)
