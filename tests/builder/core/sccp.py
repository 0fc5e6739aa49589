"""Connectionless SCCP (Q.713) over M3UA."""
import struct

from .. import gmm
from ..iu import m3ua, parameter, sigtran
from .nodes import HLR, SGSN, STP, Node

UDT, UDTS, XUDT, XUDTS = 0x09, 0x0A, 0x11, 0x12
RETURN_ON_ERROR = 0x80
HOPS = 15
UDT_LIMIT, SEGMENT = 255, 200
NO_TRANSLATION, SUBSYSTEM_FAILURE = 1, 3
DUNA, DAVA, SCON = 1, 2, 4
MANAGEMENT, SSA, SSP = 1, 1, 2  # the subsystem, and its messages


def address(node):
    """3.4. A title has translation type 0, and is an international E.164 number."""
    if not node.title:
        return gmm.lv(bytes([0x42, node.ssn]))
    odd = len(node.title) % 2
    return gmm.lv(bytes([0x12, node.ssn, 0, 0x12 - odd, 4]) + gmm.bcd(node.title + "0" * odd))


def message(kind, code, source, target, data, optional=b""):
    """`code` is the protocol class, or the return cause."""
    called, calling, data = address(target), address(source), gmm.lv(data)
    if kind in (UDT, UDTS):
        return bytes([kind, code, 3, 2 + len(called), 1 + len(called + calling)]) + called + calling + data
    pointers = 4, 3 + len(called), 2 + len(called + calling), (1 + len(called + calling + data)) * bool(optional)
    return bytes([kind, code, HOPS, *pointers]) + called + calling + data + optional + b"\0" * bool(optional)


def unitdata(source, target, data, reference=0, extended=False):
    """One message, or the segments (3.17) of data that is too long for one."""
    handling = RETURN_ON_ERROR * bool(target.title)
    if len(data) <= UDT_LIMIT:
        return [message(XUDT if extended else UDT, handling, source, target, data)]
    parts = [data[start:start + SEGMENT] for start in range(0, len(data), SEGMENT)]
    return [message(XUDT, handling | 1, source, target, part,
                    gmm.tlv(0x10, struct.pack("<I", reference % 2**24 << 8 | 0x80 * (index == 0) | len(parts) - 1 - index)))
            for index, part in enumerate(parts)]


def returned(source, target, data, cause, extended=False):
    """What `source` sent to `target`, on its way back."""
    return message(XUDTS if extended else UDTS, cause, target, source, data)


def destination_state(kind, code, level=None):
    """M3UA's DUNA, DAVA or SCON for one point code."""
    congestion = gmm.optional(level, lambda value: parameter(0x205, value.to_bytes(4, "big")))
    return sigtran(2, kind, parameter(0x12, code.to_bytes(4, "big")) + congestion)


def subsystem_state(kind, node):
    """An SSA or an SSP."""
    return message(UDT, 0, Node(0, MANAGEMENT), Node(0, MANAGEMENT), struct.pack("<BBHB", kind, node.ssn, node.code, 0))


class SccpLegs:
    hops = None  # maps a Node to the STP that stands for it on the tapped link. It may change within a dialogue
    m3ua_ports = 2905, 2905  # that of the lower point code first
    extended = False  # XUDT in place of UDT
    last_unitdata = None

    def association(self, source, target):
        return source.host, target.host, self.m3ua_ports[::1 if source.code < target.code else -1]

    def sccp(self, source, target, sccp):
        source, target = ((self.hops or {}).get(node, node) for node in (source, target))
        return self.capture.sctp(*self.association(source, target), 3, m3ua(source.code, target.code, sccp))

    def route(self, node, stp):
        """From now on, what `node` sends and gets has this STP's address and point code. SCCP's addresses stay."""
        self.hops = {**(self.hops or {}), node: stp}
        return self

    def destination_state(self, kind=DUNA, node=HLR, by=STP, to=SGSN, level=None):
        """An STP's DUNA, DAVA or SCON about the node's point code. `level` is that of the congestion."""
        return self.capture.sctp(*self.association(by, to), 3, destination_state(kind, node.code, level))

    def subsystem_state(self, kind=SSP, node=HLR, by=None, to=SGSN):
        """An SSP or SSA about the node's subsystem, by default from the node itself."""
        return self.sccp(by or node, to, subsystem_state(kind, node))

    def abort_association(self, by=HLR, to=SGSN):
        """An SCTP ABORT under M3UA."""
        return self.capture.sctp_abort(*self.association(by, to))

    def unitdata(self, source, target, data):
        self.last_unitdata = source, target, data
        segments = unitdata(source, target, data, len(self.capture.frames), self.extended)
        return [self.sccp(source, target, segment) for segment in segments][-1]

    def return_unitdata(self, cause=NO_TRANSLATION, extended=None, by=None):
        """The last message comes back in a UDTS or XUDTS. `by` is the Node of an STP."""
        source, target, data = self.last_unitdata
        extended = self.extended if extended is None else extended
        return self.sccp(by or target, source, returned(source, target, data, cause, extended))
