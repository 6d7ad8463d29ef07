"""The progress line on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from polypack.model.result import digits
from polypack.runtime.budget import Progress

_PATIENCE = 0.7  # seconds before the line appears; most runs end sooner, and never load rich


def duration(seconds: float) -> str:
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s" if seconds >= 1 else f"{seconds:.2g} s"


def describe(progress: Progress) -> str:
    parts = [duration(progress.seconds), f"{progress.nodes:,} nodes"]
    if progress.solutions is not None:
        figure = digits(progress.solutions, ",f")
        parts.append(f"{figure if len(figure) < 30 else f'about 1e{len(digits(progress.solutions)) - 1}'} solutions")
    if progress.best is not None:
        parts.append(f"{progress.objective} {progress.best:.10g}")
    if progress.bound:
        parts.append(f"bound {progress.bound:.10g}")
    if progress.fraction is not None and progress.seconds_left is not None and progress.fraction > 1e-6:
        parts.append(f"{100 * progress.fraction:.3g} %, about {duration(progress.seconds_left)} left")
    return ", ".join(parts)


@contextmanager
def progress_line(wanted: bool = True) -> Iterator[Callable[[Progress], None] | None]:
    """A callback that keeps the line up to date, or None where there is no terminal to show it on."""
    if not wanted or not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as stack:
        live: Any = None

        def show(progress: Progress) -> None:
            nonlocal live
            if progress.seconds < _PATIENCE:
                return
            from rich.console import Console
            from rich.live import Live
            from rich.text import Text

            if live is None:
                line = Live(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)
                live = stack.enter_context(line)
            live.update(Text(describe(progress), no_wrap=True, overflow="ellipsis"), refresh=True)

        yield show
