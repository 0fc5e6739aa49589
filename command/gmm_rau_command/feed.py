"""Gives tshark a capture on its standard input, so that it needs no rights to the files."""
import os
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from typing import IO, Callable, Iterator

from .captures import STANDARD_INPUT, Capture

PROGRESS_INTERVAL = 1.0


def explain(name: str, message: str) -> str:
    """A message of tshark or editcap about its input, in terms of the user's file."""
    if "cut short" in message:
        return f"{name}: the file is cut short; what was read before the cut is reported"
    if "isn't a capture file" in message:
        return f"{name}: not a capture file that Wireshark can read"
    return f"{name}: " + " ".join(message.replace("tshark: ", "").replace("editcap: ", "").split())


@contextmanager
def progress(name: str, fraction: Callable[[], float]) -> Iterator[None]:
    """Shows nothing for a short run, or where standard error is no terminal."""
    finished = threading.Event()

    def show() -> None:
        shown = False
        while not finished.wait(PROGRESS_INTERVAL) and fraction() < 1:
            shown = True
            print(f"\r{name[-60:]}: {int(100 * fraction())}%", end="", file=sys.stderr, flush=True)
        if shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        yield
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()


class Feed(ExitStack):
    """`stream` is for tshark. A file that fails adds to `faults`."""

    def __init__(self, capture: Capture, faults: list[str]) -> None:
        super().__init__()
        self.capture, self.faults = capture, faults
        self.size = self.finished = 0
        self.reading: IO[bytes] | None = None
        if capture.paths == [STANDARD_INPUT]:
            self.stream: IO[bytes] = sys.stdin.buffer
            return
        self.size = sum(map(os.path.getsize, capture.paths))
        if len(capture.paths) == 1:
            self.stream = self.reading = self.enter_context(open(capture.paths[0], "rb", buffering=0))
            return
        read_end, write_end = os.pipe()
        joiner = threading.Thread(target=self.join_files, args=[write_end], daemon=True)
        self.callback(joiner.join)
        self.stream = self.enter_context(open(read_end, "rb"))
        joiner.start()

    def join_files(self, write_end: int) -> None:
        """Each file becomes one pcapng section, so a cut in one loses nothing of the next."""
        with open(write_end, "wb") as pipe:
            for path in self.capture.paths:
                result = subprocess.run(["editcap", "-F", "pcapng", os.path.abspath(path), "-"], stdout=pipe,
                                        stderr=subprocess.PIPE, text=True, errors="replace", check=False)
                if result.stderr:
                    self.faults.append(explain(path, result.stderr))
                self.finished += os.path.getsize(path)

    def fraction_read(self) -> float:
        if self.reading and self.reading.seekable():
            self.finished = self.reading.tell()  # tshark shares the offset
        return self.finished / self.size if self.size else 1
