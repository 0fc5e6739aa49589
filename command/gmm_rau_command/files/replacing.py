"""Replaces a file at one stroke."""
import os
import tempfile
from contextlib import contextmanager, suppress
from typing import IO, Iterator

from .. import system


@contextmanager
def beside(path: str) -> Iterator[IO[bytes]]:
    """The new file takes the old one's place, and its rights, only when it is whole."""
    handle, name = tempfile.mkstemp(prefix=".gmm-rau-", dir=os.path.dirname(path))
    try:
        with open(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        system.put_in_place(name, path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(name)
