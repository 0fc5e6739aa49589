"""Diameter (RFC 6733) on S6d and S13' (TS 29.272)."""
import socket
import struct
from typing import NamedTuple

from .. import gmm
from ..capture import padded
from .gsm_map import WHITE
from .nodes import HSS, NEW_SGSN, OLD_SGSN, SGSN_NUMBER, msisdn_of, number
from .vectors import Quintuplet

PORT, SCTP_PROTOCOL = 3868, 46
VENDOR, S6D, S13 = 10415, 16777251, 16777252
UPDATE_LOCATION, CANCEL_LOCATION, AUTHENTICATION_INFORMATION, IDENTITY_CHECK = 316, 317, 318, 324
SUCCESS, UNABLE_TO_DELIVER, TOO_BUSY, UNABLE_TO_COMPLY = 2001, 3002, 3004, 5012
# Experimental result codes.
NO_AUTHENTICATION_DATA, USER_UNKNOWN, ROAMING_NOT_ALLOWED, UNKNOWN_SUBSCRIPTION, RAT_NOT_ALLOWED = 4181, 5001, 5004, 5420, 5421
UTRAN, GERAN = 1000, 1001
SGSN_UPDATE, WITHDRAWAL = 1, 2
CAPABILITIES_EXCHANGE, DISCONNECT_PEER, PURGE = 257, 282, 321
REBOOTING, BUSY, NOT_WANTED = range(3)  # as a Disconnect-Cause
NO_UTRAN, NO_GERAN, NO_GAN = 1, 2, 4  # of Access-Restriction-Data
REALM = "epc.mnc001.mcc001.3gppnetwork.org"


def avp(code, value, vendor=b""):
    value = number(value, 4) if isinstance(value, int) else value.encode() if isinstance(value, str) else value
    return padded(struct.pack(">II", code, (0xC0 if vendor else 0x40) << 24 | 8 + len(vendor + value)) + vendor + value)


def tgpp(code, value):
    return avp(code, value, number(VENDOR, 4))


class Session(NamedTuple):
    """One request and its answer. The hosts are first labels."""

    command: int
    identity: int
    client: str
    server: str

    def message(self, flags, origin, body):
        body = (avp(263, f"{self.client}.{REALM};1;{self.identity}") + avp(277, 1) + avp(264, f"{origin}.{REALM}")
                + avp(296, REALM) + body)
        application = S13 if self.command == IDENTITY_CHECK else S6D
        return struct.pack(">5I", 1 << 24 | 20 + len(body), flags << 24 | self.command, application, self.identity,
                           self.identity) + body

    def request(self, imsi, body):
        return self.message(0xC0, self.client, avp(293, f"{self.server}.{REALM}") + avp(283, REALM) + avp(1, imsi) + body)

    def answer(self, body=b"", result=SUCCESS, experimental=None):
        """Only a success has the body. A protocol error sets the E bit."""
        if experimental:
            return self.message(0x40, self.server, avp(297, avp(266, VENDOR) + avp(298, experimental)))
        return self.message(0x40 | 0x20 * (result // 1000 == 3), self.server, avp(268, result) + body * (result == SUCCESS))


def peer_message(command, asks, origin, identity, body):
    body = avp(268, SUCCESS) * (not asks) + avp(264, f"{origin}.{REALM}") + avp(296, REALM) + body
    return struct.pack(">5I", 1 << 24 | 20 + len(body), asks << 31 | command, 0, identity, identity) + body


def disconnect(origin, identity, cause=None):
    """A Disconnect-Peer-Request, or with no cause its answer."""
    return peer_message(DISCONNECT_PEER, cause is not None, origin, identity, gmm.optional(cause, lambda value: avp(273, value)))


def capabilities(asks, origin, host, identity):
    body = avp(257, b"\0\1" + socket.inet_aton(host)) + avp(266, VENDOR) + avp(269, origin) + avp(258, S6D)
    return peer_message(CAPABILITIES_EXCHANGE, asks, origin, identity, body)


def terminal(imeisv):
    return tgpp(1401, tgpp(1402, imeisv[:14]) + tgpp(1403, imeisv[14:]) * (len(imeisv) == 16))


def update_location(rai, rat=GERAN, imeisv=None, sgsn_number=SGSN_NUMBER):
    return (gmm.optional(imeisv, terminal) + tgpp(1032, rat) + tgpp(1405, 0) + tgpp(1407, bytes(rai)[:3])
            + tgpp(1489, sgsn_number[1:]))


def subscription(imsi, restrictions=None):
    restricted = gmm.optional(restrictions, lambda bits: tgpp(1426, bits))
    return tgpp(1406, 1) + tgpp(1400, tgpp(1424, 0) + tgpp(701, gmm.bcd(msisdn_of(imsi))) + restricted)


def authentication_request(rai, count=1, auts=None, rand=gmm.RAND):
    return tgpp(1409, tgpp(1410, count) + gmm.optional(auts, lambda value: tgpp(1411, rand + value))) + tgpp(1407, bytes(rai)[:3])


def vector_avp(vector):
    if isinstance(vector, Quintuplet):
        rand, xres, ck, ik, autn = vector
        return tgpp(1415, b"".join(map(tgpp, (1447, 1448, 1449, 625, 626), (rand, xres, autn, ck, ik))))
    return tgpp(1416, b"".join(map(tgpp, (1447, 1454, 1453), vector)))


def authentication_info(vectors):
    return tgpp(1413, b"".join(map(vector_avp, vectors)))


def cancellation(kind=SGSN_UPDATE):
    return tgpp(1420, kind)


def equipment_status(status):
    return tgpp(1445, status)


class DiameterLegs:
    """Each answer takes `result`, a Result-Code, or `experimental`, an Experimental-Result-Code."""

    s6d_sgsn, s6d_old_sgsn, hss = (NEW_SGSN, 40868), (OLD_SGSN, 40868), (HSS, PORT)
    over_tcp = False
    sessions = None  # by command: the last Session and its ends

    def diameter(self, source, target, message):
        if self.over_tcp:
            return self.capture.tcp(source, target, message)
        return self.capture.sctp(source[0], target[0], (source[1], target[1]), SCTP_PROTOCOL, message)

    def diameter_request(self, command, body, ends=None, hosts=("sgsn", "hss")):
        session, ends = Session(command, len(self.capture.frames) + 1, *hosts), ends or (self.s6d_sgsn, self.hss)
        self.sessions = {**(self.sessions or {}), command: (session, ends)}
        return self.diameter(*ends, session.request(self.imsi, body))

    def diameter_answer(self, command, body=b"", **codes):
        session, ends = self.sessions[command]
        return self.diameter(*ends[::-1], session.answer(body, **codes))

    def ulr(self, imeisv=None):
        rat = UTRAN if self.ms.sends_ptmsi else GERAN
        return self.diameter_request(UPDATE_LOCATION, update_location(self.ms.cell, rat, imeisv))

    def ula(self, restrictions=None, **codes):
        return self.diameter_answer(UPDATE_LOCATION, subscription(self.imsi, restrictions), **codes)

    def s6d_update_location(self, **codes):
        self.ulr()
        return self.ula(**codes)

    def air(self, count=1, auts=None, rand=gmm.RAND):
        return self.diameter_request(AUTHENTICATION_INFORMATION, authentication_request(self.ms.cell, count, auts, rand))

    def aia(self, vectors=(Quintuplet(),), **codes):
        return self.diameter_answer(AUTHENTICATION_INFORMATION, authentication_info(vectors), **codes)

    def s6d_authentication_info(self, vectors=(Quintuplet(),), auts=None, **codes):
        self.air(len(vectors), auts)
        return self.aia(vectors, **codes)

    def clr(self, kind=SGSN_UPDATE, target=None):
        return self.diameter_request(CANCEL_LOCATION, cancellation(kind), (self.hss, target or self.s6d_old_sgsn), ("hss", "old"))

    def cla(self, **codes):
        return self.diameter_answer(CANCEL_LOCATION, **codes)

    def s6d_cancel_location(self, kind=SGSN_UPDATE, target=None, **codes):
        self.clr(kind, target)
        return self.cla(**codes)

    def ecr(self, imei=None):
        return self.diameter_request(IDENTITY_CHECK, terminal(imei or self.ms.imeisv), hosts=("sgsn", "eir"))

    def eca(self, status=WHITE, **codes):
        return self.diameter_answer(IDENTITY_CHECK, equipment_status(status), **codes)

    def s13_check_imei(self, status=WHITE, **codes):
        self.ecr()
        return self.eca(status, **codes)

    def disconnect_peer(self, cause=REBOOTING, by_sgsn=False, answered=True):
        """The HSS's Disconnect-Peer-Request, or the SGSN's, and the answer. Returns the frame of the request."""
        order, identity = -1 if by_sgsn else 1, len(self.capture.frames) + 1
        ends, hosts = (self.hss, self.s6d_sgsn)[::order], ("hss", "sgsn")[::order]
        frame = self.diameter(*ends, disconnect(hosts[0], identity, cause))
        if answered:
            self.diameter(*ends[::-1], disconnect(hosts[1], identity))
        return frame

    def abort_diameter(self):
        """The HSS's SCTP ABORT."""
        return self.capture.sctp_abort(self.hss[0], self.s6d_sgsn[0], (self.hss[1], self.s6d_sgsn[1]))
