"""What the two versions of GTP-C share."""
import struct

from .nodes import GATEWAY, NEW_SGSN, OLD_SGSN

PORT = 2123
KEEP = object()
ECHO_REQUEST, ECHO_RESPONSE, VERSION_NOT_SUPPORTED = 1, 2, 3


def message(version, kind, tunnel, sequence, body):
    if version == 1:
        return struct.pack(">BBHIHH", 0x32, kind, len(body) + 4, tunnel, sequence, 0) + body
    return struct.pack(">BBHII", 0x48, kind, len(body) + 8, tunnel, sequence << 8) + body


def recovery(version, restarts):
    return (b"\x0e" if version == 1 else b"\3\0\1\0") + bytes([restarts])


def path_message(version, kind, sequence, restarts=None):
    """An Echo or a Version Not Supported. In version 2 they have no TEID."""
    body = b"" if restarts is None else recovery(version, restarts)
    if version == 1:
        return message(1, kind, 0, sequence, body)
    return struct.pack(">BBHI", 0x40, kind, len(body) + 4, sequence << 8) + body


class GtpLegs:
    new_sgsn = NEW_SGSN, PORT
    s4_sgsn = None  # its address and port towards the gateway, if they differ
    old_sgsn = OLD_SGSN
    relayed_to = None  # the pool member that answers in place of the one that was asked
    gateway_address = GATEWAY

    def to_old(self, outgoing, *fields, relayed=True):
        ends = self.new_sgsn, (relayed and self.relayed_to or self.old_sgsn, PORT)
        return self.gtp(ends, outgoing, *fields)

    def to_gateway(self, outgoing, *fields):
        return self.gtp((self.s4_sgsn or self.new_sgsn, (self.gateway_address, PORT)), outgoing, *fields)

    def gtp(self, ends, outgoing, version, kind, tunnel, body):
        return self.capture.udp(*(ends if outgoing else ends[::-1]), message(version, kind, tunnel, self.sequence, body))

    def next_sequence(self, sequence):
        """To repeat a request, pass `sequence=core.sequence`."""
        self.sequence = (self.sequence + 1) % 65536 if sequence is None else sequence

    def claims(self, identity, rai, signature):
        return identity or self.ms.ptmsi, rai or self.ms.rai, self.ms.signature if signature is KEEP else signature

    def echo(self, restarts=0, peer=None, version=1, answered=True, incoming=False):
        """An Echo to `peer`, by default the old SGSN, or if `incoming` from it. `restarts` is the answerer's counter."""
        ends = (self.new_sgsn, (peer or self.old_sgsn, PORT))[::-1 if incoming else 1]
        sequence = 0x8000 | len(self.capture.frames) % 0x8000
        frame = self.capture.udp(*ends, path_message(version, ECHO_REQUEST, sequence, 0 if version == 2 else None))
        return self.capture.udp(*ends[::-1], path_message(version, ECHO_RESPONSE, sequence, restarts)) if answered else frame

    def version_not_supported(self, version=1, peer=None):
        """The answer of `peer`, by default the old SGSN, to the last request. `version` is the one that it speaks."""
        return self.capture.udp((peer or self.old_sgsn, PORT), self.new_sgsn,
                                path_message(version, VERSION_NOT_SUPPORTED, self.sequence))
