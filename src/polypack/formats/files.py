"""Reading a file within the size limit, and writing one so that it is either whole or untouched."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from polypack.model import limits
from polypack.model.errors import bad, printable

PathLike = str | os.PathLike[str]


def label(path: PathLike) -> str:
    return "standard input" if path == "-" else printable(os.fspath(path))


def read_bytes(path: PathLike) -> bytes:
    """A file's bytes, or standard input's for "-". Gzipped content is unpacked."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                limits.within(label(path), os.fstat(file.fileno()).st_size, limits.FILE_BYTES, "bytes")
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise bad(label(path), f"cannot be read ({error.strerror})", "Check the path.") from None
    if data.startswith(b"\x1f\x8b"):
        data = _gunzipped(data, label(path))
    if len(data) > limits.FILE_BYTES:
        raise bad(label(path), f"it holds more than the limit of {limits.FILE_BYTES:,} bytes", "Use a smaller file.")
    return data


def _gunzipped(data: bytes, place: str) -> bytes:
    import gzip
    import io
    import zlib

    try:
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise bad(place, "the gzipped file is damaged or cut short", "Get a fresh copy.") from None


@contextmanager
def writing(path: PathLike) -> Iterator[IO[str]]:
    """Write beside the file, and rename over it only when all is on disk. A device or a pipe is written directly."""
    target = os.path.realpath(path)
    special = os.path.exists(path) and not os.path.isfile(path)
    temporary = os.fspath(path) if special else f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        with open(temporary, "w" if special else "x", encoding="utf-8", newline="\n") as file:
            yield file
            if not special:
                file.flush()
                os.fsync(file.fileno())
        if not special:
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(temporary, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise bad(label(path), f"cannot be written ({error.strerror})", "Check the folder and the disk.") from None
    finally:
        if not special:
            with suppress(OSError):
                os.unlink(temporary)


def write_text(path: PathLike, text: str) -> None:
    with writing(path) as file:
        file.write(text)


def check_writable(path: PathLike) -> None:
    """Fail before a long search, not after it."""
    folder = os.path.dirname(os.path.abspath(path))
    if os.path.isdir(path):
        raise bad(label(path), "is a folder", "Name a file.")
    if not os.path.exists(path) and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise bad(label(path), "its folder does not exist or cannot be written", "Choose another path.")
