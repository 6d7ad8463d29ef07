"""The grid's file formats. Each reader and writer is imported only when it is used."""

from collections.abc import Sequence
from typing import Any

from polypack.io.format import File, Format
from polypack.io.signatures import looks_like_a_program
from polypack.model.problem import Problem
from polypack.model.result import Result


def _read_burrtools(file: File) -> Any:
    from polypack.grid.formats.burrtools.reader import burrtools_document

    return burrtools_document(file.text, file.place, file.choices.problem)


def _read_program(file: File) -> Any:
    from polypack.grid.formats.layout_language.reader import layout_document

    return layout_document(file.text, file.place)


def _read_plain_text(file: File) -> Any:
    from polypack.grid.formats.plain_text.reader import plain_document

    return plain_document(file.text, file.place)


def _write_burrtools(problem: Problem, results: Sequence[Result]) -> str:
    from polypack.grid.formats.burrtools.writer import burrtools_text

    return burrtools_text(problem, results)


def _refuse_for_burrtools(problem: Problem) -> None:
    from polypack.grid.formats.burrtools.restating import Restated

    Restated(problem)


def _write_dlx(problem: Problem, results: Sequence[Result]) -> str:
    from polypack.grid.formats.dlx import cover_text

    return cover_text(problem, results)


FORMATS = (
    Format(
        "BurrTools",
        extensions=(".xmpuzzle",),
        recognises=lambda file: file.text.lstrip().startswith("<"),
        read=_read_burrtools,
        reading_options=("problem",),
        written_as=(".xmpuzzle",),
        write=_write_burrtools,
        refuse_early=_refuse_for_burrtools,
        holds_layouts_of=("grid",),
        may_be_gzipped=True,
    ),
    Format("the layout language", recognises=lambda file: looks_like_a_program(file.text), read=_read_program),
    Format("plain text", recognises=lambda _: True, read=_read_plain_text),
    Format("DLX", written_as=(".dlx",), write=_write_dlx, holds_layouts_of=()),
)
