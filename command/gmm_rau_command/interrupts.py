"""On a stream, Ctrl-C ends the input and not the run, so that what has been read is still reported."""
import time
from typing import ContextManager

from . import system

happened = False
# timeout(1) signals the command and then its process group. Signals so close are one request.
ECHO_SECONDS = 1


def ending_the_input() -> ContextManager[None]:
    """A second Ctrl-C ends the run."""
    first = 0.0

    def end_input() -> bool:
        global happened
        nonlocal first
        if not happened:
            first, happened = time.monotonic(), True
        return time.monotonic() - first <= ECHO_SECONDS

    return system.on_interrupt(end_input)
