"""A probe is one clock among merged files. Its frames fall into stretches, between which that clock may have been set."""
from dataclasses import dataclass, field
from typing import Iterator

from ..files.captures import Capture
from ..outcome import printable
from .offsets import Shift

# The number of one of the probe's files, and that of a frame in it.
Position = tuple[int, int]
SMALLEST_STEP = 1.0


@dataclass(eq=False)
class Stretch:
    start: Position = (0, 1)
    step: float = 0  # by which the stamps jump at its start, as far as its own probe shows
    stamp: float = 0  # near its start
    shift: Shift = Shift()


def span_text(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds), 2), 60)
    return (f"{minutes // 60:.0f} h " * (minutes >= 60) + f"{minutes % 60:.0f} min " * (minutes > 0)) + f"{rest:.2f} s"


@dataclass(eq=False)
class Probe:
    capture: Capture
    stretches: list[Stretch] = field(default_factory=lambda: [Stretch()])
    is_set_by_hand: bool = False
    is_astray: bool = False  # it has only legs, and their updates were not found

    def corrected(self, stamp: float) -> float:
        return stamp + self.stretches[0].shift.at(stamp)

    @property
    def span(self) -> tuple[float, float] | None:
        """In corrected time, if that is known."""
        span = self.capture.span
        return (self.corrected(span[0]), self.corrected(span[1])) if span and not any(self.steps()) else None

    def steps(self) -> Iterator[tuple[Stretch, float]]:
        for earlier, later in zip(self.stretches, self.stretches[1:]):
            size = earlier.shift.at(later.stamp - later.step) - later.shift.at(later.stamp)
            if later.step or abs(size) >= SMALLEST_STEP:
                yield later, size

    def corrections(self) -> Iterator[str]:
        name, first = printable(self.capture.name), self.stretches[0]
        offset, drift = first.shift.at(first.stamp), first.shift.drift
        if self.is_astray:
            yield f"{name} does not line up with the other files; set its offset with --offset"
        if offset or drift:
            yield (f"{name} is stamped {span_text(offset)} {'early' if offset > 0 else 'late'}"
                   + f" and {'loses' if drift > 0 else 'gains'} {abs(drift) * 1e6:.0f} ppm" * bool(drift)
                   + ("; corrected as --offset says" if self.is_set_by_hand else "; corrected"))
        for stretch, size in self.steps():
            path, frame = self.capture.paths[stretch.start[0]], stretch.start[1]
            yield (f"{printable(path)} steps {'back' if size < 0 else 'forward'} by about {span_text(size)} "
                   f"at frame {frame}; corrected, and no timer is judged across it")
