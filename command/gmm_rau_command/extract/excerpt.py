"""The fewest frames of one capture that give the selected procedures their verdicts."""
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import Callable, Iterable, Iterator, NamedTuple

from ..files.captures import Capture
from ..files.pcapng import Packet
from ..records import Record
from . import comments
from .evidence import Entry, Evidence, Reach
from .originals import originals_of
from .verdicts import Distance, anchor, distance

# Each is tried if the last was too little. Only a selected procedure's own verdict is worth the far ones. It may take
# five attempts of five Requests each to be sure of the attempt counter.
NEAR = [Reach(0, 0), Reach(1, 0), Reach(0, 1), Reach(1, 1), Reach(2, 1), Reach(1, 1, True), Reach(4, 2), Reach(5, 1, True),
        Reach(10, 2, True), Reach(16, 4, True)]
REACHES = [*NEAR, Reach(26, 1, True), Reach(64, 16, True), Reach(2**32, 2**32)]

Judge = Callable[[Iterable[Packet]], Iterable[Record]]


@dataclass(eq=False)
class Search:
    """For the reach of one selected procedure."""

    entry: Entry
    reach: int = 0
    tried: list[Distance] = field(default_factory=list)

    def goes_on(self, found: Distance) -> bool:
        """Takes the next reach, or else the least of those that came closest."""
        self.tried.append(found)
        best = min(self.tried)
        goes_on = best != Distance() and len(self.tried) < len(REACHES if best.selected else NEAR)
        self.reach = len(self.tried) if goes_on else self.tried.index(best)
        return goes_on


class Choice(NamedTuple):
    entries: list[Entry]
    frames: list[int]


class Excerpt:
    def __init__(self, capture: Capture, evidence: Evidence, selected: list[Entry], share: float) -> None:
        self.capture, self.evidence = capture, evidence
        self.searches = {entry.number: Search(entry) for entry in selected}
        self.by_subscriber: dict[int, list[Search]] = defaultdict(list)
        for search in sorted(self.searches.values(), key=lambda each: each.entry.first_frame):
            self.by_subscriber[search.entry.subscriber].append(search)
        self.packet = cache(originals_of(capture, self.wanted, share))
        self.choice = Choice([], [])
        self.rounds = 0

    def wanted(self) -> set[int]:
        return self.evidence.with_fragments(set().union(*(self.evidence.subscribers[number].all_frames()
                                                          for number in self.by_subscriber)))

    def time_of(self, frame: int) -> int:
        return self.packet(frame).nanos + self.evidence.shifts.get(frame, 0)

    def start(self) -> int:
        return self.packet(min(self.evidence.subscribers[number].openings[0] for number in self.by_subscriber)).nanos

    def fraction_settled(self) -> float:
        return min(self.rounds / len(REACHES), 1)

    def episodes_of(self, search: Search) -> set[int]:
        entry = search.entry
        return self.evidence.subscribers[entry.subscriber].within(REACHES[search.reach], entry, self.evidence.record(entry))

    def choose(self, searches: Iterable[Search]) -> Choice:
        places = {(search.entry.subscriber, number) for search in searches for number in self.episodes_of(search)}
        episodes = [self.evidence.subscribers[subscriber].episode(number, self.time_of) for subscriber, number in sorted(places)]
        return Choice([entry for episode in episodes for entry in episode.entries],
                      sorted(self.evidence.with_fragments(set().union(*(episode.frames for episode in episodes)))))

    def distances(self, choice: Choice, judged: Iterable[Record], frames_before: int = 0) -> dict[int, Distance]:
        """Of each procedure, by the extract's own records."""
        entries: dict[int, list[Entry]] = defaultdict(list)
        for entry in choice.entries:
            entries[anchor(self.evidence.record(entry))].append(entry)
        found: dict[int, Distance] = {}
        for record in judged:
            place = anchor(record) - frames_before - 1
            for entry in entries.get(choice.frames[place], ()) if 0 <= place < len(choice.frames) else ():
                each = distance(self.evidence.record(entry), record, entry.number in self.searches)
                found[entry.number] = min(found.get(entry.number, each), each)
        return {entry.number: found.get(entry.number)
                or distance(self.evidence.record(entry), None, entry.number in self.searches)
                for entry in choice.entries}

    def distance_around(self, search: Search, distances: dict[int, Distance]) -> Distance:
        """Another selected procedure has a search of its own."""
        frames = self.evidence.subscribers[search.entry.subscriber]
        selected, accused, nameless, others = map(sum, zip(*(
            distances[entry.number] for number in self.episodes_of(search)
            for entry in frames.episode(number, self.time_of).entries
            if entry is search.entry or entry.number not in self.searches)))
        return Distance(selected, accused, nameless, others > 0)

    def with_earlier(self, searches: list[Search]) -> Iterator[Search]:
        """What the extract has of the subscriber just before is what the plugin will hold of it."""
        unsettled = set(searches)
        for number in {search.entry.subscriber for search in searches}:
            own = self.by_subscriber[number]
            yield from (search for search, following in zip(own, [*own[1:], None])
                        if search in unsettled or following in unsettled)

    def with_all_others(self, searches: list[Search]) -> Iterator[Search]:
        return (search for number in {each.entry.subscriber for each in searches} for search in self.by_subscriber[number])

    def settle(self, judge: Judge) -> list[Record]:
        """Gives each procedure the least reach that comes closest. Returns those that still differ."""
        last: tuple[list[int], dict[int, Distance]] = [], {}

        def trial(searches: Iterable[Search]) -> dict[int, Distance]:
            nonlocal last
            choice = self.choose(searches)
            if choice.frames != last[0]:
                self.rounds += 1
                last = choice.frames, self.distances(choice, judge(self.packets(choice)))
            return last[1]

        def search_on(unsettled: list[Search], company: Callable[[list[Search]], Iterable[Search]]) -> None:
            while unsettled:
                distances = trial(company(unsettled))
                unsettled = [search for search in unsettled if search.goes_on(self.distance_around(search, distances))]

        searches = list(self.searches.values())
        search_on(searches, self.with_earlier)
        distances = trial(searches)
        # These were right in their own trial, and are not beside the subscriber's other frames.
        disturbed = [search for search in searches if distances[search.entry.number].selected > min(search.tried).selected]
        for search in disturbed:
            search.tried = [Distance(selected=2)] * search.reach
        search_on(disturbed, self.with_all_others)
        if disturbed:
            distances = distances | trial(self.with_all_others(disturbed))
        self.choice = self.choose(searches)
        return self.differing(distances)

    def differing(self, distances: dict[int, Distance]) -> list[Record]:
        """The selected procedures that the extract tells otherwise."""
        return [self.evidence.record(search.entry) for number, search in self.searches.items() if distances[number].selected]

    def packets(self, choice: Choice, frames_before: int = 0, for_reader: comments.Lines | None = None) -> Iterator[Packet]:
        for_plugin = comments.for_plugin(self.evidence, choice.entries, choice.frames, self.time_of, frames_before > 0)
        return (self.packet(frame).with_comments([*(for_reader or {}).get(frame, ()), *for_plugin.get(frame, ())],
                                                 comments.OF_AN_EXTRACT) for frame in choice.frames)

    def commented(self, frames_before: int) -> Iterator[Packet]:
        numbers = {frame: number for number, frame in enumerate(self.choice.frames, frames_before + 1)}
        selected = (self.evidence.record(search.entry) for search in self.searches.values())
        return self.packets(self.choice, frames_before, comments.for_reader(self.capture, selected, numbers))
