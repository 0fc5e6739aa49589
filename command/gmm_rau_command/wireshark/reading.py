"""Runs the plugin's reports over the user's captures, on all cores."""
import io
import itertools
import os
import struct
import tempfile
from argparse import Namespace
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cached_property
from typing import IO, TYPE_CHECKING, Iterable, Iterator

from .. import CannotRun, interrupts, system
from ..files import formats, grouping
from ..files.captures import STANDARD_INPUT, Capture
from ..outcome import COULD_NOT_RUN, INTERRUPTED, complain, printable
from ..progress import meter
from ..selection import Selection
from . import batches, preferences
from .inflow import Inflow
from .tshark import Tshark

if TYPE_CHECKING:
    from ..merge.merging import Merged

# Where two taps' clocks differ, TCP's analysis takes Diameter and GSUP for retransmissions. The times cost memory.
SETTINGS = ["gmm_rau.skip_user_data:TRUE", "tcp.analyze_sequence_numbers:FALSE", "tcp.calculate_timestamps:FALSE",
            "udp.calculate_timestamps:FALSE"]
WITHOUT_FILTER = ["gmm_rau.skip_gb:TRUE", "gmm_rau.skip_lower_layers:TRUE"]
EMPTY_PCAP = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)


class Reader(ExitStack):
    def __init__(self, arguments: Namespace, tshark: Tshark | None = None) -> None:
        """A second Reader takes the first one's `tshark`."""
        super().__init__()
        self.filter: str | None = arguments.filter
        self.decode_as = [part for rule in arguments.decode_as for part in ("-d", rule)]
        self.told: set[str] = set()
        settings = [*SETTINGS, *WITHOUT_FILTER * (not self.filter), *preferences.chosen_in(arguments)]
        self.tshark = tshark or Tshark(settings, arguments.profile)
        if STANDARD_INPUT in arguments.files:
            self.enter_context(interrupts.ending_the_input())
        faults: list[str] = []
        meter.start(printable(Capture(arguments.files).name))
        self.captures = grouping.group(arguments.files, faults)
        self.work = 1 - meter.done
        self.tell(faults)
        if arguments.offset and not arguments.merge:
            raise CannotRun("--offset needs --merge")
        self.unaligned: "Merged | None" = None
        self.selection = Selection(arguments, self.captures)
        if arguments.merge and len(self.captures) > 1:
            from ..merge.merging import Merged
            self.keep_streams()
            self.unaligned = Merged(self.captures, dict(arguments.offset))
            self.captures = [self.unaligned]
        grouping.mention_overlap(self.captures)

    def keep_streams(self) -> None:
        """In files, so that they can be read again."""
        for number, capture in enumerate(self.captures):
            path = capture.paths[0]
            if formats.is_stream(path) and not capture.is_merged:
                capture.copies[path] = str(self.tshark.home / f"stream{number}")
                source: int | str = os.dup(0) if path == STANDARD_INPUT else path
                with open(source, "rb") as stream, open(capture.copies[path], "wb") as copy:
                    Inflow(stream.fileno()).pump(copy)

    def tell(self, faults: list[str]) -> None:
        """Once each, though a file may be read twice."""
        for fault in faults:
            if fault not in self.told:
                complain(fault)
            self.told.add(fault)

    def status(self, found: int) -> int:
        return COULD_NOT_RUN if self.told else INTERRUPTED if interrupts.happened else found

    def options(self, capture: Capture, forms: Iterable[str], selects: bool = True) -> list[str]:
        """A filter needs two passes, to see on each frame what only later frames show."""
        selection = f",{self.filter}" if self.filter else ""
        gaps = ",".join(f"{first:.6f}-{last:.6f}" for first, last in capture.gaps)
        return ["-q", *self.decode_as, *["-2"] * bool(self.filter), *["-o", f"gmm_rau.gaps:{gaps}"] * bool(gaps),
                *(self.selection.options(capture) if selects else []), *(f"-zgmm_rau,{form}{selection}" for form in forms)]

    def run_into_file(self, capture: Capture, forms: Iterable[str], share: float) -> tuple[IO[str], list[str]]:
        faults: list[str] = []
        output = tempfile.TemporaryFile("w+", encoding="utf-8")
        output.writelines(self.tshark.run(capture, self.options(capture, forms), faults, share))
        output.seek(0)
        return output, faults

    def run_batch(self, captures: list[Capture], forms: Iterable[str], part: float) -> list[tuple[IO[str], list[str]]]:
        share = sum(self.share_of(capture, part) for capture in captures)
        if len(captures) > 1:
            if outputs := batches.run(self.tshark, captures, self.options(captures[0], forms), share):
                return [(io.StringIO("".join(lines)), []) for lines in outputs]
            meter.take_back(share)
        return [self.run_into_file(capture, forms, self.share_of(capture, part)) for capture in captures]

    def run_and_align(self, capture: "Merged", forms: Iterable[str], share: float) -> IO[str] | None:
        """The lines of those reports, unless the run shows that the files must be merged otherwise."""
        from ..merge.alignment import LANDMARK, STEP
        remarks: list[str] = []
        faults: list[str] = []
        landmarks: list[str] = []
        output = self.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8"))
        self.tshark.mention = remarks.append
        for line in self.tshark.run(capture, [*self.options(capture, forms), "-zgmm_rau,landmarks"], faults, share):
            (landmarks.append if line.startswith((LANDMARK, STEP)) else output.write)(line)
        self.tshark.mention = complain
        if capture.align(landmarks) and not interrupts.happened:
            remarks = [line for probe in capture.probes if probe.is_astray for line in probe.corrections()]
            output.close()
            faults.clear()
        for remark in remarks:
            complain(remark)
        self.tell(faults)
        return None if output.closed else output

    def share_of(self, capture: Capture, part: float) -> float:
        """In the progress, of that part of the work on one capture."""
        return part * self.work * capture.size / (self.size or 1)

    @cached_property
    def size(self) -> int:
        return sum(capture.size for capture in self.captures)

    def each(self, *forms: str, part: float = 1) -> Iterator[tuple[Capture, Iterable[str]]]:
        """Each capture in its order, with the lines of those reports. `part` is how much of the command's work this is."""
        if merged := self.unaligned:
            self.unaligned = None
            with meter.waiting():
                lines_so_far = self.run_and_align(merged, forms, self.share_of(merged, part))
            if lines_so_far:
                lines_so_far.seek(0)
                yield merged, lines_so_far
                return
            meter.take_back(self.share_of(merged, part))
        if len(self.captures) == 1:
            faults: list[str] = []
            capture, = self.captures
            lines = self.tshark.run(capture, self.options(capture, forms), faults, self.share_of(capture, part))
            with meter.waiting():
                first = list(itertools.islice(lines, 1))
            yield capture, itertools.chain(first, lines)
            self.tell(faults)
            return
        pool = ThreadPoolExecutor(system.cores())
        self.callback(pool.shutdown, wait=False, cancel_futures=True)
        jobs = ((batch, pool.submit(self.run_batch, batch, forms, part))
                for batch in batches.grouped(self.captures, lambda capture: self.options(capture, forms)))
        ahead = deque(itertools.islice(jobs, 4 * system.cores()))
        done: dict[int, tuple[IO[str], list[str]]] = {}
        for capture in self.captures:
            if id(capture) not in done:
                batch, job = ahead.popleft()
                with meter.waiting():
                    done.update(zip(map(id, batch), job.result()))
                ahead.extend(itertools.islice(jobs, 1))
            output, faults = done.pop(id(capture))
            with output:
                yield capture, output
            self.tell(faults)

    def add_up(self, form: str, tallies: list[str]) -> list[str]:
        """Has the plugin report on the tallies of several runs."""
        empty, listed = self.tshark.home / "empty.pcap", self.tshark.home / "tallies"
        empty.write_bytes(EMPTY_PCAP)
        listed.write_bytes("".join(tallies).encode())
        listed.chmod(0o644)
        faults: list[str] = []
        lines = list(self.tshark.run(Capture([str(empty)]), ["-q", f"-zgmm_rau,{form},{listed}"], faults))
        self.tell(faults)
        return lines
