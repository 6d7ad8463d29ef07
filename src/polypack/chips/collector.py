"""A pause for Python's collector of cycles, while a design is read."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collecting() -> Iterator[None]:
    """A design is millions of objects without a cycle, which the collector would go through again and again."""
    if not gc.isenabled():  # the program has paused it, or a reader in another thread
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
    gc.collect(1)  # makes them old in one pass, where the collector would take two
