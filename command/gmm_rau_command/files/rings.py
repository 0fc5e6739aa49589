"""Files that follow each other, and those that are missing between them."""
import itertools
import os
import statistics

from ..outcome import complain
from .captures import Capture
from .formats import plain_name
from .ringnames import DUMPCAP_MODULUS, SLACK, Clock, Numbered, clock_in, is_dumpcaps, without_counter
from .spans import Span

# Where the names do not prove it, files are a ring if each starts this soon after the last.
LONGEST_GAP = 90
# The frames of two queues or interfaces come out of order: by this much at any time, and by that much in long files.
USUAL_OVERLAP, LONGEST_OVERLAP = 0.01, 1
MOST_SKIPPED_PERIODS = 3
MOST_MISSING = 10_000
MOST_PROBES = 256

# The names of the files that are missing between two, or None if the later does not follow the earlier.
Link = list[str] | None


def distance(earlier: Span, later: Span) -> int:
    """Between their numbers. 0 if the names differ in more than that."""
    one, other = Numbered.of(earlier.path), Numbered.of(later.path)
    alike = one.digits and other.digits and (one.head, one.tail) == (other.head, other.tail)
    return int(other.digits) - int(one.digits) if alike else 0


def comes_after(earlier: Span, later: Span, is_next_by_name: bool = False) -> bool:
    tolerated = min(max(USUAL_OVERLAP, max(earlier.duration, later.duration) / 10), LONGEST_OVERLAP)
    overlap = earlier.last - later.first
    return overlap <= 0 or (later.first > earlier.first and (is_next_by_name or overlap <= tolerated))


def link_of_dumpcap(earlier: Span, later: Span) -> Link:
    one, other = Numbered.of(earlier.path), Numbered.of(later.path)
    steps = (int(other.digits) - int(one.digits)) % DUMPCAP_MODULUS
    if one.head != other.head or not 0 < steps < DUMPCAP_MODULUS / 2 or not comes_after(earlier, later, steps == 1):
        return None
    if int(other.digits) == 1 and steps > 1 and later.first - earlier.last > LONGEST_GAP:  # a new run, rather than a wrap
        return None
    return [one.with_number((int(one.digits) + count) % DUMPCAP_MODULUS) for count in range(1, min(steps, MOST_MISSING))]


def counted_names(path: str, counters: range) -> list[str]:
    name, counter = without_counter(path)
    width = len(counter) if counter.startswith("0") else 1
    return [name + str(number).zfill(width) for number in counters[:MOST_MISSING]]


def link_by_counter(earlier: Span, later: Span) -> Link:
    """A file is closed when it is full, however long the link then stays silent. A new run writes over the low numbers."""
    one, other = (without_counter(span.path)[1] for span in (earlier, later))
    before, after = int(one or 0), int(other or 0)
    if not other or not comes_after(earlier, later, after == before + 1):
        return None
    if after > before:
        return counted_names(earlier.path if one else later.path, range(before + 1, after))
    return counted_names(later.path, range(after)) if later.first - earlier.last <= LONGEST_GAP else None


class Family:
    """Files whose names differ only in digits."""

    def __init__(self, spans: list[Span], frameless: list[str]) -> None:
        self.spans = sorted(spans, key=lambda span: (span.first, span.last, len(span.path), span.path))
        # A header with no frame is a quiet time.
        self.present = {name for path in [*frameless, *(span.path for span in spans)]
                        for name in (plain_name(path), "".join(Numbered.of(path)))}
        others = [span for span in self.spans if not is_dumpcaps(span.path)]
        self.clock = clock_in(others)
        self.longest = self.longest_period(others)
        self.period = self.usual_period(self.clock, others) if self.clock else 0
        self.step = self.usual_step(others)
        self.spacing = statistics.median([later.first - earlier.first for earlier, later in itertools.pairwise(others)] or [0])

    @staticmethod
    def longest_period(spans: list[Span]) -> float:
        starts: dict[str, float] = {}
        return max((span.last - starts.setdefault(without_counter(span.path)[0], span.first) for span in spans), default=0)

    def usual_period(self, clock: Clock, spans: list[Span]) -> float:
        """No name comes sooner than tcpdump's period, and no file lasts longer. One pair does not tell it."""
        names = list(dict.fromkeys(without_counter(span.path)[0] for span in spans))
        periods = [period for period in itertools.starmap(clock.between, itertools.pairwise(names))
                   if period >= max(self.longest - clock.unit - SLACK, 1)]
        return min(periods) if len(periods) > 1 else round(self.longest + 0.5)

    @staticmethod
    def usual_step(spans: list[Span]) -> int:
        """Names that are times count in fives, or in other steps that leave no room for a file."""
        pairs = [(distance(*pair), *pair) for pair in itertools.pairwise(spans) if distance(*pair) > 0]
        step = min(steps for steps, _, _ in pairs) if len(pairs) > 1 else 1
        is_tight = all(later.first - earlier.last < earlier.duration / 2 for steps, earlier, later in pairs if steps == step)
        return step if step % 5 == 0 or is_tight else 1

    def link_by_clock(self, clock: Clock, earlier: Span, later: Span) -> Link:
        """A silent link opens no file, so one is missing only where the next comes just on time."""
        (one, _), (other, counter) = without_counter(earlier.path), without_counter(later.path)
        elapsed, gap = clock.between(one, other), later.first - earlier.last
        periods = round(elapsed / self.period)
        on_time = self.period > 2 * SLACK and abs(elapsed - periods * self.period) <= min(periods, 2 * SLACK)
        skipped = periods - 1 if on_time and (periods <= MOST_SKIPPED_PERIODS + 1 or gap <= LONGEST_GAP) else 0
        if gap > LONGEST_GAP + self.longest * (max(skipped, 0) + 1):
            return None
        return ([clock.advanced(one, round(self.period * count)) for count in range(1, skipped + 1)]
                + counted_names(later.path, range(int(counter or 0))))

    def link_by_number(self, earlier: Span, later: Span) -> Link:
        gap = later.first - earlier.last
        if gap > LONGEST_GAP + 2 * max(earlier.duration, later.duration) * (distance(earlier, later) in (2, 10)):
            return None
        steps, rest = divmod(distance(earlier, later), self.step)
        # A time in a name jumps too, as from 0959 to 1000, but leaves no room for the files.
        usual = min(earlier.duration, later.duration) if steps < 10 else self.spacing
        if rest or max(gap, 0) < (steps - 2) * usual / 2:
            return []
        name = Numbered.of(earlier.path)
        return [name.with_number(int(name.digits) + self.step * count) for count in range(1, min(steps, MOST_MISSING))]

    def link(self, earlier: Span, later: Span) -> Link:
        if is_dumpcaps(earlier.path) or is_dumpcaps(later.path):
            return link_of_dumpcap(earlier, later) if is_dumpcaps(earlier.path) == is_dumpcaps(later.path) else None
        if without_counter(earlier.path)[0] == without_counter(later.path)[0]:
            return link_by_counter(earlier, later)
        if not comes_after(earlier, later):
            return None
        return self.link_by_clock(self.clock, earlier, later) if self.clock else self.link_by_number(earlier, later)

    def rings(self) -> list[list[tuple[Span, list[str]]]]:
        """Each file, with those that are missing before it. Of several probes' rings, it joins the one named most like it."""
        rings: list[list[tuple[Span, list[str]]]] = []
        for span in self.spans:
            links = [(ring, missing) for ring in reversed(rings[-MOST_PROBES:])
                     if (missing := self.link(ring[-1][0], span)) is not None]
            if links:
                ring, missing = max(links, key=lambda link: (not link[1] or not is_dumpcaps(span.path),
                                                             len(os.path.commonprefix([link[0][-1][0].path, span.path]))))
                ring.append((span, [name for name in missing if name not in self.present]))
            else:
                rings.append([(span, [])])
        return rings


def as_capture(ring: list[tuple[Span, list[str]]]) -> Capture:
    spans = [span for span, _ in ring]
    capture = Capture([span.path for span in spans], [span.frames for span in spans],
                      (spans[0].first, max(span.last for span in spans)), sizes=[span.size for span in spans])
    for earlier, (later, missing) in zip(spans, ring[1:]):
        if missing:
            capture.gaps.append((earlier.last, max(later.first, earlier.last)))
            capture.missing.append(missing[0] + f" to {missing[-1]}" * (len(missing) > 1))
            complain(f"{capture.missing[-1]} {'are' if len(missing) > 1 else 'is'} missing from the ring; "
                     f"nothing is held against the {max(later.first - earlier.last, 0):.1f} s that it hid")
    return capture


def can_be_joined(ring: list[tuple[Span, list[str]]]) -> bool:
    from .converting import editcap_options
    path = ring[0][0].path
    if editcap_options(path) is None:
        complain(f"{path} and {len(ring) - 1} more are judged apart, since pcapng cannot hold their frames")
    return editcap_options(path) is not None


def rings_among(paths: list[str], spans: dict[str, Span | None]) -> list[Capture]:
    family = Family(list(filter(None, map(spans.get, paths))), [path for path in paths if path in spans and not spans[path]])
    rings = [part for ring in family.rings() for part in ([ring] if len(ring) == 1 or can_be_joined(ring) else
                                                          [[file] for file in ring])]
    return [as_capture(ring) for ring in rings] + [Capture([path]) for path in paths if not spans.get(path)]
