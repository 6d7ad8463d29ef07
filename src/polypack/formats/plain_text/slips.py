"""What a plain-text puzzle says that its writer probably did not mean."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from polypack.formats.plain_text.sections import Section
from polypack.model.cell_rows import BLANKS, OTHER_BLANKS, cropped
from polypack.model.errors import quoted
from polypack.model.shapes import is_connected
from polypack.model.slips import Slip, board_slips, drawing_slips, is_spaced

Placed = tuple[str, str, str]  # a line, a cause and its fix

_NUMBERED = re.compile(r"(.*\S)\s+([0-9]+)")
_COUNT_IN_A_NAME = re.compile(
    r"""
      [*,:=(] \s* x? \s* [0-9]+ \)? $                     # L *2    L, 2    L (x2)
    | \s [0-9]+ \s? (x|\u00d7|times|copies) $             # L 2x    L 2 copies
    | \s (count|copies) \s+ [0-9]+ $                      # L count 2
    | \s x? [0-9]+ \s* (-|\u2013|\.\.|to) \s* [0-9]+ $    # L 1-3   L x1..3
    | (^|\s) [x\u00d7] \s? [0-9]+ [\s,.]                  # x2 L    L x1,000
    | [A-Z] [x\u00d7] [0-9]+ $                            # Lx2
    | ^ [0-9]+ \s? [x\u00d7] \s+ [^\W\d]                  # 2x L
    | ^ ([2-9]|[1-9][0-9]+) \s+ [^\W\dx] \w* $            # 2 L
    """,
    re.VERBOSE,
)
_KEY_IN_A_NAME = re.compile(r"\s(fixed|rotate|reflect|at\s+\W?[0-9].*)$", re.IGNORECASE)
_MARKS_IN_A_NAME = re.compile(r"(?:^|\s)\.*#[#.]*(?:\s|$)")
_LETTERS_OF_A_WORD = 4  # so many different ones in a row, each a piece of one cell, are text


def slips(sections: Sequence[Section]) -> Iterator[Placed]:
    stems = Counter(_stem(section.name_and_count[0]) for section in sections if section.keyword == "piece")
    of_pieces = [number for number, section in enumerate(sections) if section.keyword in ("piece", "pieces")]
    for number, section in enumerate(sections):
        if section.keyword == "board":
            yield from _parted(section, 'Remove the empty line; draw an empty row as ".", and part layers by "---".')
            yield from ((section.place, *slip) for slip in board_slips(section.drawing))
        elif section.keyword == "piece":
            yield from _parted(section, 'Put a line "piece" over each piece, or remove the empty line.')
            yield from ((section.place, *slip) for slip in chain(_heading_slips(section, stems), _piece_slips(section)))
        elif section.keyword == "pieces" and section.is_drawn:
            yield from _lettered_slips(section)
        elif section.keyword == "moves" and of_pieces[0] < number < of_pieces[-1]:
            yield section.place, "these moves hold for every piece, not for one", "Put the line before the pieces."


def _parted(section: Section, fix: str) -> Iterator[Placed]:
    if row := next((row for rows in section.layers for row in rows if row.follows_gap), None):
        cause = f"this row is joined to the {section.keyword} above it, as an empty line does not end a drawing"
        yield f"line {row.number}", cause, fix


def _stem(name: str) -> str:
    """A name without the number at its end."""
    numbered = _NUMBERED.fullmatch(name)
    return numbered[1] if numbered else name


def _heading_slips(section: Section, stems: Counter[str]) -> Iterator[Slip]:
    name, count = section.name_and_count
    all_a_name = f"all of {quoted(name)} is read as the name of one piece"
    if _MARKS_IN_A_NAME.search(name):
        yield all_a_name, 'Start the drawing on the next line, and a comment with "//".'
    elif _KEY_IN_A_NAME.search(name):
        yield all_a_name, 'Only JSON gives a piece its own "moves" or "at".'
    elif count is None and _looks_counted(name, stems):
        yield all_a_name, 'For copies, end the line in a count such as "x2" or "x1-3".'
    elif re.fullmatch("X[0-9]+", section.value) or _ends_in_its_size(section):
        cause = f"the end of {quoted(section.value)} is read as a number of copies"
        yield cause, 'For one piece of that name, add "x1"; for copies, write such as "piece L x2".'


def _looks_counted(name: str, stems: Counter[str]) -> bool:
    """The name "room 2" is fair beside "room" or "room 1", and a count of 1 would change nothing."""
    if _COUNT_IN_A_NAME.search(name):
        return True
    numbered = _NUMBERED.fullmatch(name)
    return numbered is not None and numbered[2] != "1" and stems[numbered[1]] == 1


def _ends_in_its_size(section: Section) -> bool:
    found = re.search(r"(?:^|\s)([0-9]{1,9}) [x\u00d7] ([0-9]{1,9})$", section.value)
    if not found or int(found[2]) == 1:
        return False
    width, height, _ = cropped(section.marked("#"), section.place).size
    return sorted(map(int, found.groups())) == sorted((width, height))


def _piece_slips(section: Section) -> Iterator[Slip]:
    if found := list(drawing_slips(section.drawing)):
        yield from found
        return
    columns = {x for rows in section.drawing for row in rows for x, sign in enumerate(row) if not sign.isspace()}
    if len(columns) <= max(columns) - min(columns):
        yield (
            "drawings that stand side by side are read as one piece with a gap",
            'Put a line "piece" over each piece, or draw the gap as ".".',
        )


def _lettered_slips(section: Section) -> Iterator[Placed]:
    """Only the first slip is told, as it tends to bring on the others."""
    letters = section.letters
    blanks = [sign for sign in letters if sign in OTHER_BLANKS + "-" or (sign == "0" and len(letters) == 2)]
    if words := next(_words(section), None):
        cause = f"each letter of {quoted(words[1])} is read as a piece"
        yield f"line {words[0]}", cause, 'Check the heading; a set goes on the line "pieces", and a comment after "//".'
    elif blanks:
        cause = f'{quoted(blanks[0])} is read as a piece, like every sign under "pieces"'
        yield section.place, cause, 'Draw no cell as ".", or put a single piece under a line "piece".'
    elif parted := [letter for letter, cells in letters.items() if not is_connected(tuple(cells))]:
        if is_spaced(list(chain.from_iterable(section.drawing))):
            yield section.place, *next(drawing_slips(section.drawing))
        else:
            cause = f"the cells of {quoted(parted[0])} do not hang together, and are read as one piece"
            yield section.place, cause, 'Give each piece its own letter, or draw this one under a line "piece".'
    else:
        yield from _letters_across_gaps(section)


def _words(section: Section) -> Iterator[tuple[int, str]]:
    """The rows that hold a word, not a drawing, by their line numbers."""
    for rows in section.layers:
        texts = ["", *(row.text for row in rows), ""]
        for row, above, below in zip(rows, texts, texts[2:], strict=False):
            for word in re.finditer("[A-Za-z][a-z]+", row.text):
                lone = {
                    sign
                    for x, sign in enumerate(word[0], word.start())
                    if sign * 2 not in word[0] and sign not in above[x : x + 1] + below[x : x + 1]
                }
                if len(lone) >= _LETTERS_OF_A_WORD:
                    yield row.number, row.text.strip()


def _letters_across_gaps(section: Section) -> Iterator[Placed]:
    for rows in section.layers:
        earlier: set[str] = set()
        for row in rows:
            signs = set(row.text).difference(BLANKS + "\t")
            if row.follows_gap and (both := earlier & signs):
                cause = f"this {quoted(min(both))} is joined to the one above it, as an empty line does not end a piece"
                yield f"line {row.number}", cause, "Give each piece its own letter, or remove the empty line."
                return
            earlier = signs
