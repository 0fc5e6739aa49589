"""Vendors' traces: TS 32.423 XML, Catapult DCT2000 and Tektronix K12, as Wireshark's readers expect them."""
import struct

from .capture import START
from .iu import Iu
from .mobile import Mobile


class BareRanap(Iu):
    """Each frame is its context's name, whether it goes down, and a RANAP PDU with nothing below it."""

    def send(self, step, down, *ranap):
        return [self.capture.add((self, down, each)) for each in ranap if each][-1] if any(ranap) else None


class BareNas(Mobile):
    def up(self, message):
        return self.capture.add((self, False, message))

    def down(self, message):
        return self.capture.add((self, True, message))


def xml(capture, name_ue=lambda ms: f'<ue idType="IMSI" idValue="{ms.imsi}"/>', addresses=True):
    """A recording session for each message."""
    def session(time, ms, down, pdu):
        ends = [f"Address={host},Port=2905" * addresses for host in (ms.rnc, ms.sgsn)][::-1 if down else 1]
        return (f'<traceRecSession traceSessionRef="7" traceRecSessionRef="{ms.number}">{name_ue(ms)}\n'
                f'<msg function="Iu" name="message" changeTime="{time:.3f}" vendorSpecific="false">\n'
                f'<initiator type="node">{ends[0]}</initiator><target type="node">{ends[1]}</target>\n'
                f'<rawMsg protocol="ranap" version="1">{pdu.hex()}</rawMsg></msg></traceRecSession>\n')

    return ('<?xml version="1.0" encoding="UTF-8"?>\n<traceCollecFile>\n<fileHeader fileFormatVersion="32.423 V8.1.0">\n'
            '<traceCollec beginTime="2026-01-01T00:00:00+00:00"/></fileHeader>\n'
            + "".join(session(time, *frame) for time, frame in capture.frames) + "</traceCollecFile>\n").encode()


def dct2000(capture, protocol):
    """A context for each MS."""
    return ("Session Transcript (format 3.1)\nJanuary 1, 2026     00:00:00.0000\n" + "".join(
        f"ue_{ms.number}.1/{protocol}/1/// {'sr'[down]} tm {time:.4f} l ${pdu.hex()}\n"
        for time, (ms, down, pdu) in capture.frames)).encode()


def k12(capture, stack):
    """A port for each MS. It must fit the file's first 8 KB."""
    def record(kind, length, port, rest):
        rest += bytes(-len(rest) % 4)
        return struct.pack(">IIII", 16 + len(rest), kind, length, port) + rest

    since_1990 = START - 631_152_000
    name, stack = b"port\0", stack.encode() + b"\0"
    records = [record(0x70041, 0, port, bytes(16) + struct.pack(">HH", len(name), len(stack)) + name + stack)
               for port in {ms.number for _, (ms, _, _) in capture.frames}]
    records += [record(0x10020, len(pdu), ms.number, bytes(8) + struct.pack(">Q", round((since_1990 + time) * 2e6)) + pdu)
                for time, (ms, _, pdu) in capture.frames]
    body = b"".join(records) + b"\xff\xff"
    head = bytes.fromhex("0000020012050010") + struct.pack(">II", 528 + len(body), len(records))
    return head.ljust(528, b"\0") + body
