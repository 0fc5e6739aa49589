"""The watch command."""
import json
import sys
import threading
from argparse import Namespace
from typing import IO, Any

from .. import CannotRun, interrupts, system
from ..files.captures import STANDARD_INPUT, Capture
from ..outcome import CLEAN, COULD_NOT_RUN, complain, printable
from ..report.records import json_writer
from ..records import cause_text, with_name
from ..times import Zone
from ..wireshark import preferences
from ..wireshark.feed import Feed
from ..wireshark.inflow import Inflow
from ..wireshark.messages import explain
from ..wireshark.reading import SETTINGS, WITHOUT_FILTER
from ..wireshark.tshark import Tshark
from .intervals import Intervals
from .ticks import Ticker

# Wireshark's own dissectors forget what they have seen after so many frames. The plugin does not.
FRAMES_FOR_A_SESSION = 50_000
TOTALS, INCIDENT = "totals ", "incident "


def announce(capture: Capture) -> None:
    print(f"Watching {printable(capture.name)}. Ctrl-C prints the summary.", file=sys.stderr)


class PipeFeed(Feed):
    def open(self) -> IO[bytes]:
        if system.is_terminal(2):
            announce(self.capture)
        return self.piped(lambda pipe: Inflow(sys.stdin.fileno()).pump(pipe, Ticker()))


class InterfaceFeed(Feed):
    def __init__(self, capture: Capture, faults: list[str], capture_filter: str | None) -> None:
        self.options = ["-i", capture.paths[0], *["-f", capture_filter or ""] * bool(capture_filter)]
        super().__init__(capture, faults)

    def open(self) -> IO[bytes]:
        errors = self.enter_context(system.file_for_errors())
        dumpcap = self.enter_context(system.child(["dumpcap", "-q", *self.options, "-w", "-"], stdin=None, stderr=errors))
        self.callback(dumpcap.terminate)
        assert dumpcap.stdout
        source = Inflow(dumpcap.stdout.fileno())

        def failure() -> str:
            status = dumpcap.wait()
            errors.seek(0)
            reason = errors.read().rpartition("dumpcap: ")[2].strip().splitlines()
            return explain(self.capture.name, reason[0] if reason else f"dumpcap ended with status {status}")

        # dumpcap writes its header once it captures.
        if not source.begins() and not interrupts.happened:
            raise CannotRun(failure())
        announce(self.capture)

        def capture(pipe: IO[bytes]) -> None:
            source.pump(pipe, Ticker(), dumpcap.terminate)
            if not interrupts.happened and dumpcap.wait():
                self.faults.append(failure())

        return self.piped(capture)


def describe(record: dict[str, Any], zone: Zone) -> list[str]:
    """A line for a failure, and one for each violation. None for a sound update."""
    who = f"IMSI {record['imsi']}" if record["imsi"] else f"subscriber {record['subscriber']}"
    area = with_name(record["cell_rai"] or record["rai"], record["area_name"])
    start = f"{zone.shown(record['start'])[:19]}  {who}{f' in {area}' * bool(area)}"
    cause, lines = record["root_cause"], []
    if cause:
        number = f" #{record['cause']}" * (record["cause"] is not None)
        frame = record["response_frame"] or cause["frames"][-1]
        lines.append(f"{start}: {record['outcome']}{number}: {cause_text(cause)} (frame {frame})")
    return lines + [f"{start}: {finding['severity']}: {finding['name']}: {finding['text']} (frame {finding['frame']})"
                    for finding in record["findings"] if finding["severity"] != "note" and finding["name"] != record["outcome"]]


def describe_incident(incident: dict[str, Any]) -> str:
    return f"Incident {incident['news']}: {incident['party']}, {incident['times']}: {incident['text']}"


def watch(arguments: Namespace) -> int:
    if bool(arguments.interface) == bool(arguments.source):
        raise CannotRun("watch needs either -i INTERFACE, or - for standard input")
    capture = Capture([arguments.interface or STANDARD_INPUT])
    settings = [*SETTINGS, *WITHOUT_FILTER, *preferences.chosen_in(arguments), "gmm_rau.stream:TRUE"]
    options = ["-q", "-M", str(FRAMES_FOR_A_SESSION), *(part for rule in arguments.decode_as for part in ("-d", rule)),
               "-zgmm_rau,live", "-zgmm_rau,json"]
    faults: list[str] = []
    summary: list[str] = []
    with_sources = json_writer(capture)

    for_people, one_at_a_time = sys.stderr if arguments.json else sys.stdout, threading.Lock()

    def say(text: str) -> None:
        with one_at_a_time:
            print(text, file=for_people, flush=True)

    def make_feed(source: Capture, found: list[str]) -> Feed:
        return InterfaceFeed(source, found, arguments.capture_filter) if arguments.interface else PipeFeed(source, found)

    tshark = Tshark(settings, arguments.profile, runs_long=True)
    with interrupts.ending_the_input(), Intervals(arguments, say) as intervals:
        for line in tshark.run(capture, options, faults, make_feed=make_feed):
            if line.startswith(TOTALS):
                intervals.line = line.removeprefix(TOTALS)
            elif line.startswith(INCIDENT):
                say(describe_incident(json.loads(line.removeprefix(INCIDENT))))
            elif not line.startswith("{"):
                summary.append(line)
            elif arguments.json:
                print(with_sources(line), end="", flush=True)
            elif '"findings":[]' not in line:
                for text in describe(json.loads(line), arguments.tz):
                    say(text)
    if summary and (capture.frames_read or not faults):
        print("\n" * (not arguments.json) + "".join(summary), end="", file=for_people)
    for fault in faults[:1] if arguments.interface else faults:  # tshark only misses what dumpcap has not sent
        complain(fault)
    return COULD_NOT_RUN if faults else CLEAN
