"""Iu-PS: RANAP (TS 25.413) over SCCP and M3UA, over SUA, and over RUA."""
import struct

from . import gmm
from .capture import padded
from .mobile import Mobile

OPEN, CONFIRM, DATA, RELEASE, REFUSE = range(5)
PS_DOMAIN = b"\x80"


def per_length(value):
    return (bytes([len(value)]) if len(value) < 128 else (0x8000 | len(value)).to_bytes(2, "big")) + value


def container(*fields):
    return len(fields).to_bytes(2, "big") + b"".join(
        key.to_bytes(2, "big") + b"\x40" + per_length(value) for key, value in fields)


def pdu(procedure, *fields, outcome=False):
    """RANAP and RUA share this shape."""
    return bytes([0x20 * outcome, procedure, 0x40]) + per_length(b"\0" + container(*fields))


def cause(radio_network=None):
    """The Cause IE (TS 25.413 9.2.1.4): one of the radio network's, or else a normal release."""
    return 4, b"\x22" if radio_network is None else ((radio_network - 1) << 6).to_bytes(2, "big")


def rab_list(key, items):
    return bytes([len(items) - 1]) + b"".join(container((key, item)) for item in items)


def parameter(tag, value):
    return padded(struct.pack(">HH", tag, 4 + len(value)) + value)


def sigtran(kind, message_type, body):
    return struct.pack(">BBBBI", 1, 0, kind, message_type, 8 + len(body)) + body


def m3ua(source, target, sccp):
    return sigtran(1, 1, parameter(0x210, struct.pack(">IIBBBB", source, target, 3, 2, 0, 0) + sccp))


class Iu(Mobile):
    """Each procedure opens a connection, and the network secures it before an Accept."""

    sends_ptmsi = True
    port, protocol = 2905, 3

    def __init__(self, capture, number=1, rnc="198.51.100.1", sgsn="198.51.100.2", **values):
        super().__init__(capture, number, **values)
        self.rnc, self.sgsn = rnc, sgsn
        self.references = [number << 8, 0x800000 | number << 8]
        self.opening = self.secured = False
        self.confirms = self.secures = True

    def begin(self, attaching=False):
        self.references = [reference + 1 for reference in self.references]
        self.opening, self.secured = True, False

    def wrap(self, step, down, ranap):
        own, peer = (reference.to_bytes(3, "little") for reference in self.references[::-1 if down else 1])
        sccp = {
            OPEN: b"\x01" + own + b"\x02\x02\x04" + gmm.lv(b"\x42\x8e") + gmm.tlv(0x0F, ranap) + b"\0",
            CONFIRM: b"\x02" + peer + own + b"\x02\x00",
            DATA: b"\x06" + peer + b"\x00\x01" + gmm.lv(ranap),
            RELEASE: b"\x04" + peer + own + b"\x00\x00",
            REFUSE: b"\x03" + peer + b"\x00\x00",
        }[step]
        return m3ua(*((200, 100) if down else (100, 200)), sccp)

    def send(self, step, down, *ranap):
        ends = (self.sgsn, self.rnc) if down else (self.rnc, self.sgsn)
        return self.capture.sctp(*ends, self.port, self.protocol, *(self.wrap(step, down, each) for each in ranap))

    def up(self, message):
        if not self.opening:
            return self.send(DATA, False, pdu(20, (16, per_length(message))))
        self.opening = False
        area = b"\0" + bytes(self.cell)[:5]
        frame = self.send(OPEN, False, pdu(19, (3, PS_DOMAIN), (15, area), (55, bytes([self.cell.rac])),
                                           (58, area + b"\0\x09"), (16, per_length(message)), (79, bytes(3)),
                                           (86, bytes(self.cell)[:3] + b"\0\1")))
        if self.confirms:
            self.send(CONFIRM, True, b"")
        return frame

    @staticmethod
    def downlink_transfer(message):
        return pdu(20, (16, per_length(message)), (59, b"\0"))

    def down(self, message):
        if self.secures and not self.secured and message[:2] in (b"\x08\x02", b"\x08\x09"):
            self.secure()
        return self.send(DATA, True, self.downlink_transfer(message))

    def secure(self):
        self.secured = True
        return self.send(DATA, True, pdu(6, (12, b"\0\0" + bytes(16)), (75, b"\x40")))

    def common_id(self):
        return self.send(DATA, True, pdu(15, (23, b"\x50" + gmm.bcd(self.imsi))))

    def release(self, radio_cause=None):
        """With a cause, the RNC asks for it first."""
        if radio_cause:
            self.send(DATA, False, pdu(11, cause(radio_cause)))
        self.send(DATA, True, pdu(1, cause(radio_cause)))
        return self.send(RELEASE, True, b"")

    def refuse(self):
        return self.send(REFUSE, True, b"")

    def transfer_srns_contexts(self, contexts):
        """`contexts` maps an NSAPI to its downlink and uplink PDCP numbers."""
        self.send(DATA, True, pdu(5, (29, rab_list(27, [(nsapi << 6).to_bytes(2, "big") for nsapi in contexts]))))
        items = [struct.pack(">HHH", 0b000110 << 10 | nsapi << 2, *numbers) for nsapi, numbers in contexts.items()]
        self.send(DATA, False, pdu(5, (25, rab_list(24, items)), outcome=True))
        return self.send(DATA, True, pdu(23))


class Sua(Iu):
    """RFC 3868"""

    port, protocol = 14001, 4

    def wrap(self, step, down, ranap):
        own, peer = (reference.to_bytes(4, "big") for reference in self.references[::-1 if down else 1])
        address = parameter(0x103, b"\0\2\0\1" + parameter(0x8003, b"\0\0\0\x8e"))
        message_type, body = {
            OPEN: (1, parameter(0x115, b"\0\0\0\2") + parameter(0x104, own) + address + parameter(0x10B, ranap)),
            CONFIRM: (2, parameter(0x115, b"\0\0\0\2") + parameter(0x105, peer) + parameter(0x104, own)),
            DATA: (8, parameter(0x105, peer) + parameter(0x10B, ranap)),
            REFUSE: (3, parameter(0x105, peer)),
            RELEASE: (4, parameter(0x105, peer) + parameter(0x104, own)),
        }[step]
        return sigtran(8, message_type, body)


class Iuh(Iu):
    """RUA (TS 25.468) has no confirmation, and keeps one context for the MS."""

    port, protocol = 29169, 19

    def __init__(self, capture, number=1, **values):
        super().__init__(capture, number, **values)
        self.confirms = False

    def wrap(self, step, down, ranap):
        common = (7, PS_DOMAIN), (3, self.number.to_bytes(3, "big"))
        if step == RELEASE:
            return pdu(3, *common, (1, b"\0"))
        cause = [(6, b"\x40")] if step == OPEN else []
        return pdu(1 if step == OPEN else 2, *common, *cause, (4, per_length(ranap)))
