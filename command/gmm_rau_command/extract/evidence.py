"""The frames that a capture's verdicts rest on, as the plugin lists them."""
import bisect
import json
import sys
from array import array
from collections import defaultdict
from typing import Callable, Iterable, NamedTuple

from ..files.captures import FRAME_IN_TEXT
from ..files.pcapng import NANOS
from ..records import Record
from ..report.records import FRAMES_KEY
from .spool import Spool

# The opening of a connection may come so long before a first message.
LEAD_IN = 2 * NANOS
KEYS = ("procedure", "imsi", "outcome", "cause", "scope", "requests", "request_frame", "response_frame", "frames", "findings",
        "legs", "root_cause")


class Reach(NamedTuple):
    """How many of a subscriber's episodes to take before and after a procedure, and whether its far frames too."""

    before: int
    after: int
    far_frames: bool = False


class Entry(NamedTuple):
    """A procedure, whose record is read only if it is needed."""

    number: int
    subscriber: int
    first_frame: int
    is_chosen: int
    is_accepted: int
    frames: "array[int]"
    place: int  # of its record


class Episode(NamedTuple):
    """It runs from a procedure, an attach or the like to the subscriber's next."""

    entries: list[Entry]
    frames: list[int]


class SubscriberFrames:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.loose = array("L")  # in no procedure
        self.exchanges: list[int] = []  # the openings that are no procedure's
        self.openings: list[int] = []
        self.starts: list[int] = []  # of the entries
        self.acceptances: list[int] = []
        self.episodes: dict[int, Episode] = {}

    def finish(self) -> None:
        self.exchanges.sort()
        self.entries.sort(key=lambda entry: entry.first_frame)
        self.starts = [entry.first_frame for entry in self.entries]
        self.openings = sorted({*self.exchanges, *self.starts})
        self.loose = array("L", sorted({*self.loose, *self.exchanges}.difference(*(entry.frames for entry in self.entries))))
        self.acceptances = [entry.first_frame for entry in self.entries if entry.is_accepted]

    def all_frames(self) -> set[int]:
        return set(self.loose).union(*(entry.frames for entry in self.entries))

    def episode_of(self, frame: int) -> int:
        return max(bisect.bisect_right(self.openings, frame) - 1, 0)

    def far_frames(self, entry: Entry, record: Record) -> list[int]:
        """Frames that may lie far off: those that it names, the MS's last attach and Accept, and where its IMSI may show."""
        latest = [frame for frames in (self.exchanges, self.acceptances)
                  for place in [bisect.bisect_left(frames, entry.first_frame)] for frame in frames[max(place - 1, 0):place]]
        named = [int(frame) for finding in record["findings"] for frame in FRAME_IN_TEXT.findall(finding["text"])]
        return [*named, *latest, self.openings[0]]

    def within(self, reach: Reach, entry: Entry, record: Record) -> set[int]:
        """The numbers of those episodes."""
        own = self.episode_of(entry.first_frame)
        return {*range(max(own - reach.before, 0), min(own + reach.after + 1, len(self.openings))),
                *(map(self.episode_of, self.far_frames(entry, record)) if reach.far_frames else ())}

    def episode(self, number: int, time_of: Callable[[int], int]) -> Episode:
        if number not in self.episodes:
            earlier, start, end = (self.openings[place] if 0 < place < len(self.openings) else 0 if place <= 0 else 2**32
                                   for place in (number - 1, number, number + 1))
            entries = self.entries[bisect.bisect_left(self.starts, start):bisect.bisect_left(self.starts, end)]
            before, first, last = (bisect.bisect_left(self.loose, frame) for frame in (earlier, start, end))
            lead_in = [frame for frame in self.loose[before:first] if abs(time_of(start) - time_of(frame)) <= LEAD_IN]
            self.episodes[number] = Episode(entries, [*lead_in, *self.loose[first:last],
                                                      *(frame for entry in entries for frame in entry.frames)])
        return self.episodes[number]


class Evidence:
    def __init__(self, lines: Iterable[str]) -> None:
        self.subscribers: dict[int, SubscriberFrames] = defaultdict(SubscriberFrames)
        self.fragments: dict[int, list[int]] = defaultdict(list)
        self.shifts: dict[int, int] = {}  # what the plugin has added to the frames' stamps
        self.traced: dict[int, str] = {}  # the UE that a vendor's trace gives a frame
        self.steps: list[int] = []  # the corrected times at which a clock has been set
        self.until = 0
        self.spool = Spool()
        self.records: dict[int, Record] = {}
        lines = iter(lines)
        for values in map(json.loads, lines):
            if "entry" in values:
                self.take_procedure(values["entry"], next(lines, ""))
            else:
                self.take_frames(values)
        for frames in self.subscribers.values():
            frames.finish()
        for frame in sorted(self.fragments.keys() & self.shifts.keys(), reverse=True):
            for fragment in self.with_fragments({frame}):
                self.shifts.setdefault(fragment, self.shifts[frame])

    def take_procedure(self, values: list[int], record: str) -> None:
        number, subscriber, first_frame, is_chosen, is_accepted = values
        if frames := record.rpartition(FRAMES_KEY)[2].partition("]")[0]:
            self.subscribers[subscriber].entries.append(Entry(number, subscriber, first_frame, is_chosen, is_accepted, array(
                "L", map(int, frames.split(","))), self.spool.add(record.encode())))

    def take_frames(self, values: Record) -> None:
        def pairs(key: str) -> Iterable[tuple[int, int]]:
            return zip(values[key][::2], values[key][1::2]) if key in values else ()

        for subscriber, frame in pairs("loose"):
            self.subscribers[subscriber].loose.append(frame)
        for subscriber, frame in pairs("exchanges"):
            self.subscribers[subscriber].exchanges.append(frame)
        for whole, frame in pairs("fragments"):
            self.fragments[whole].append(frame)
        self.until = values.get("until", self.until)
        if "early" in values:
            self.shifts[values["frame"]] = values["early"] - values["late"]
            self.traced.update({values["frame"]: values["ue"]} if values.get("ue") else {})
            self.steps += [values["step_at"]] * bool(values.get("step_at"))

    def record(self, entry: Entry) -> Record:
        """With only what an extract needs of it."""
        if entry.place not in self.records:
            record = json.loads(self.spool[entry.place])
            self.records[entry.place] = {key: record[key] for key in KEYS} | {"context": list(map(sys.intern, record["context"]))}
        return self.records[entry.place]

    def with_fragments(self, frames: set[int]) -> set[int]:
        """A fragment may itself be reassembled."""
        whole, waiting = set(frames), list(self.fragments.keys() & frames)
        while waiting:
            new = set(self.fragments.get(waiting.pop(), ())) - whole
            whole |= new
            waiting += new
        return whole
