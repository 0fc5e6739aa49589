"""Gives tshark a capture on its standard input, so that it needs no rights to the files."""
import io
import os
import sys
import threading
from contextlib import ExitStack, suppress
from typing import IO, Callable

from .. import system
from ..files import formats
from ..files.captures import STANDARD_INPUT, Capture
from ..outcome import reason_for
from .inflow import Inflow


class Feed(ExitStack):
    """`stream` is for tshark. A file that fails adds to `faults`."""

    def __init__(self, capture: Capture, faults: list[str]) -> None:
        super().__init__()
        self.capture, self.faults = capture, faults
        self.size = capture.size
        self.finished = 0
        self.reading: IO[bytes] | None = None
        self.path: str | None = None  # if the stream is a file
        self.stream = self.open()

    def open(self) -> IO[bytes]:
        if self.capture.is_merged:
            return self.piped(self.merge_files)
        if len(self.capture.paths) > 1:
            return self.piped(self.join_files)
        path = self.capture.file_of(self.capture.paths[0])
        if path == STANDARD_INPUT:
            return self.piped(lambda pipe: Inflow(sys.stdin.fileno()).pump(pipe))
        self.reading = self.enter_context(open(path, "rb", buffering=0))
        self.path = path if formats.is_file(path) else None
        return self.reading

    def piped(self, write: Callable[[IO[bytes]], None]) -> IO[bytes]:
        read_end, write_end = os.pipe()

        def run() -> None:
            with suppress(BrokenPipeError), io.BufferedWriter(system.Outlet(write_end, "w"), 1 << 16) as pipe:
                try:
                    write(pipe)
                except BrokenPipeError:
                    raise
                except Exception as error:  # before tshark sees the end
                    self.faults.append(f"{self.capture.name}: {reason_for(error)}")

        threading.Thread(target=run, daemon=True).start()
        return self.enter_context(open(read_end, "rb"))

    def finish_file(self, path: str) -> None:
        self.finished += os.path.getsize(path) if formats.is_file(path) else 0

    def join_files(self, pipe: IO[bytes]) -> None:
        from ..files import converting, copying
        form = copying.form_of(self.capture)
        for place, path in enumerate(self.capture.paths):
            if form:
                copying.append(self.capture, place, form, pipe)
                self.finished += self.capture.sizes[place]
            else:
                converting.append(path, pipe, self.faults)
                self.finish_file(path)

    def merge_files(self, pipe: IO[bytes]) -> None:
        from ..merge import merging
        from ..files import pcapng
        assert isinstance(self.capture, merging.Merged)
        pcapng.write_packets(pipe, self.capture.packets(self.faults, self.finish_file))

    def fraction_read(self) -> float:
        if self.reading and self.path:
            self.finished = self.reading.tell()  # tshark shares the offset
        return self.finished / self.size if self.size else 0
