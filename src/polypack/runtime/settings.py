"""The options of a run, validated once."""

import os
import re
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from polypack.model.errors import bad, quoted, suggest
from polypack.model.result import Result
from polypack.runtime.budget import Budget, Progress

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

DEFAULT_MEMORY = 256 * 2**20
OPTIMISING_SECONDS = 10.0
TREE_SWITCHES = ("lookahead", "order", "prune")
ORDERS = ("entropy", "given", "random")  # of the game tree's moves
TESTS = ("corners", "neighbours", "perimeter", "components", "colouring", "slices")  # of its board evaluation


class BasicOptions(TypedDict, total=False):
    """The keywords that `hints` has too."""

    time_limit: float | None
    node_limit: int | None
    threads: int | None
    seed: int
    memory: int | str | None
    stop: threading.Event | None
    on_progress: Callable[[Progress], object] | None


class Options(BasicOptions, total=False):
    """The keywords of `solve`, `count` and `solutions`. The docstring of `solve` explains each."""

    lookahead: int | None
    order: Literal["entropy", "given", "random"] | None
    prune: str | Sequence[str] | None
    only: str | Sequence[str] | None
    without: str | Sequence[str] | None
    method: Literal["auto", "paper"] | None
    pitch: float | None
    accuracy: float | None
    start: "Result | str | os.PathLike[str] | ArrayLike | None"
    stay: bool
    cost: Callable[[Any], float] | None
    locally_consistent: bool
    keep_mirrors: bool
    disassemble: bool
    checkpoint: str | os.PathLike[str] | None
    scheduler: Any
    on_solution: Callable[[Result], object] | None


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit: float | None = None
    node_limit: int | None = None
    threads: int = 1
    seed: int = 0
    memory: int = DEFAULT_MEMORY
    lookahead: int | None = None
    order: str | None = None
    prune: tuple[str, ...] | None = None  # ("auto",), or the tests to apply at every move
    only: tuple[str, ...] = ()  # names of searches
    without: tuple[str, ...] = ()
    method: str = "auto"
    pitch: float | None = None
    accuracy: float | None = None
    start: Result | None = None  # always a valid layout
    stay: bool = False
    cost: Callable[[Any], float] | None = None
    locally_consistent: bool = False
    keep_mirrors: bool = False
    disassemble: bool = False
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: Any = None  # an address, or a Dask client
    stop: threading.Event | None = None
    on_progress: Callable[[Progress], object] | None = None
    on_solution: Callable[[Result], object] | None = None
    # No option, but how a search tells its run of a better layout: it hands over a way to fetch the result.
    on_improvement: Callable[[Callable[[], Result]], object] = lambda _: None

    @classmethod
    def of(cls, options: Options) -> "Settings":
        known = list(Options.__annotations__)
        given: dict[str, Any] = {"threads": usable_cores()}
        for name, value in options.items():
            if name not in known:
                raise TypeError(f"unknown option {quoted(name)}. {suggest(name, known)}")
            if value is not None:
                given[name] = _CHECKS[name](name, value) if name in _CHECKS else value
        return cls(**given)

    @property
    def tree_only(self) -> bool:
        """Any of the paper's switches asks for the paper's search by itself."""
        return any(getattr(self, switch) is not None for switch in TREE_SWITCHES)

    @property
    def varies(self) -> bool:
        """Seed 0 starts with the likeliest moves. Any other takes chances at once, so as to find another solution."""
        return self.seed != 0 and not self.tree_only

    def with_memory_shared_by(self, searches: int) -> "Settings":
        return replace(self, memory=self.memory // searches)

    def with_lookahead(self, plies: int) -> "Settings":
        return replace(self, lookahead=plies)

    def never_optimal(self) -> "Settings":
        """For one phase of several: what it proves does not yet make a layout optimal."""

        def on_improvement(fetch: Callable[[], Result]) -> None:
            self.on_improvement(lambda: replace(fetch(), status="feasible"))

        return replace(self, on_improvement=on_improvement)

    def aside(self) -> "Settings":
        """For a search on the side, whose layouts are none of the run's."""
        return replace(self, start=None, stay=False, on_improvement=Settings().on_improvement)

    def portable(self) -> dict[str, Any]:
        """The options that a search on another machine takes over."""
        names = (*TREE_SWITCHES, "method", "pitch", "accuracy", "locally_consistent", "keep_mirrors", "disassemble")
        options = {name: getattr(self, name) for name in (*names, "only", "without")}
        return options | {"memory": f"{self.memory / 1024:f}k", "prune": "none" if self.prune == () else self.prune}

    def budget(self) -> Budget:
        return Budget(self.time_limit, self.node_limit, self.stop, self.on_progress)

    def seed_for(self, stream: int) -> int:
        return (self.seed * 0x2545F4914F6CDD1D + stream * 0x632BE59BD9B4E019) % 2**64


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _whole(least: int, most: int) -> Callable[[str, Any], int]:
    def check(name: str, value: Any) -> int:
        if not isinstance(value, Integral) or not least <= int(value) <= most:
            raise bad(name, f"{quoted(value)} cannot be used", f"Give a whole number from {least:,} to {most:,}.")
        return int(value)

    return check


def _not_negative(name: str, value: Any) -> float:
    if not isinstance(value, Real) or not float(value) >= 0:
        raise bad(name, f"{quoted(value)} cannot be used", "Give a number, 0 or more.")
    return float(value)


def _yes_or_no(name: str, value: Any) -> bool:
    if getattr(value, "ndim", 0) or value not in (True, False):
        raise bad(name, f"{quoted(value)} cannot be used", "Give True or False.")
    return bool(value)


def _bytes(name: str, value: Any) -> int:
    found = re.fullmatch(r"(\d{1,15}(?:\.\d+)?)\s*(?:([kmgt])i?b?)?", str(value).strip().lower())
    if not found or not float(found[1]):
        raise bad(name, f"{quoted(value)} is not an amount of memory", "Give megabytes, or a size such as 500M or 4G.")
    return int(float(found[1]) * 1024 ** (1 + "kmgt".index(found[2] or "m")))


def _instance(kinds: Any, what: str) -> Callable[[str, Any], Any]:
    def check(name: str, value: Any) -> Any:
        if not isinstance(value, kinds):
            raise bad(name, f"{quoted(value)} cannot be used", f"Give {what}.")
        return value

    return check


def _one_of(choices: Sequence[str]) -> Callable[[str, Any], str]:
    def check(name: str, value: Any) -> str:
        word = str(value).strip().lower()
        if word not in choices:
            raise bad(name, f"unknown value {quoted(value)}", suggest(word, choices))
        return word

    return check


def _tests(name: str, value: Any) -> tuple[str, ...]:
    words = value.split(",") if isinstance(value, str) else value if isinstance(value, Sequence) else [value]
    tests = tuple(_one_of(("auto", "all", "none", *TESTS))(name, word) for word in words)
    if len(tests) > 1 and not set(tests) <= set(TESTS):
        raise bad(name, "auto, all and none stand alone", "Give one of them, or a list of tests.")
    return TESTS if tests == ("all",) else () if tests == ("none",) else tests


def _names(_name: str, value: Any) -> tuple[str, ...]:
    words = value.split(",") if isinstance(value, str) else value if isinstance(value, Sequence) else [value]
    return tuple(str(word).strip().lower() for word in words)


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "time_limit": _not_negative,
    "node_limit": _whole(1, 2**62),
    "threads": _whole(1, 1024),
    "seed": _whole(-(2**63), 2**64 - 1),
    "memory": _bytes,
    "lookahead": _whole(0, 16),
    "order": _one_of(ORDERS),
    "prune": _tests,
    "only": _names,
    "without": _names,
    "method": _one_of(("auto", "paper")),
    "pitch": _not_negative,
    "accuracy": _not_negative,
    "stay": _yes_or_no,
    "cost": _instance(Callable, "a function of the array of boxes"),
    "checkpoint": _instance((str, os.PathLike), "a path"),
}
