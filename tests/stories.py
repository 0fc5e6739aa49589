"""Tests that share one capture, and so the start of one tshark."""
import contextlib
from functools import cached_property

import pytest
from builder import RA2, Capture, Core, Gb, Iu, gmm
from builder.capture import pcap_header, pcap_record

APART = 7200  # seconds, in which the plugin forgets all that concerns an area


class ProbeCapture(Capture):
    """As from several probes: single frames can be snapped, and no SCTP path seems to lose the others' TSNs."""

    def __init__(self):
        super().__init__()
        self.snaps, self.tsns = {}, {}

    def sctp(self, source, target, port, *rest, **values):
        """The paths share a verification tag, so Wireshark would take an equal TSN for a retransmission."""
        self.sctp_sequence = self.tsns.get((source, target, port), len(self.tsns) << 21)
        frame = super().sctp(source, target, port, *rest, **values)
        self.tsns[source, target, port] = self.sctp_sequence
        return frame

    def snap(self, frame, length):
        self.snaps[frame] = length

    def pcap(self):
        return pcap_header(self.link) + b"".join(
            pcap_record(time, data, self.snaps.get(number)) for number, (time, data) in enumerate(self.frames, 1))


class Stories:
    """A story is a test in two halves. It sends its frames, and `yield` gives it the records of its procedures.

    Each has a time of its own, and an MS in RA1 with a BSS and an SGSN of its own. A record also has the `frames` of its
    procedure.
    """

    def __init__(self):
        self.scripts, self.halves, self.spans = {}, {}, {}
        self.judged = None

    def __call__(self, script):
        self.scripts[script, None] = ()
        return lambda tshark: self.finish(tshark, (script, None))

    def each(self, table):
        """One story for each row. `table` maps a name to the arguments after the MS."""
        def register(script):
            @pytest.mark.parametrize("name", table)
            def test(tshark, name):
                self.finish(tshark, (script, name))

            self.scripts.update({(script, name): row for name, row in table.items()})
            return test
        return register

    @cached_property
    def capture(self):
        capture = ProbeCapture()
        for index, ((script, name), row) in enumerate(self.scripts.items(), 1):
            first = capture.idle(APART)
            self.halves[script, name] = script(Gb(capture, index * 10, bss=f"10.1.{index}.1", sgsn=f"10.1.{index}.2"), *row)
            next(self.halves[script, name])
            self.spans[script, name] = range(first, len(capture.frames) + 1)
        capture.idle(APART)
        return capture

    def records(self, tshark):
        if self.judged is None:
            owners = list(enumerate(tshark.column(self.capture, "procedure", ["-2"]), 1))
            self.judged = [{**record, "frames": [frame for frame, owner in owners if owner == str(record["procedure"])]}
                           for record in tshark.records(self.capture)]
        return self.judged

    def finish(self, tshark, key):
        records = [record for record in self.records(tshark) if record["frames"][0] in self.spans[key]]
        with contextlib.suppress(StopIteration):
            self.halves[key].send(records)


def neighbour(ms, offset=1):
    """Another subscriber of the same BSS and SGSN. A story may have nine."""
    return Gb(ms.capture, ms.number + offset, bss=ms.bss[0], sgsn=ms.sgsn[0])


def on_iu(ms):
    return Iu(ms.capture, ms.number, rnc=ms.bss[0], sgsn=ms.sgsn[0])


def arrive(ms, kind=gmm.RA, **values):
    """The Request of an MS that comes from another SGSN's area. Returns its frame, and the Core."""
    ms.signature = ms.number
    return ms.move(RA2).request(kind, **values), Core(ms)


def stay(ms, kind=gmm.RA, **values):
    """The same for an MS that has attached to this SGSN."""
    return ms.attach(kind=3 if kind == gmm.COMBINED else 1).move(RA2).request(kind, **values), Core(ms)


def show_taps(ms, *taps):
    """Another subscriber's update shows which legs of this SGSN the capture holds."""
    other = neighbour(ms)
    _, core = arrive(other, gmm.COMBINED)
    other.identify()
    for tap in taps:
        tap(core)
    other.accept(result=gmm.RESULT_COMBINED)


def give_up(ms):
    """The four retransmissions."""
    return [ms.repeat() for _ in range(4)][-1]


def frames_from(ms, first):
    """Up to the latest."""
    return list(range(first, len(ms.capture.frames) + 1))


def found(record, name, *keys):
    """Those keys of each finding of that name."""
    return [tuple(finding[key] for key in keys) for finding in record["findings"] if finding["name"] == name]


def alarms(record):
    """The names of the Warnings and Errors."""
    return [finding["name"] for finding in record["findings"] if finding["severity"] != "note"]


def party(record):
    return record["root_cause"] and record["root_cause"]["party"]


def blamed(record):
    return record["root_cause"]["party"], record["root_cause"]["basis"]


def legs(record):
    return [leg["leg"] for leg in record["legs"]]
