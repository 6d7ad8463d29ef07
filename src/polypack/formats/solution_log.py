"""A listing's file that grows across runs. Whatever lies past the last checkpoint is cut off and found again."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from polypack.formats.checkpoint import Written
from polypack.formats.files import PathLike, label
from polypack.model.errors import bad


class SolutionLog:
    def __init__(self, path: PathLike, written: Written) -> None:
        self._path = path
        self._written = Written(written.solutions, written.size, written.crc)
        if written.size and not self._starts_as_written():
            cause = f"it does not hold the {written.solutions:,} solutions that the checkpoint has written"
            raise bad(label(path), cause, "Give the same output file, or delete the checkpoint to start afresh.")
        with self._reporting():
            self._file: BinaryIO = open(path, "r+b" if written.size else "wb")  # noqa: SIM115
            self._file.truncate(written.size)
            self._file.seek(written.size)

    def _starts_as_written(self) -> bool:
        crc, left = 0, self._written.size
        with suppress(OSError), open(self._path, "rb") as file:
            while left and (chunk := file.read(min(left, 1 << 20))):
                crc, left = zlib.crc32(chunk, crc), left - len(chunk)
        return not left and crc == self._written.crc

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            fix = "Check the folder and the disk, then run the same command again."
            raise bad(label(self._path), f"cannot be written ({error.strerror})", fix) from None

    def write(self, line: str) -> None:
        data, before = line.encode(), self._written
        with self._reporting():
            self._file.write(data)
        self._written = Written(before.solutions + 1, before.size + len(data), zlib.crc32(data, before.crc))

    def secured(self) -> Written:
        """What is written, once it is on the disk."""
        with self._reporting():
            self._file.flush()
            os.fsync(self._file.fileno())
        return self._written

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
