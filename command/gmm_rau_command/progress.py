"""How far a long run has come, as one figure for all its steps."""
import sys
import threading
import time
from contextlib import contextmanager
from typing import Callable, Iterator

from . import system

DELAY, INTERVAL = 1.0, 0.25  # seconds

Fraction = Callable[[], float]


class Meter:
    """Shows nothing for a short run, or where standard error is no terminal."""

    def __init__(self) -> None:
        self.name = ""  # until it is started
        self.done = 0.0
        self.under_way: dict[object, tuple[float, Fraction]] = {}
        self.percent = -1  # as last shown
        self.is_waited_for = self.is_on_screen = False
        self.lock = threading.RLock()

    def start(self, name: str) -> None:
        if system.is_terminal(2):
            self.name = name[-60:]
            threading.Thread(target=self.keep_showing, daemon=True).start()

    def keep_showing(self) -> None:
        time.sleep(DELAY)
        while True:
            with self.lock:
                if self.is_waited_for and (self.done or any(share for share, _ in self.under_way.values())):
                    self.show(min(int(100 * (self.done + sum(share * min(fraction(), 1)
                                                             for share, fraction in self.under_way.values()))), 99))
            time.sleep(INTERVAL)

    def show(self, percent: int) -> None:
        self.percent, self.is_on_screen = max(percent, self.percent), True
        print(f"\r{self.name}: {self.percent}%", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        with self.lock:
            if self.is_on_screen:
                print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self.is_on_screen = False

    def take_back(self, share: float) -> None:
        """A step has to be done again."""
        with self.lock:
            self.done, self.percent = self.done - share, -1

    @contextmanager
    def step(self, share: float, fraction: Fraction = lambda: 0) -> Iterator[None]:
        """The shares of all steps add up to 1. Several may be under way at once."""
        key = object()
        with self.lock:
            self.under_way[key] = share, fraction
        try:
            yield
        finally:
            with self.lock:
                del self.under_way[key]
                self.done += share

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """While nothing goes to standard output."""
        self.is_waited_for = True
        try:
            yield
        finally:
            with self.lock:
                if self.is_on_screen and self.done > 0.999:
                    self.show(100)
                self.is_waited_for = False
                self.erase()


meter = Meter()
