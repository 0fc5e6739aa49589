"""How far one clock is from the others, to judge by what both have seen. All times are in seconds."""
import bisect
import itertools
import math
import statistics
from typing import NamedTuple

# An update's messages lie within this time.
CLUSTER = 5.0
# The plugin puts right what is less, and repeats of a Request lie within the second.
NEAR, REPEATS = 10.0, 90.0
TOLERANCE = 0.02
SMALLEST_DRIFT = 0.1  # over the whole capture
LARGEST_DRIFT = 150e-6
MOST_SLOPES = 32
MOST_MATCHES = 4000
# Of the bounds that a cluster sets, this share may be wrong.
STRAYS = 0.03
USUAL_DELAY = 0.02
# The weight of a match whose key comes at most twice.
SURE = 0.5


class Shift(NamedTuple):
    """What is added to a stamp."""

    offset: float = 0
    drift: float = 0
    origin: float = 0

    def at(self, stamp: float) -> float:
        return self.offset + self.drift * (stamp - self.origin)


class Match(NamedTuple):
    """Two sightings of one update. With a shift of `gap` they would coincide."""

    stamp: float
    gap: float
    weight: float
    is_least: bool  # the true shift is no less
    is_most: bool


def residuals(matches: list[Match], shift: Shift) -> list[Match]:
    return [match._replace(gap=match.gap - shift.at(match.stamp)) for match in matches]


def densest(matches: list[Match]) -> tuple[float, float]:
    """The weight of the heaviest cluster, and its middle."""
    ordered = sorted((match.gap, match.weight) for match in matches)
    gaps = [gap for gap, _ in ordered]
    sums = [0, *itertools.accumulate(weight for _, weight in ordered)]
    ends = (bisect.bisect_right(gaps, gap + CLUSTER) for gap in gaps)
    return max(((sums[end] - sums[start], gaps[(start + end) // 2]) for start, end in enumerate(ends)), default=(0, 0))


def within(matches: list[Match], middle: float, reach: float) -> list[Match]:
    return [match for match in matches if abs(match.gap - middle) <= reach]


def remaining_error(cluster: list[Match]) -> tuple[float, float, float]:
    """The least, the likeliest and the most."""
    sure = [match for match in cluster if match.weight >= SURE] or cluster
    least = sorted((match.gap for match in sure if match.is_least), reverse=True)
    most = sorted(match.gap for match in sure if match.is_most)
    if not least and not most:
        middle = statistics.median(match.gap for match in cluster)
        return middle - CLUSTER / 2, middle, middle + CLUSTER / 2
    low = least[int(STRAYS * len(least))] if least else most[int(STRAYS * len(most))] - CLUSTER
    high = most[int(STRAYS * len(most))] if most else low + CLUSTER
    likeliest = low + min((high - low) / 2, USUAL_DELAY) if least else high - USUAL_DELAY
    return min(low, high), likeliest, max(low, high)


def rough_shift(matches: list[Match]) -> tuple[float, Shift]:
    """Tries each drift that would blur a cluster, the smallest first. Returns the cluster's weight too."""
    first, last = min(match.stamp for match in matches), max(match.stamp for match in matches)
    slopes = min(int(LARGEST_DRIFT * (last - first) / (CLUSTER / 2)), MOST_SLOPES)
    best = 0.0, Shift()
    for step in sorted(range(-slopes, slopes + 1), key=abs):
        drift = LARGEST_DRIFT * step / (slopes or 1)
        weight, middle = densest(residuals(matches, Shift(0, drift, first)))
        if weight > 1.02 * best[0]:
            best = weight, Shift(middle, drift, first)
    return best


def with_fine_drift(matches: list[Match], shift: Shift) -> Shift:
    """By the first and the last third of the cluster."""
    cluster = sorted(within(residuals(matches, shift), 0, CLUSTER))
    third = len(cluster) // 3
    if third < 2:
        return shift
    early, late = cluster[:third], cluster[-third:]
    apart = late[third // 2].stamp - early[third // 2].stamp
    drift = shift.drift + (remaining_error(late)[1] - remaining_error(early)[1]) / (apart or math.inf)
    is_plausible = abs(drift) <= 1.5 * LARGEST_DRIFT and abs(drift) * (cluster[-1].stamp - cluster[0].stamp) > SMALLEST_DRIFT
    return shift._replace(drift=drift if is_plausible else shift.drift)


def refined(matches: list[Match], rough: Shift) -> Shift:
    shift = with_fine_drift(matches, rough)
    gaps = residuals(matches, shift)
    cluster = within(gaps, densest(within(gaps, 0, 2 * CLUSTER))[1], CLUSTER)
    return shift._replace(offset=shift.offset + remaining_error(cluster)[1]) if cluster else rough


def measure(matches: list[Match], expected: Shift) -> Shift | None:
    """`expected` itself wherever that fits. None if no shift stands out from chance."""
    matches = matches[::len(matches) // MOST_MATCHES + 1]
    if not matches:
        return None
    weight, shift = rough_shift(matches)
    near = within(residuals(matches, expected), 0, NEAR)
    near_weight, middle = densest(near)
    if near_weight > 0.8 * weight:
        low, _, high = remaining_error(within(near, middle, CLUSTER))
        if low - TOLERANCE <= 0 <= high + TOLERANCE:
            return expected
        if abs(shift.at(shift.origin) - expected.at(shift.origin)) > NEAR:
            shift = expected._replace(offset=expected.offset + middle)
        return refined(matches, shift)
    by_chance, _ = densest([match for match in residuals(matches, shift) if abs(match.gap) > REPEATS])
    return refined(matches, shift) if weight >= 1.5 * (by_chance + 1) else None
