"""The frames that a capture's verdicts rest on, as the plugin lists them."""
import bisect
import json
from collections import defaultdict
from typing import Iterable, NamedTuple

from ..files.captures import FRAME_IN_TEXT
from ..files.pcapng import NANOS
from ..records import Record

# The opening of a connection may come so long before a first message.
LEAD_IN = 2 * NANOS


class Reach(NamedTuple):
    """How many of a subscriber's episodes to take before and after a procedure, and whether its far frames too."""

    before: int
    after: int
    far_frames: bool = False


class SubscriberFrames:
    """One subscriber's frames. An episode runs from a procedure, an attach or the like to the next."""

    def __init__(self) -> None:
        self.records: list[Record] = []
        self.loose: list[int] = []  # in no procedure
        self.openings: list[int] = []
        self.exchanges: list[int] = []  # the openings that are no procedure's
        self.acceptances: list[int] = []

    def finish(self) -> None:
        self.exchanges.sort()
        self.openings = sorted({*self.exchanges, *(record["first_frame"] for record in self.records)})
        self.loose = sorted(set(self.loose) - {frame for record in self.records for frame in record["frames"]})
        self.acceptances = sorted(record["first_frame"] for record in self.records
                                  if record["outcome"] in ("accepted", "ra_only"))

    def all_frames(self) -> set[int]:
        return {*self.loose, *(frame for record in self.records for frame in record["frames"])}

    def episode_of(self, frame: int) -> int:
        return max(bisect.bisect_right(self.openings, frame) - 1, 0)

    def far_frames(self, record: Record) -> list[int]:
        """Frames that may lie far off: those that it names, the MS's last attach and Accept, and where its IMSI may show."""
        latest = [frame for frames in (self.exchanges, self.acceptances)
                  for place in [bisect.bisect_left(frames, record["first_frame"])] for frame in frames[max(place - 1, 0):place]]
        named = [int(frame) for finding in record["findings"] for frame in FRAME_IN_TEXT.findall(finding["text"])]
        return [*named, *latest, self.openings[0]]

    def around(self, selected: list[Record], reach: Reach, times: dict[int, int]) -> tuple[list[Record], set[int]]:
        """The procedures and the loose frames of their episodes, and of those within reach."""
        episodes = {episode for record in selected for own in [self.episode_of(record["first_frame"])]
                    for episode in range(max(own - reach.before, 0), min(own + reach.after + 1, len(self.openings)))}
        episodes |= {self.episode_of(frame) for record in selected * reach.far_frames for frame in self.far_frames(record)}

        def leads_in(frame: int) -> bool:
            following = self.episode_of(frame) + 1
            return following in episodes and abs(times[self.openings[following]] - times[frame]) <= LEAD_IN

        return ([record for record in self.records if self.episode_of(record["first_frame"]) in episodes],
                {frame for frame in self.loose if self.episode_of(frame) in episodes or leads_in(frame)})


class Evidence:
    def __init__(self, lines: Iterable[str]) -> None:
        self.subscribers: dict[int, SubscriberFrames] = defaultdict(SubscriberFrames)
        self.fragments: dict[int, list[int]] = defaultdict(list)
        self.shifts: dict[int, int] = {}  # what the plugin has added to the frames' stamps
        self.traced: dict[int, str] = {}  # the UE that a vendor's trace gives a frame
        self.steps: list[int] = []  # the corrected times at which a clock has been set
        self.until = 0
        for entry in map(json.loads, lines):
            if "procedure" in entry:
                self.subscribers[entry["subscriber"]].records.append(entry)
            elif "until" in entry:
                self.until = entry["until"]
            elif "early" in entry:
                self.shifts[entry["frame"]] = entry["early"] - entry["late"]
                self.traced.update({entry["frame"]: entry["ue"]} if entry.get("ue") else {})
                self.steps += [entry["step_at"]] * bool(entry.get("step_at"))
            elif entry.get("needed_by"):
                self.fragments[entry["needed_by"]].append(entry["frame"])
            else:
                self.subscribers[entry["of"]].loose.append(entry["frame"])
                self.subscribers[entry["of"]].exchanges += [entry["frame"]] * entry.get("opens", 0)
        for frames in self.subscribers.values():
            frames.finish()
        for frame in sorted(self.fragments.keys() & self.shifts.keys(), reverse=True):
            for fragment in self.with_fragments({frame}):
                self.shifts.setdefault(fragment, self.shifts[frame])

    def with_fragments(self, frames: set[int]) -> set[int]:
        """A fragment may itself be reassembled."""
        whole, waiting = set(frames), list(frames)
        while waiting:
            new = set(self.fragments.get(waiting.pop(), ())) - whole
            whole |= new
            waiting += new
        return whole
