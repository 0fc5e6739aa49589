"""The decode command."""
import re
import sys
from argparse import Namespace
from typing import Iterable, Iterator

from .. import CannotRun, pseudonyms
from ..files.captures import Capture
from ..outcome import COULD_NOT_RUN, complain, counted, printable, status_of
from ..wireshark import preferences
from ..wireshark.tshark import Tshark
from . import headers, pasted, pdus, wrapping
from .framing import Framings
from .wrapping import Reading

FINDING = re.compile(r"(\d+): (note|warning|error): (.*)")
NAS_TREES = ("GPRS Routing Area Update, ", "GSM A-I/F DTAP")
WHOLES = {pdus.IP: "a whole packet", pdus.RANAP: "a RANAP PDU"}
CIPHERED_TREE = "[GPRS Routing Area Update, Ciphered"


class Decoded:
    """Prints tshark's output in terms of the user's text, and keeps what it showed."""

    def __init__(self, lines: Iterable[str], messages: list[Reading]) -> None:
        self.severities: set[str] = set()
        self.with_nas: set[int] = set()
        self.ciphered = {number for number, message in enumerate(messages) if message.pdu.ciphered}
        number = 0
        for line in lines:
            frame, finding = re.match(r"Frame (\d+):", line), FINDING.match(line)
            if frame:
                number = int(frame[1]) - 1
                octets = "(the octets are left out)" if pseudonyms.key else messages[number].pdu.octets.hex()
                print(f"{printable(str(messages[number].place))} (frame {frame[1]}): {octets}")
            elif finding:
                self.severities.add(finding[2])
                print(f"{printable(str(messages[int(finding[1]) - 1].place))}: {finding[2]}: {finding[3]}")
            elif not line.startswith("EXPORTED_PDU"):
                sys.stdout.write(pseudonyms.in_tree(line))
            if line.startswith(NAS_TREES):
                self.with_nas.add(number)
            elif line.startswith(CIPHERED_TREE):
                self.ciphered.add(number)

    def faults(self, messages: list[Reading]) -> Iterator[str]:
        for number in sorted(self.ciphered - self.with_nas):
            yield f"{messages[number].place}: a ciphered LLC frame that no known key opens; give its key with --keys"
        if not self.with_nas and not self.ciphered and all(message.pdu.dissector in WHOLES for message in messages):
            yield f"{messages[0].place}: {WHOLES[messages[0].pdu.dissector]}, in which Wireshark finds no GMM message"


def oddities(messages: list[Reading]) -> Iterator[str]:
    for message in messages:
        stated, length = message.pieces[0].stated_length, message.pdu.skipped + len(message.pdu.octets)
        if message.pdu.skipped:
            yield f"{message.place}: skipped a header of {counted(message.pdu.skipped, 'octet')} before the message"
        if stated > length and stated != 2 * length:  # some count the digits
            yield f"{message.place}: the log gives a length of {stated} and has {length} octets, so it may have cut them"


def decode(arguments: Namespace) -> int:
    faults: list[str] = []
    pieces = pasted.from_arguments(arguments.messages, faults)
    if not pieces and not faults:
        raise CannotRun("no message was given")
    severities: set[str] = set()
    remarks: list[str] = []
    if pieces:
        # Pasted messages have no times.
        settings = ["gmm_rau.judge_timers:FALSE", "gmm_rau.duplicate_window:0", *preferences.chosen_in(arguments)]
        tshark = Tshark(settings, arguments.profile)
        framings = Framings(tshark)
        readings, remarks = wrapping.unwrap(pieces, framings)
        readings = headers.skip(readings, framings)
        faults += [f"{reading.place}: {reading.pdu.fault}" for reading in readings if reading.pdu.fault]
        messages = [reading for reading in readings if not reading.pdu.fault]
        if messages:
            path = tshark.home / "pasted.pcap"
            path.write_bytes(pdus.as_pcap([message.pdu for message in messages]))
            options = ["-O", "gmm_rau,gsm_a.dtap,rrc,lte_rrc", "-z", "gmm_rau,findings"]
            decoded = Decoded(tshark.run(Capture([str(path)]), options, faults), messages)
            faults += decoded.faults(messages)
            remarks += oddities(messages)
            severities = decoded.severities
    for text in [*faults, *remarks]:
        complain(text)
    return COULD_NOT_RUN if faults else status_of(severities, arguments)
