"""Osmocom's GSUP over IPA (libosmocore, gsup.h)."""
from .. import gmm
from .nodes import HSS, NEW_SGSN, OLD_SGSN, msisdn_of, number
from .vectors import Quintuplet, Triplet

PORT = 4222
UPDATE_LOCATION, SEND_AUTH_INFO, INSERT_DATA, LOCATION_CANCEL, CHECK_IMEI = 0x04, 0x08, 0x10, 0x1C, 0x30
PURGE = 0x0C
ERROR, RESULT = 1, 2  # added to a request's type
PS_DOMAIN = gmm.tlv(0x28, b"\1")
TAGS = {Triplet: (0x20, 0x21, 0x22), Quintuplet: (0x20, 0x27, 0x24, 0x23, 0x25)}


def message(kind, imsi, body=b""):
    gsup = b"\x05" + bytes([kind]) + gmm.tlv(1, gmm.bcd(imsi)) + body
    return number(len(gsup), 2) + b"\xee" + gsup


def error(operation, imsi, cause):
    """The cause is GMM's."""
    return message(operation + ERROR, imsi, gmm.tlv(2, bytes([cause])))


def auth_request(auts=None, rand=gmm.RAND):
    return gmm.optional(auts, lambda value: gmm.tlv(0x26, value) + gmm.tlv(0x20, rand)) + PS_DOMAIN


def tuples(vectors):
    return b"".join(gmm.tlv(3, b"".join(map(gmm.tlv, TAGS[type(vector)], vector))) for vector in vectors)


def subscription(imsi):
    return gmm.tlv(8, gmm.lv(gmm.bcd(msisdn_of(imsi)))) + PS_DOMAIN


def cancellation(withdrawn=False):
    return gmm.tlv(6, bytes([withdrawn])) + PS_DOMAIN


def equipment(imei):
    """With a length octet of its own, as OsmoMSC sends it. Wireshark 4.0 shows that octet as digits."""
    return gmm.tlv(0x50, gmm.lv(gmm.bcd(imei[:14])))


def verdict(allowed):
    """0 is ACK. Wireshark 4.0 is off by one here."""
    return gmm.tlv(0x51, bytes([not allowed]))


class GsupLegs:
    """An answer with a `cause` is the Error."""

    gsup_sgsn, gsup_old_sgsn, gsup_hlr = (NEW_SGSN, 40222), (OLD_SGSN, 40222), (HSS, PORT)

    def gsup(self, to_hlr, kind, body=b"", cause=None, sgsn=None):
        ends = sgsn or self.gsup_sgsn, self.gsup_hlr
        payload = error(kind & ~RESULT, self.imsi, cause) if cause else message(kind, self.imsi, body)
        return self.capture.tcp(*(ends if to_hlr else ends[::-1]), payload)

    def gsup_auth_info_request(self, auts=None, rand=gmm.RAND):
        return self.gsup(True, SEND_AUTH_INFO, auth_request(auts, rand))

    def gsup_auth_info_result(self, vectors=(Triplet(),), cause=None):
        return self.gsup(False, SEND_AUTH_INFO + RESULT, tuples(vectors), cause)

    def gsup_auth_info(self, vectors=(Triplet(),), cause=None, auts=None):
        self.gsup_auth_info_request(auts)
        return self.gsup_auth_info_result(vectors, cause)

    def gsup_update_location_request(self):
        return self.gsup(True, UPDATE_LOCATION, PS_DOMAIN)

    def gsup_update_location_result(self, cause=None):
        return self.gsup(False, UPDATE_LOCATION + RESULT, cause=cause)

    def gsup_update_location(self, cause=None):
        self.gsup_update_location_request()
        if not cause:
            self.gsup_insert_data()
        return self.gsup_update_location_result(cause)

    def gsup_insert_data_request(self):
        return self.gsup(False, INSERT_DATA, subscription(self.imsi))

    def gsup_insert_data_result(self, cause=None):
        return self.gsup(True, INSERT_DATA + RESULT, cause=cause)

    def gsup_insert_data(self, cause=None):
        self.gsup_insert_data_request()
        return self.gsup_insert_data_result(cause)

    def gsup_cancel_request(self, withdrawn=False, target=None):
        return self.gsup(False, LOCATION_CANCEL, cancellation(withdrawn), sgsn=target or self.gsup_old_sgsn)

    def gsup_cancel_result(self, cause=None, target=None):
        return self.gsup(True, LOCATION_CANCEL + RESULT, cause=cause, sgsn=target or self.gsup_old_sgsn)

    def gsup_cancel(self, withdrawn=False, cause=None, target=None):
        self.gsup_cancel_request(withdrawn, target)
        return self.gsup_cancel_result(cause, target)

    def gsup_check_imei_request(self, imei=None):
        return self.gsup(True, CHECK_IMEI, equipment(imei or self.ms.imeisv))

    def gsup_check_imei_result(self, allowed=True, cause=None):
        return self.gsup(False, CHECK_IMEI + RESULT, verdict(allowed), cause)

    def gsup_check_imei(self, allowed=True, cause=None):
        self.gsup_check_imei_request()
        return self.gsup_check_imei_result(allowed, cause)
