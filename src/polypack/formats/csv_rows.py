"""The rows of a CSV file, as spreadsheets save it: with any delimiter, and perhaps with a title above the table."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from polypack.model import limits
from polypack.model.errors import bad

_DELIMITERS = ";\t,|"
_MOST_TITLE_ROWS = 50


class Header(NamedTuple):
    delimiter: str
    line: int
    titles: list[str]


def first_header(text: str, names_the_columns: Callable[[list[str]], bool]) -> Header | None:
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            for line, cells in islice(_records(text, delimiter), _MOST_TITLE_ROWS):
                if names_the_columns(cells):
                    return Header(delimiter, line, cells)
    return None


def rows_under(header: Header, text: str, place: str) -> Iterator[tuple[str, list[str]]]:
    """Each row's place and cells. Empty rows are left out, and so are repeats of the header."""
    limits.within(place, text.count("\n"), limits.LINES, "lines")
    line = header.line
    try:
        for line, cells in _records(text, header.delimiter):
            if line > header.line and any(cells) and cells != header.titles:
                yield f"{place}, line {line}", cells
    except csv.Error:
        raise bad(f"{place}, line {line + 1}", "a cell does not end", "Close its quotes.") from None


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        yield reader.line_num, [cell.strip() for cell in cells]
