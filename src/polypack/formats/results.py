"""Reading result files."""

from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from polypack.formats.files import PathLike, label
from polypack.formats.json_text import parse_json
from polypack.formats.text import read_text
from polypack.model.document import Section, typed
from polypack.model.errors import InputError
from polypack.model.grid_document import Point
from polypack.model.problem import Problem
from polypack.model.result import Count, Placement, Result, Status, frozen

Number = int | float


class PlacementSection(Section, frozen=True, kw_only=True):
    piece: str
    orientation: str | None = None
    cells: tuple[Point, ...] = ()
    polygon: tuple[tuple[Number, Number], ...] = ()


class ResultDocument(Section, frozen=True, kw_only=True):
    version: Annotated[Literal[1], Meta(description="1, the only format version that this release reads")] = 1
    status: Annotated[Status, Meta(description='"optimal", "feasible", "infeasible" or "unknown"')] = "feasible"
    reason: str | None = None
    count: int | None = None
    complete: bool | None = None
    width: Number | None = None
    height: Number | None = None
    depth: int | None = None
    covered: int | None = None
    penalty: Number | None = None
    hpwl: Number | None = None
    objective: str | None = None
    bound: Number | None = None
    gap: Number | None = None
    placements: tuple[PlacementSection, ...] = ()
    ranges: dict[str, Any] | None = None
    relations: tuple[dict[str, Any], ...] | None = None
    conflict: tuple[str, ...] | None = None
    stats: dict[str, Any] = msgspec.field(default_factory=dict)


def result_from(data: Any, puzzle: Problem | None = None) -> Result:
    fields = msgspec.structs.asdict(typed(data, ResultDocument))
    del fields["version"]
    fields["placements"] = tuple(Placement(*msgspec.structs.astuple(section)) for section in fields["placements"])
    fields |= {name: frozen(fields[name]) for name in ("ranges", "relations", "stats")}
    return (Result if fields["count"] is None else Count)(**fields, puzzle=puzzle)


def read_results(path: PathLike, puzzle: Problem | None = None) -> list[Result]:
    """One result, or a listing with one on each line."""
    text, place = read_text(path), label(path)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    listing = len(lines) > 1 and all(line.startswith("{") and line.rstrip().endswith("}") for _, line in lines[:2])
    results = []
    for where, part in [(f"{place}, result {number}", line) for number, line in lines] if listing else [(place, text)]:
        data = parse_json(part, where)
        try:
            results.append(result_from(data, puzzle))
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
    return results
