"""Holds the reported incidents against the planted outages."""
import bisect
import math
import re
from datetime import datetime
from typing import NamedTuple

from builder.capture import START

LEAST_COST = 10
SECONDS, ATTEMPTS = 60, 3  # by which a start or an end may be off
TARGET = 0.95


class Outage(NamedTuple):
    party: str
    names: tuple
    way: str
    start: float
    end: float
    cost: int
    attempts: list  # the times at which an update could have shown the node's state

    def __str__(self):
        return f"{self.party} {self.names[0]}, {self.way}, {self.start:.0f} to {self.end:.0f} s, {self.cost} updates"


def outages_of(run):
    """One that outlasts the capture has no end."""
    procedures = [each for each in run.procedures if each.captured]
    last = max(each.start for each in procedures)
    for blackout in run.blackouts:
        target, failures = blackout.target, [each.start for each in blackout.cost(procedures)]
        end = blackout.end or max(failures, default=blackout.start)
        yield Outage(target.party, target.names, f"{blackout.way} {blackout.share:.0%}", blackout.start,
                     math.inf if end > last else end, len(failures), target.attempts if blackout.end else failures)


def seconds_of(moment):
    return datetime.fromisoformat(moment.replace("Z", "+00:00")).timestamp() - START if moment else math.inf


def is_near(outage, true, reported):
    first, last = sorted((true, reported))
    return (true == reported or last - first <= SECONDS
            or bisect.bisect_left(outage.attempts, last) - bisect.bisect_right(outage.attempts, first) <= ATTEMPTS)


def names_it(incident, outage):
    said = incident["place"] if outage.party == "radio" else incident["node"] or ""
    return incident["party"] == outage.party and any(re.search(rf"{re.escape(name)}\b", said) for name in outage.names)


def overlaps(incident, outage):
    return seconds_of(incident["start"]) <= outage.end + SECONDS and seconds_of(incident["end"]) >= outage.start - SECONDS


def is_found(outage, incidents):
    return any(names_it(each, outage) and overlaps(each, outage) and is_near(outage, outage.start, seconds_of(each["start"]))
               and is_near(outage, outage.end, seconds_of(each["end"])) for each in incidents)


class IncidentScore:
    def __init__(self, outages, incidents):
        self.costly = [outage for outage in outages if outage.cost >= LEAST_COST]
        self.missed = [outage for outage in self.costly if not is_found(outage, incidents)]
        self.unplanted = [each for each in incidents
                          if not any(names_it(each, outage) and overlaps(each, outage) for outage in outages)]
        self.found = len(self.costly) - len(self.missed)

    @property
    def meets_target(self):
        return self.found >= TARGET * len(self.costly)
