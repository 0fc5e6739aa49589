"""Iu-PS: RANAP (TS 25.413) over SCCP and M3UA, over SUA, and over RUA."""
import struct

from . import gmm
from .capture import padded
from .mobile import Mobile

OPEN, CONFIRM, DATA, RELEASE, REFUSE, CONNECTIONLESS = range(6)
PS_DOMAIN = b"\x80"
FIRST_MISCELLANEOUS, FIRST_EXTENDED = 113, 257  # of the causes
TRANSPORT_CAUSES = range(65, 81)
INTERVENTION, UNSPECIFIED_FAILURE, CS_FALLBACK = 113, 115, 268
UNSUCCESSFUL = 2  # as an outcome
ALGORITHMS_NOT_SUPPORTED, SECURITY_CONFLICT, RADIO_PROCEDURE_FAILED = 12, 13, 14  # the causes of TS 25.413 8.18.3 and 8.18.4


def per_length(value):
    return (bytes([len(value)]) if len(value) < 128 else (0x8000 | len(value)).to_bytes(2, "big")) + value


def container(*fields):
    return len(fields).to_bytes(2, "big") + b"".join(
        key.to_bytes(2, "big") + b"\x40" + per_length(value) for key, value in fields)


def pdu(procedure, *fields, outcome=False, extensions=()):
    """RANAP and RUA share this shape."""
    body = bytes([0x40 * bool(extensions)]) + container(*fields)
    if extensions:  # their count has a lower bound of 1
        body += (len(extensions) - 1).to_bytes(2, "big") + container(*extensions)[2:]
    return bytes([0x20 * outcome, procedure, 0x40]) + per_length(body)


def permanent_identity(imsi):
    return 23, b"\x50" + gmm.bcd(imsi)


def initial_ue_message(cell, message, extensions=()):
    area = b"\0" + bytes(cell)[:5]
    return pdu(19, (3, PS_DOMAIN), (15, area), (55, bytes([cell.rac])), (58, area + b"\0\x09"), (16, per_length(message)),
               (79, bytes(3)), (86, bytes(cell)[:3] + b"\0\1"), extensions=extensions)


def downlink_transfer(message, extensions=()):
    return pdu(20, (16, per_length(message)), (59, b"\0"), extensions=extensions)


# A shared RAN (TS 25.413 9.2.3.35, 9.2.3.36 and 9.2.3.50).
REDIRECT_ATTEMPT = 166, b"\0"
REDIRECTION_COMPLETED = 128, b"\0"
REJECT_CAUSE_VALUES = {11: 0x00, 12: 0x10, 13: 0x20, 15: 0x30, 14: 0x40, "coordination": 0x50, 17: 0x80, 25: 0x81}


def redirection(reject, request, cause, imsi):
    """The SGSN hands its Reject back to the RNC, and quotes the Request."""
    indication = container((16, per_length(request)), (131, bytes([REJECT_CAUSE_VALUES[cause]])), permanent_identity(imsi))
    return downlink_transfer(reject, [(129, indication)])


def reroute_nas_request(initial_message):
    return pdu(49, (288, per_length(initial_message)), (286, b"\x80\0\0"))


def relocation_request(imsi):
    return pdu(3, permanent_identity(imsi), cause(41), (3, PS_DOMAIN), (12, b"\0\0" + bytes(16)), (79, bytes(3)))


def cause(radio_network=None):
    """The Cause IE (TS 25.413 9.2.1.4): a radio, transport, miscellaneous or extended one, or else a normal release."""
    if radio_network and radio_network >= FIRST_EXTENDED:
        return 4, bytes([0x80, 1, radio_network - FIRST_EXTENDED])
    if radio_network in TRANSPORT_CAUSES:
        return 4, bytes([0x10 | radio_network - TRANSPORT_CAUSES.start])
    if radio_network and radio_network >= FIRST_MISCELLANEOUS:
        return 4, bytes([0x40 | radio_network - FIRST_MISCELLANEOUS])
    return 4, b"\x22" if radio_network is None else ((radio_network - 1) << 6).to_bytes(2, "big")


def security_mode_complete():
    """It has chosen UIA1."""
    return pdu(6, (6, b"\0"), outcome=True)


def security_mode_reject(radio_network):
    return pdu(6, cause(radio_network), outcome=UNSUCCESSFUL)


def rnc_identity(cell, rnc=1):
    """What only the RNC sends. With no cell, nothing."""
    return [(86, bytes(cell)[:3] + rnc.to_bytes(2, "big"))] if cell else []


def reset(reason, cell=None, rnc=1):
    return pdu(9, cause(reason), (3, PS_DOMAIN), *rnc_identity(cell, rnc))


def reset_acknowledge(cell=None, rnc=1):
    return pdu(9, (3, PS_DOMAIN), *rnc_identity(cell, rnc), outcome=True)


def overload(steps=1, cell=None, rnc=1):
    return pdu(21, (18, bytes([steps - 1 << 4])), *rnc_identity(cell, rnc))


def unitdata(ranap):
    """A UDT between two RANAP subsystems."""
    return b"\x09\0\3\5\7" + gmm.lv(b"\x42\x8e") * 2 + gmm.lv(ranap)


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
        self.sgsn_code = 200
        self.tags = 1, 1
        self.downlink_ends = None  # if not those of the uplink
        self.relocated = False

    def begin(self, attaching=False):
        if not self.relocated:
            self.references = [reference + 1 for reference in self.references]
            self.opening, self.secured = True, False
        self.relocated = False

    def wrap(self, step, down, ranap):
        own, peer = (reference.to_bytes(3, "little") for reference in self.references[::-1 if down else 1])
        sccp = {
            OPEN: b"\x01" + own + b"\x02\x02\x04" + gmm.lv(b"\x42\x8e") + gmm.tlv(0x0F, ranap) + b"\0",
            CONFIRM: b"\x02" + peer + own + b"\x02\x00",
            DATA: b"\x06" + peer + b"\x00\x01" + gmm.lv(ranap),
            RELEASE: b"\x04" + peer + own + b"\x00\x00",
            REFUSE: b"\x03" + peer + b"\x00\x00",
            CONNECTIONLESS: unitdata(ranap),
        }[step]
        return m3ua(*((self.sgsn_code, 100) if down else (100, self.sgsn_code)), sccp)

    def send(self, step, down, *ranap):
        ends = self.downlink_ends or (self.sgsn, self.rnc) if down else (self.rnc, self.sgsn)
        return self.capture.sctp(*ends, self.port, self.protocol, *(self.wrap(step, down, each) for each in ranap),
                                 tag=self.tags[down])

    def up(self, message):
        if not self.opening:
            return self.send(DATA, False, pdu(20, (16, per_length(message))))
        self.opening = False
        frame = self.send(OPEN, False, initial_ue_message(self.cell, message, [REDIRECT_ATTEMPT] * self.shared))
        if self.confirms:
            self.send(CONFIRM, True, b"")
        return frame

    def down(self, message):
        if self.secures and not self.secured and message[:2] in (b"\x08\x02", b"\x08\x09"):
            self.secure()
        completes = self.shared and message[:2] in (b"\x08\x09", b"\x08\x0b")
        return self.send(DATA, True, downlink_transfer(message, [REDIRECTION_COMPLETED] * completes))

    def hand_back(self, cause, coordination=False):
        frame = self.send(DATA, True, redirection(gmm.reject(cause), self.last_request,
                                                  "coordination" if coordination else cause, self.imsi))
        self.release()
        return frame

    def ask_to_reroute(self):
        frame = self.send(DATA, True, reroute_nas_request(initial_ue_message(self.cell, self.last_request)))
        self.release()
        return frame

    def reroute(self, sgsn):
        self.sgsn_code += sgsn != self.sgsn
        self.sgsn = sgsn
        self.begin()
        return self.up(self.last_request)

    def hand_over(self, cell):
        """A relocation: the SGSN opens the connection on which the next procedure runs."""
        self.begin()
        self.cell, self.opening, self.secured, self.relocated = cell, False, True, True
        self.send(OPEN, True, relocation_request(self.imsi))
        if self.confirms:
            self.send(CONFIRM, False, b"")
        return self.send(DATA, False, pdu(13))

    def secure(self):
        self.secured = True
        return self.send(DATA, True, pdu(6, (12, b"\0\0" + bytes(16)), (75, b"\x40")))

    def complete_security(self):
        return self.send(DATA, False, security_mode_complete())

    def reject_security(self, radio_cause=ALGORITHMS_NOT_SUPPORTED):
        self.secured = False
        return self.send(DATA, False, security_mode_reject(radio_cause))

    def common_id(self):
        return self.send(DATA, True, pdu(15, permanent_identity(self.imsi)))

    def release(self, radio_cause=None):
        """With a cause, the RNC asks for it first."""
        if radio_cause:
            self.send(DATA, False, pdu(11, cause(radio_cause)))
        self.send(DATA, True, pdu(1, cause(radio_cause)))
        return self.send(RELEASE, True, b"")

    def refuse(self):
        return self.send(REFUSE, True, b"")

    def reset(self, reason=UNSPECIFIED_FAILURE, down=False, acknowledged=True):
        """The RNC's Reset, or if `down` the SGSN's, and its acknowledgement. Returns the frame of the Reset."""
        frame = self.send(CONNECTIONLESS, down, reset(reason, None if down else self.cell))
        if acknowledged:
            self.send(CONNECTIONLESS, not down, reset_acknowledge(self.cell if down else None))
        return frame

    def overload(self, steps=1, down=False):
        """The RNC's Overload, or if `down` the SGSN's."""
        return self.send(CONNECTIONLESS, down, overload(steps, None if down else self.cell))

    def abort_association(self, down=False):
        """The RNC's SCTP ABORT, or if `down` the SGSN's."""
        return self.capture.sctp_abort(*(self.rnc, self.sgsn)[::-1 if down else 1], self.port, self.tags[down])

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
            CONNECTIONLESS: (1, parameter(0x115, bytes(4)) + b"\1\2" + address[2:] + address + parameter(0x10B, ranap)),
        }[step]
        return sigtran(7 if step == CONNECTIONLESS else 8, message_type, body)


class Iuh(Iu):
    """RUA (TS 25.468) has no confirmation, and keeps one context for the MS."""

    port, protocol = 29169, 19

    def __init__(self, capture, number=1, **values):
        super().__init__(capture, number, **values)
        self.confirms = False

    def wrap(self, step, down, ranap):
        common = (7, PS_DOMAIN), (3, self.number.to_bytes(3, "big"))
        if step == CONNECTIONLESS:
            return pdu(4, (4, per_length(ranap)))
        if step == RELEASE:
            return pdu(3, *common, (1, b"\0"))
        cause = [(6, b"\x40")] if step == OPEN else []
        return pdu(1 if step == OPEN else 2, *common, *cause, (4, per_length(ranap)))
