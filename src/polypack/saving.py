"""Writing problems and results in the format that a file's extension names."""

import os
from collections.abc import Sequence

from polypack.file_formats import FORMATS, JSON, LEF, Format, check_needs_lef, json_lines
from polypack.formats.files import PathLike, extension_of, label
from polypack.formats.print_size import PrintSize
from polypack.formats.writing import write_bytes, write_text
from polypack.model.errors import bad, quoted
from polypack.model.kinds import KINDS
from polypack.model.problem import Problem
from polypack.model.result import Result

_BY_EXTENSION = {extension: one for one in FORMATS for extension in one.written_as}
_GZIP_LEVEL = 3  # higher ones take seconds on a large design, and gain little


def format_of(path: PathLike) -> Format:
    """A path without an extension, such as /dev/stdout, gets JSON."""
    extension = os.path.splitext(path)[1].lower()
    if (packed := _BY_EXTENSION.get(extension_of(path))) and packed.may_be_gzipped:
        return packed
    if extension and extension not in _BY_EXTENSION:
        common = [known for known, one in _BY_EXTENSION.items() if one.holds_layouts_of == KINDS]
        others = [known for known in _BY_EXTENSION if known not in common]
        fix = f"End it in one of: {' '.join(common)}; or, for some kinds of problem: {' '.join(others)}"
        raise bad(label(path), f"no format goes by {quoted(extension)}", fix)
    return _BY_EXTENSION.get(extension, JSON)


def check_holds_layouts(path: PathLike, problem: Problem) -> None:
    if problem.kind not in format_of(path).holds_layouts_of:
        raise bad(label(path), f"this format cannot hold a layout of kind {quoted(problem.kind)}", "Use .json or .svg.")
    if format_of(path) is LEF:
        check_needs_lef(problem)


def save(item: Problem | Result | Sequence[Result], path: PathLike, size: PrintSize) -> None:
    chosen = format_of(path)
    results = [] if isinstance(item, Problem) else [item] if isinstance(item, Result) else list(item)
    problem = item if isinstance(item, Problem) else results[0].puzzle if results else None
    if problem is not None and chosen.write_to_size:
        write_bytes(path, chosen.write_to_size(problem, results, size))
    elif problem is not None and chosen.write:
        data = chosen.write(problem, results).encode(errors="surrogateescape")  # as a DEF was read
        write_bytes(path, _gzipped(data) if os.fspath(path).lower().endswith(".gz") else data)
    elif chosen is JSON:
        write_text(path, json_lines(results))
    else:
        raise bad("result", "this format needs the puzzle too", "Save a result that came from solve.")


def _gzipped(data: bytes) -> bytes:
    import gzip

    return gzip.compress(data, _GZIP_LEVEL, mtime=0)
