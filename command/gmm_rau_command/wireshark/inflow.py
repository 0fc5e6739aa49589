"""Reads a stream that may stay silent, and that the user may stop."""
import os
import queue
import threading
import time
from typing import IO, TYPE_CHECKING, Callable

from .. import interrupts

if TYPE_CHECKING:
    from ..watch.ticks import Ticker

POLL_INTERVAL, TICK_INTERVAL = 0.1, 0.5
# After Ctrl-C: for what the program that feeds the pipe still has to write.
TIME_TO_DRAIN = 0.5


class Inflow:
    """A thread does the reading, since not every system can wait for a pipe with a time limit."""

    def __init__(self, source: int) -> None:
        self.pieces: queue.Queue[bytes | OSError] = queue.Queue(1)
        self.ahead: bytes | None = None
        # Its own descriptor, since closing one that is being read may block.
        threading.Thread(target=self.keep_reading, args=[os.dup(source)], daemon=True).start()

    def keep_reading(self, source: int) -> None:
        try:
            while data := os.read(source, 1 << 16):
                self.pieces.put(data)
            self.pieces.put(b"")
        except OSError as error:
            self.pieces.put(error)
        finally:
            os.close(source)

    def take(self) -> bytes | None:
        """Nothing at the end, and None after a short silence."""
        try:
            piece, self.ahead = self.pieces.get(timeout=POLL_INTERVAL) if self.ahead is None else self.ahead, None
        except queue.Empty:
            return None
        if isinstance(piece, OSError):
            raise piece
        return piece

    def begins(self) -> bool:
        """Not if the stream ends or the user stops it first."""
        while self.ahead is None and not interrupts.happened:
            self.ahead = self.take()
        return bool(self.ahead)

    def pump(self, sink: IO[bytes], ticker: "Ticker | None" = None, on_interrupt: Callable[[], None] = lambda: None) -> None:
        """Copies the stream until it ends or the user stops it."""
        deadline, written = None, time.monotonic()
        while deadline is None or time.monotonic() < deadline:
            if interrupts.happened and deadline is None:
                on_interrupt()
                deadline = time.monotonic() + TIME_TO_DRAIN
            data = self.take()
            if data == b"":
                sink.write(ticker.held if ticker else b"")
                return
            if data:
                sink.write(ticker.whole_records(data) if ticker else data)
            elif ticker and time.monotonic() - written >= TICK_INTERVAL:
                sink.write(ticker.tick())
            else:
                continue
            sink.flush()
            written = time.monotonic()
