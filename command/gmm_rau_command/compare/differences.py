"""The differences between two sets of figures that chance does not explain."""
import math
from typing import Iterator, NamedTuple

from ..report.figures import Figure

# The chance that two samples of one network show a difference.
FALSE_ALARMS = 0.001
LEAST_FACTOR = 1.25
# A smaller change, in attempts, must also be spread over time. One restart or one hiccup makes no other network.
LARGE_CHANGE = 0.02
MOST_RETRIES = 5  # of one MS in a row (TS 24.008 4.7.5.1.5)
QUANTILES = {"median": 0.5, "95th percentile": 0.95}
LEAST_DELAY = 0.02  # seconds
STANDARD_ERRORS = 3
KINDS = {"parties": "party", "root_causes": "root_cause", "errors": "error", "warnings": "warning", "notes": "note"}


class Sample(NamedTuple):
    """How often something has happened."""

    times: int
    attempts: int
    in_bunches: float  # how many times the variance of independent events it has, over time
    by_retries: float  # the same, by its subscribers

    @property
    def rate(self) -> float:
        return self.times / self.attempts


class Difference(NamedTuple):
    change: str  # new, gone, worse or better
    kind: str
    name: str
    before: float  # a share of the judged attempts, or seconds
    after: float
    group: Figure | None = None  # in AFTER, or if it is gone in BEFORE


def judged(figures: Figure) -> int:
    return int(figures["all"]["failed"] + figures["all"]["outcomes"]["accepted"])


def sample_of(group: Figure | None, figures: Figure) -> Sample:
    if not group or not group["times"]:
        return Sample(0, judged(figures), 1, 1)
    times = group["times"]
    in_bunches = max((group["squares"] - times**2 / max(figures["batches"], 2)) / times, 1)
    retries = min(times / group["subscribers"] if group["subscribers"] else in_bunches, MOST_RETRIES)
    return Sample(times, judged(figures), in_bunches, min(retries, in_bunches) if figures["batches"] > 1 else retries)


def odds(one: Sample, other: Sample) -> float:
    """The logarithm of how much likelier two Poisson counts are at their own rates than at a common one."""
    common = (one.times + other.times) / (one.attempts + other.attempts)
    return sum(each.times * math.log(each.rate / common) for each in (one, other) if each.times)


def differs(before: Sample, after: Sample, least_odds: float) -> bool:
    low, high = sorted((before, after), key=lambda sample: sample.rate)
    if high.times == 0 or high.rate < LEAST_FACTOR * low.rate:
        return False
    is_large = high.rate - low.rate >= LARGE_CHANGE
    return odds(before, after) >= least_odds * max(each.by_retries if is_large else each.in_bunches for each in (low, high))


def by_name(figures: Figure, dimension: str) -> dict[str, Figure]:
    return {": ".join(filter(None, (group.get("party"), group["name"]))): group for group in figures[dimension]["groups"]}


def in_counts(before: Figure, after: Figure) -> Iterator[Difference]:
    pairs: list[tuple[str, str, Figure | None, Figure | None]] = [("success", "success", before["all"], after["all"])]
    for dimension, kind in KINDS.items():
        old, new = by_name(before, dimension), by_name(after, dimension)
        pairs += [(kind, name, old.get(name), new.get(name)) for name in new | old]
    for kind, name, old_group, new_group in pairs:
        was, now = sample_of(old_group, before), sample_of(new_group, after)
        if not differs(was, now, math.log(len(pairs) / FALSE_ALARMS)):
            continue
        change = "worse" if now.rate > was.rate else "better"
        if kind == "success":
            yield Difference(change, kind, name, 1 - was.rate, 1 - now.rate)
        else:
            change = "new" if not was.times else "gone" if not now.times else change
            yield Difference(change, kind, name, was.rate, now.rate, new_group or old_group)


def bounds(times: Figure, quantile: float) -> tuple[float, float, float]:
    """The quantile, between the least and the most that it may truly be, by the ranks around it."""
    def at(percent: int) -> float:
        return 0 if percent < 1 else math.inf if percent > 100 else float(times["percentiles"][percent - 1])

    margin = STANDARD_ERRORS * math.sqrt(quantile * (1 - quantile) / times["answers"])
    return at(math.floor(100 * (quantile - margin))), at(round(100 * quantile)), at(math.ceil(100 * (quantile + margin)))


def in_response_times(before: Figure | None, after: Figure | None) -> Iterator[Difference]:
    if not (before and after):
        return
    for name, quantile in QUANTILES.items():
        was, now = bounds(before, quantile), bounds(after, quantile)
        low, high = sorted((was, now), key=lambda each: each[1])
        if low[2] < high[0] and high[1] >= max(LEAST_FACTOR * low[1], low[1] + LEAST_DELAY):
            yield Difference("worse" if high is now else "better", "response_time", name, was[1], now[1])


def between(before: Figure, after: Figure) -> list[Difference]:
    """What has got worse comes first."""
    found = [*in_counts(before, after), *in_response_times(before["response_times"], after["response_times"])]
    return sorted(found, key=lambda difference: difference.change in ("better", "gone"))
