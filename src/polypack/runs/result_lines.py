"""The lines of a listing. Each is what `Result.to_json` gives, put together from parts that were formatted before."""

import json
from dataclasses import fields
from operator import itemgetter

from polypack.model.result import Result

_REMEMBERED_BYTES = 1 << 22

_frame_of = itemgetter(*(one.name for one in fields(Result) if one.name not in ("placements", "puzzle")))


class ResultLines:
    def __init__(self) -> None:
        from polypack._native.base.texts import Texts  # the command starts without native code

        self._texts = Texts(lambda placement: json.dumps(placement.to_dict()), _REMEMBERED_BYTES)
        # By the area covered, which may change with each solution: all of the last such result but its placements,
        # and the text round those.
        self._frames: dict[float, tuple[object, bytes, bytes]] = {}

    def line(self, result: Result) -> bytes:
        """With its newline."""
        own = vars(result)
        placements = own["placements"]
        if not (placements and placements[0].cells):  # off the grid, placements seldom come again
            return result.to_json().encode() + b"\n"
        frame, known = _frame_of(own), self._frames.get(own["covered"])
        if not known or frame != known[0]:
            known = self._frames[own["covered"]] = frame, *_parts_of(result)
        return self._texts.joined(known[1], placements, known[2])


def _parts_of(result: Result) -> tuple[bytes, bytes]:
    """A user's text cannot be taken for a key, since its quotes are escaped."""
    head, key, tail = result._altered(placements=()).to_json().encode().partition(b'"placements": [')
    return head + key, tail + b"\n"
