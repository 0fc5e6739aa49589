"""How a run ends: its exit status, and what it says on standard error."""
import errno
import os
import re
import sys
import tempfile
from argparse import Namespace
from contextlib import contextmanager, suppress
from typing import Iterator

from . import CannotRun, pseudonyms
from .progress import meter

CLEAN, FOUND, COULD_NOT_RUN = range(3)
INTERRUPTED = 130
# What would steer a terminal, or turn the text round.
CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    return CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), os.fsencode(text).decode(errors="replace"))


def printable(name: str) -> str:
    """A file's name."""
    return harmless(pseudonyms.in_file_name(name))


def file_as_value(path: str) -> str:
    """For JSON, which escapes what is harmful."""
    return pseudonyms.in_file_name(os.fsencode(path).decode(errors="replace"))


def counted(number: int, noun: str, form: str = "") -> str:
    return f"{number:{form}} {noun}{'' if number == 1 else 's'}"


def complain(text: str) -> None:
    with suppress(OSError):  # the end of the run tells of that
        sys.stdout.flush()
    with meter.lock:
        meter.erase()
        print(f"gmm-rau: {printable(text)}", file=sys.stderr)


def status_of(severities: set[str], arguments: Namespace) -> int:
    return FOUND if "error" in severities or (arguments.fail_on_warning and "warning" in severities) else CLEAN


def reason_for(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        # Whatever is written elsewhere is named.
        name = error.filename or (tempfile.gettempdir() if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) else None)
        return f"{name}: {error.strerror}" if name else error.strerror
    if isinstance(error, CannotRun):
        return str(error)
    import traceback
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"internal error in {os.path.basename(place.filename)}:{place.lineno}: {error!r}"


@contextmanager
def naming(path: object) -> Iterator[None]:
    """An error in reading or writing does not say which file it is about."""
    try:
        yield
    except OSError as error:
        error.filename = path
        raise
