"""GTPv1-C on Gn (TS 29.060)."""
import socket
import struct

from .. import gmm
from .gtp import KEEP, PORT, GtpLegs, message
from .nodes import number
from .vectors import are_quintuplets

UPDATE_REQUEST, UPDATE_RESPONSE, CONTEXT_REQUEST, CONTEXT_RESPONSE, CONTEXT_ACKNOWLEDGE = 18, 19, 50, 51, 52
ACCEPTED, NO_RESOURCES, IE_MISSING = 128, 199, 202


def ie(kind, value):
    return bytes([kind]) + (number(len(value), 2) if kind >= 128 else b"") + value


def cause_ie(cause):
    return ie(1, bytes([cause]))


def imsi_ie(imsi):
    return ie(2, gmm.bcd(imsi).ljust(8, b"\xff"))


def address_ie(host):
    return ie(133, socket.inet_aton(host))


def context_request(rai, signature, tunnel, host, tlli=None, ptmsi=None, validated_imsi=None):
    return (gmm.optional(validated_imsi, imsi_ie) + ie(3, bytes(rai))
            + (ie(5, number(ptmsi, 4)) if ptmsi else gmm.optional(tlli, lambda value: ie(4, number(value, 4))))
            + gmm.optional(signature, lambda value: ie(12, number(value, 3))) + ie(13, b"\xff") * bool(validated_imsi)
            + ie(17, number(tunnel, 4)) + address_ie(host))


def mm_context(kc=bytes(8), ck_ik=None, algorithm=0, cksn=0, vectors=(), imeisv=None):
    """7.7.28. The security mode follows from the key in use and the kind of the spare vectors."""
    mode = 0 if ck_ik else 3 if are_quintuplets(vectors) else 1
    spare = b"".join(map(bytes, vectors))
    container = gmm.optional(imeisv, lambda digits: gmm.tlv(0x23, gmm.imei(digits)))
    return ie(129, bytes([0xF8 | cksn, mode << 6 | len(vectors) << 3 | algorithm]) + (ck_ik or kc)
              + number(len(spare), 2) * (mode != 1) + spare + b"\0\0" + gmm.lv(gmm.NETWORK_CAPABILITY)
              + number(len(container), 2) + container)


def pdp_context(nsapi, reliability_class, send, receive, tunnel, gateway):
    profiles = (gmm.lv(b"\x02" + gmm.qos(each)) for each in (5 - reliability_class, 0, reliability_class))
    return ie(130, bytes([nsapi, 3]) + b"".join(profiles) + struct.pack(">HHBBIIB", 0, 0, send, receive, tunnel, tunnel, nsapi)
              + b"\xf1\x21" + gmm.lv(bytes([10, 0, 0, nsapi])) + gmm.lv(socket.inet_aton(gateway)) * 2
              + gmm.lv(gmm.lv(b"test")) + bytes([(nsapi - 5) % 7, 0]))


def context_response(imsi, tunnel, contexts):
    return cause_ie(ACCEPTED) + imsi_ie(imsi) + ie(17, number(tunnel, 4)) + contexts


def update_request(nsapi, tunnel, host, control_tunnel=None):
    return (ie(16, number(tunnel, 4)) + gmm.optional(control_tunnel, lambda value: ie(17, number(value, 4)))
            + ie(20, bytes([nsapi])) + address_ie(host) * 2 + ie(135, b"\x02" + gmm.qos(2)))


def gateway_update_request(nsapi):
    """The GGSN's has no TEID and no address."""
    return ie(20, bytes([nsapi])) + ie(135, b"\x02" + gmm.qos(2))


class Gtp1Legs(GtpLegs):
    def context_request(self, identity=None, rai=None, signature=KEEP, validated=False, sequence=None):
        self.next_sequence(sequence)
        identity, rai, signature = self.claims(identity, rai, signature)
        body = context_request(rai, signature, self.own, self.new_sgsn[0], identity & ~0x40000000,
                               self.ms.sends_ptmsi and identity, self.imsi if validated else None)
        return self.to_old(True, 1, CONTEXT_REQUEST, 0, body, relayed=False)

    def context_response(self, contexts=(), cause=ACCEPTED, **security):
        """Each context is its NSAPI, reliability class, Send and Receive N-PDU Number. `security` is for mm_context()."""
        body = cause_ie(cause)
        if cause == ACCEPTED:
            body = context_response(self.imsi, self.old, mm_context(**security) + b"".join(
                pdp_context(*context, self.gateway, self.gateway_address) for context in contexts))
        if self.relayed_to:
            body += address_ie(self.relayed_to)
        return self.to_old(False, 1, CONTEXT_RESPONSE, self.own, body)

    def context_response_without_mm_context(self):
        """It says "accepted", and cannot be used."""
        return self.to_old(False, 1, CONTEXT_RESPONSE, self.own, context_response(self.imsi, self.old, b""))

    def context_acknowledge(self, cause=ACCEPTED):
        return self.to_old(True, 1, CONTEXT_ACKNOWLEDGE, self.old, cause_ie(cause))

    def transfer(self, contexts=(), **values):
        """Returns the Core."""
        self.context_request()
        self.context_response(contexts, **values)
        self.context_acknowledge()
        return self

    def update_pdp_request(self, nsapi, sequence=None):
        self.next_sequence(sequence)
        host, _ = self.s4_sgsn or self.new_sgsn
        return self.to_gateway(True, 1, UPDATE_REQUEST, self.gateway, update_request(nsapi, self.own, host))

    def update_pdp_response(self, cause=ACCEPTED):
        return self.to_gateway(False, 1, UPDATE_RESPONSE, self.own, cause_ie(cause))

    def update_pdp(self, nsapi, cause=ACCEPTED):
        self.update_pdp_request(nsapi)
        return self.update_pdp_response(cause)

    def gateway_update_pdp(self, nsapi, cause=ACCEPTED, sequence=0x7000):
        """The GGSN's own Update PDP Context Request, and the SGSN's answer."""
        ends = (self.gateway_address, PORT), self.s4_sgsn or self.new_sgsn
        self.capture.udp(*ends, message(1, UPDATE_REQUEST, self.own, sequence, gateway_update_request(nsapi)))
        return self.capture.udp(*ends[::-1], message(1, UPDATE_RESPONSE, self.gateway, sequence, cause_ie(cause)))
