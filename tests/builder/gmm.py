"""GMM and SM messages (TS 24.008 clauses 9.4 and 9.5)."""
from typing import NamedTuple

RA, COMBINED, COMBINED_ATTACH, PERIODIC = range(4)
RESULT_RA, RESULT_COMBINED, RESULT_ISR = 0, 1, 4
IMSI, IMEI, IMEISV = 1, 2, 3
MAC_FAILURE, SYNCH_FAILURE, GSM_UNACCEPTABLE = 20, 21, 23
RAND, SRES, AUTN, AUTS = bytes(range(16)), bytes([1, 2, 3, 4]), bytes(range(0x20, 0x30)), bytes(range(0x30, 0x3E))


def bcd(digits):
    digits += "f" * (len(digits) % 2)
    return bytes.fromhex(digits[::-1])[::-1]


def bits(text):
    """Octets from a string of 0, 1 and blanks, padded with zeros."""
    text = text.replace(" ", "")
    text += "0" * (-len(text) % 8)
    return bytes(int(text[i:i + 8], 2) for i in range(0, len(text), 8))


def plmn(mcc, mnc):
    return bcd(mcc + (mnc[2:] or "f") + mnc[:2])


class Rai(NamedTuple):
    mcc: str
    mnc: str
    lac: int
    rac: int

    def __bytes__(self):
        return plmn(self.mcc, self.mnc) + self.lac.to_bytes(2, "big") + bytes([self.rac])

    def __str__(self):
        return "-".join(map(str, self))


RA1, RA2, RA3 = Rai("001", "01", 1, 1), Rai("001", "01", 1, 2), Rai("001", "01", 2, 3)


class Guti(NamedTuple):
    """With its mapping (TS 23.003 2.8.2.1)."""

    group: int
    code: int
    m_tmsi: int

    def __bytes__(self):
        return bytes(self.rai) + self.m_tmsi.to_bytes(4, "big")

    @property
    def rai(self):
        return Rai("001", "01", self.group, self.code)

    @property
    def ptmsi(self):
        return 0xC0000000 | self.m_tmsi & 0x3F00FFFF | self.code << 16

    def signature(self, token):
        return self.m_tmsi & 0xFF0000 | token


GUTI = Guti(0x8001, 0x2A, 0xC1B2C3D4)


def radio_entry(band, body, more=False):
    body = body.replace(" ", "")
    return f"{band:04b}{len(body):07b}{body}{int(more)}"


# GSM E, power class 4, A5/1 and A5/3, GPRS class 10, R99.
RADIO = bits(radio_entry(1, "100 1 1010000 1 0 0 0  1 0 1 01010 1 0 0 0 0  0 0 1 0 0 0"))
NETWORK_CAPABILITY = bytes.fromhex("65e0")
S1_CAPABILITY = bytes.fromhex("65e014")
UE_CAPABILITY = bytes.fromhex("5802e060")
NATIVE, MAPPED = b"\xe0", b"\xe1"


def lv(value):
    return bytes([len(value)]) + value


def tlv(iei, value):
    return bytes([iei]) + lv(bytes.fromhex(value) if isinstance(value, str) else value)


def tmsi(value):
    return b"\xf4" + value.to_bytes(4, "big")


def imsi(digits):
    return bcd(("9" if len(digits) % 2 else "1") + digits)


def imei(digits):
    """An IMEI has 15 digits, and an IMEISV 16."""
    return bcd(("a" if len(digits) % 2 else "3") + digits)


def npdu_list(entries):
    return tlv(0x26, bits("".join(f"{nsapi:04b}{number:08b}" for nsapi, number in dict(entries).items())))


def pdp_status(nsapis):
    return tlv(0x32, sum(1 << nsapi for nsapi in nsapis).to_bytes(2, "little"))


def optional(value, encode):
    return b"" if value is None else encode(value)


def signature_ie(signature):
    return optional(signature, lambda value: b"\x19" + value.to_bytes(3, "big"))


def ptmsi_ie(ptmsi):
    return optional(ptmsi, lambda value: tlv(0x18, tmsi(value)))


def additional_identity(ptmsi, rai):
    return tlv(0x1A, tmsi(ptmsi)) + tlv(0x1B, bytes(rai))


def octets(value):
    return bytes.fromhex(value) if isinstance(value, str) else value


def request(kind=RA, old_rai=RA1, signature=None, ptmsi=None, capability=NETWORK_CAPABILITY, pdp=(), cksn=0,
            radio=RADIO, early=b"", extra=b""):
    """`early` goes between the signature and the P-TMSI, and `extra` at the end."""
    return (bytes([8, 8, cksn << 4 | kind]) + bytes(old_rai) + lv(radio) + signature_ie(signature) + octets(early)
            + ptmsi_ie(ptmsi) + optional(capability, lambda value: tlv(0x31, value)) + optional(pdp, pdp_status)
            + octets(extra))


def accept(rai=RA2, result=RESULT_RA, t3312=0x49, standby=0, signature=None, ptmsi=None, identity=None, npdu=None,
           ready=None, cause=None, t3302=None, pdp=None, extra=b""):
    return (bytes([8, 9, result << 4 | standby, t3312]) + bytes(rai) + signature_ie(signature) + ptmsi_ie(ptmsi)
            + optional(identity, lambda value: tlv(0x23, value)) + optional(npdu, npdu_list)
            + optional(ready, lambda value: bytes([0x17, value])) + optional(cause, lambda value: bytes([0x25, value]))
            + optional(t3302, lambda value: bytes([0x2A, 1, value])) + optional(pdp, pdp_status) + octets(extra))


def complete(npdu=None, extra=b""):
    return b"\x08\x0a" + optional(npdu, npdu_list) + octets(extra)


def reject(cause, t3302=None, t3346=None, standby=0):
    return (bytes([8, 0x0B, cause, standby]) + optional(t3302, lambda value: bytes([0x2A, 1, value]))
            + optional(t3346, lambda value: bytes([0x3A, 1, value])))


def attach_request(identity, kind=1, old_rai=RA1, radio=RADIO, extra=b""):
    return (b"\x08\x01" + lv(NETWORK_CAPABILITY) + bytes([0x70 | kind, 0, 0]) + lv(identity) + bytes(old_rai)
            + lv(radio) + octets(extra))


def attach_accept(rai, ptmsi, signature, result=1, t3312=0x49):
    return bytes([8, 2, result, t3312, 0x44]) + bytes(rai) + signature_ie(signature) + ptmsi_ie(ptmsi)


def detach_request(kind, cause=None):
    return bytes([8, 5, kind]) + optional(cause, lambda value: bytes([0x25, value]))


def reallocation(ptmsi, rai, signature=None):
    return b"\x08\x10" + lv(tmsi(ptmsi)) + bytes(rai) + b"\0" + signature_ie(signature)


def authentication_request(algorithm=0, rand=RAND, cksn=0, autn=None, asks_imeisv=False, reference=0):
    """With no RAND, it only sets the ciphering."""
    return (bytes([8, 0x12, asks_imeisv << 4 | algorithm, reference << 4])
            + optional(rand, lambda value: b"\x21" + value + bytes([0x80 | cksn]))
            + optional(autn, lambda value: tlv(0x28, value)))


def authentication_response(res=SRES, imeisv=None, reference=0):
    """What RES has beyond four octets goes into the extension."""
    return (bytes([8, 0x13, reference]) + optional(res, lambda value: b"\x22" + value[:4])
            + optional(imeisv, lambda digits: tlv(0x23, imei(digits))) + (tlv(0x29, res[4:]) if res and res[4:] else b""))


def authentication_failure(cause, auts=AUTS):
    return bytes([8, 0x1C, cause]) + tlv(0x30, auts) * (cause == SYNCH_FAILURE)


def identity_request(kind=IMSI):
    return bytes([8, 0x15, kind])


def identity_response(identity):
    return b"\x08\x16" + lv(identity)


def service_request(ptmsi):
    return b"\x08\x0c\x00" + lv(tmsi(ptmsi))


def service_reject(cause, t3346=None):
    return bytes([8, 0x0E, cause]) + optional(t3346, lambda value: bytes([0x3A, 1, value]))


def imsi_detach_indication(identity):
    """Of MM (9.2.12)."""
    return b"\x05\x01\x33" + lv(identity)


def qos(reliability_class):
    return bytes([0x08 | reliability_class, 0x92, 0x1F])


def activate_request(nsapi):
    return bytes([(nsapi - 5) << 4 | 0x0A, 0x41, nsapi, 3]) + lv(qos(0)) + lv(b"\x01\x21")


def activate_accept(nsapi, reliability_class):
    return bytes([0x8A | (nsapi - 5) << 4, 0x42, 3]) + lv(qos(reliability_class)) + b"\x04"


def modify_request(nsapi, reliability_class):
    return bytes([0x8A | (nsapi - 5) << 4, 0x48, 4, 3]) + lv(qos(reliability_class))


def deactivate_request(nsapi):
    return bytes([(nsapi - 5) << 4 | 0x0A, 0x46, 36])


ATTACH_COMPLETE = b"\x08\x03"
REALLOCATION_COMPLETE = b"\x08\x11"
AUTHENTICATION_RESPONSE = authentication_response()
AUTHENTICATION_REJECT = b"\x08\x14"
IDENTITY_REQUEST = identity_request()
