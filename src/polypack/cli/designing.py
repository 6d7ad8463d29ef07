"""What `count --by-pieces` and `hints` print."""

import json
from collections import Counter

from polypack.cli import output
from polypack.model.errors import printable
from polypack.model.result import Result, digits


def print_choices(result: Result, as_json: bool) -> None:
    lines = []
    for choice in result.choices or ():
        if as_json:
            rest = "" if result.complete else ', "complete": false'
            lines.append(f'{{"pieces": {json.dumps(choice.pieces)}, "count": {digits(choice.count)}{rest}}}')
        else:
            names = (printable(name) + f" x{n}" * (n > 1) for name, n in Counter(choice.pieces).items())
            lines.append(
                f"{'' if result.complete else '>='}{digits(choice.count)}\t{', '.join(names) or '(no pieces)'}"
            )
    if lines:
        output.emit("\n".join(lines))


def hints_verdict(result: Result) -> str:
    if not result.solved:
        return output.verdict(result)
    if not result.hints:
        return f"No hint is needed: the puzzle has one solution; {output.effort(result)}."
    amount = "1 hint leaves" if len(result.hints) == 1 else f"{len(result.hints)} hints leave"
    claim = f"{amount} one solution: {', '.join(map(printable, result.hints))}."
    if result.status == "optimal":
        return f"{claim} No fewer do; {output.effort(result)}."
    doubt = f"Not proved the fewest: the bound was {result.bound} when {output.stopper(result)} came"
    return f"{claim} {doubt}; {output.effort(result)}."
