"""The extract command."""
import gc
import itertools
import json
from argparse import Namespace
from typing import Iterable, Iterator

from .. import CannotRun, selection
from ..files import pcapng
from ..files.captures import Capture
from ..files.pcapng import Packet
from ..outcome import CLEAN, FOUND, complain, counted
from ..progress import meter
from ..records import Record
from ..wireshark.reading import Reader
from . import output
from .evidence import Evidence
from .excerpt import Excerpt

# Parts of the work, for the progress. The rest is the trials'.
READING, FILTERING, COPYING = 0.7, 0.45, 0.1


def excerpts(arguments: Namespace, reader: Reader) -> Iterator[Excerpt]:
    """The filter picks the records, and the evidence is of all procedures."""
    passing = {id(capture): {json.loads(line)["procedure"] for line in lines}
               for capture, lines in reader.each("json", part=FILTERING)} if reader.filter else {}
    reader.filter = None
    for capture, lines in reader.each("evidence", "alerts", part=READING - FILTERING * bool(arguments.filter)):
        with meter.waiting():
            evidence = Evidence(lines)
        selected = [entry for frames in evidence.subscribers.values() for entry in frames.entries
                    if entry.is_chosen and (not arguments.filter or entry.number in passing[id(capture)])]
        if selected:
            try:
                yield Excerpt(capture, evidence, selected, reader.share_of(capture, COPYING))
            except CannotRun as error:
                reader.tell([str(error)])


def judged(reader: Reader, packets: Iterable[Packet]) -> Iterator[Record]:
    capture = Capture([str(reader.tshark.home / "trial.pcapng")])
    with open(capture.name, "wb") as file:
        pcapng.write_packets(file, packets)
    return map(json.loads, reader.tshark.run(capture, reader.options(capture, ["json"], selects=False), []))


def warn(excerpt: Excerpt, records: list[Record], reason: str) -> None:
    for record in records:
        complain(f"{excerpt.capture.name}: procedure {record['procedure']} is judged otherwise in the extract, as {reason}. "
                 "Its comments have the original's verdict")


def joined(reader: Reader, parts: list[Excerpt]) -> Iterable[Packet]:
    """In one file, separate captures keep their subscribers apart, but share what is known of links and areas."""
    unsettled = []
    share = (1 - meter.done) / (len(parts) or 1)
    with meter.waiting():
        for part in parts:
            with meter.step(share, part.fraction_settled):
                unsettled.append(part.settle(lambda trial: judged(reader, trial)))
    starts = list(itertools.accumulate((len(part.choice.frames) for part in parts), initial=0))
    packets: Iterable[Packet] = (packet for part, start in zip(parts, starts) for packet in part.commented(start))
    together = None
    if len(parts) > 1:
        packets = list(packets)
        together = list(judged(reader, packets))
    for part, start, alone in zip(parts, starts, unsettled):
        warn(part, alone, "it rests on frames that are not this subscriber's")
        if together is not None:
            warn(part, [record for record in part.differing(part.distances(part.choice, together, start)) if record not in alone],
                 "it meets another capture's frames there; extract each capture by itself")
    return packets


def extract(arguments: Namespace) -> int:
    selection.require(arguments)
    gc.disable()  # it makes millions of small objects and no cycles
    with Reader(arguments) as reader:
        inputs = [*arguments.files, *(path for capture in reader.captures for path in capture.paths)]
        output.check(arguments.output, inputs, reader.tshark.settings_files, arguments.force)
        reader.keep_streams()
        parts = sorted(excerpts(arguments, reader), key=Excerpt.start)
        packets = joined(reader, parts)
    if not parts:
        complain("no procedure fits the selection, and nothing is written" if not reader.told else "nothing is written")
        return reader.status(FOUND)
    output.write(arguments.output, packets)
    procedures, frames = sum(len(part.searches) for part in parts), sum(len(part.choice.frames) for part in parts)
    others = sum(len(part.choice.entries) for part in parts) - procedures
    complain(f"{arguments.output}: {counted(frames, 'frame')} of {counted(procedures, 'procedure')}"
             + f", and {others} more that they rest on" * (others > 0)
             + ". The frames are not anonymised: they may hold IMSIs, IMEIs, keys and user data")
    return reader.status(CLEAN)
