"""MAP on Gr and Gf (TS 29.002)."""
import socket

from .. import gmm
from . import tcap
from .nodes import EIR, HLR, MAP_VLR, MSC, PREVIOUS_SGSN, SGSN, SGSN_NUMBER, isdn
from .tcap import CONTINUE, TcapLegs, ber, invoke, small
from .vectors import Triplet, are_quintuplets

CANCELLATION, EQUIPMENT, RETRIEVAL, LOCATION_UPDATE = 2, 13, 14, 32  # application contexts
CANCEL_LOCATION, INSERT_DATA, UPDATE_LOCATION, CHECK_IMEI, SEND_AUTHENTICATION_INFO = 3, 7, 23, 43, 56
UNKNOWN_SUBSCRIBER, UNKNOWN_EQUIPMENT, ROAMING_NOT_ALLOWED, SYSTEM_FAILURE, DATA_MISSING, UNEXPECTED_DATA = 1, 7, 8, 34, 35, 36
PLMN_NOT_ALLOWED, OPERATOR_BARRING = 0, 3  # of roamingNotAllowed
IMSI_UNKNOWN, NO_GPRS_SUBSCRIPTION = 0, 1  # of unknownSubscriber
WHITE, BLACK, GREY = range(3)
VLR_LOCATION_UPDATE, PURGING = 1, 27  # application contexts
VLR_UPDATE_LOCATION, PURGE = 2, 67
NO_UTRAN, NO_GERAN, NO_GAN = 0x80, 0x40, 0x20  # of AccessRestrictionData
# A MAP-UserAbortInfo that says userResourceLimitation.
USER_ABORT = tcap.external(bytes([4, 0, 0, 1, 1, 1, 1]), ber(0xA4, ber(0x81)))


def context(name, version=3):
    return bytes([4, 0, 0, 1, 0, name, version])


def error(code, detail=None):
    """`detail` is the cause of roamingNotAllowed, which must have one, or the diagnostic of unknownSubscriber."""
    detail = detail or PLMN_NOT_ALLOWED if code == ROAMING_NOT_ALLOWED else detail
    return tcap.error(code, gmm.optional(detail, lambda value: ber(0x30, small(10, value))))


def update_location(imsi, host, sgsn_number=SGSN_NUMBER):
    return invoke(UPDATE_LOCATION, ber(0x30, ber(4, gmm.bcd(imsi)), ber(4, sgsn_number), ber(4, b"\4" + socket.inet_aton(host))))


def location_updated(hlr_number=SGSN_NUMBER, operation=UPDATE_LOCATION):
    return tcap.result(operation, ber(0x30, ber(4, hlr_number)))


def cancel_location(imsi, withdrawn=False):
    return invoke(CANCEL_LOCATION, ber(0xA3, ber(4, gmm.bcd(imsi)), small(10, withdrawn)))


def vlr_update_location(imsi, vlr_number):
    return invoke(VLR_UPDATE_LOCATION, ber(0x30, ber(4, gmm.bcd(imsi)), ber(0x81, vlr_number), ber(4, vlr_number)))


def purge(imsi, sgsn_number=SGSN_NUMBER):
    return invoke(PURGE, ber(0xA3, ber(4, gmm.bcd(imsi)), ber(0x81, sgsn_number)))


def insert_data(msisdn=SGSN_NUMBER, restrictions=None):
    restricted = gmm.optional(restrictions, lambda bits: ber(0x93, bytes([2, bits])))
    return invoke(INSERT_DATA, ber(0x30, ber(0x81, msisdn), restricted))


def send_authentication_info(imsi, count=1, auts=None, rand=gmm.RAND, version=3, by_vlr=False):
    if version < 3:
        return invoke(SEND_AUTHENTICATION_INFO, ber(4, gmm.bcd(imsi)))
    resynchronisation = gmm.optional(auts, lambda value: ber(0x30, ber(4, rand), ber(4, value)))
    node_type = small(0x83, not by_vlr)
    return invoke(SEND_AUTHENTICATION_INFO, ber(0x30, ber(0x80, gmm.bcd(imsi)), small(2, count), resynchronisation, node_type))


def authentication_info(vectors, version=3):
    sets = [ber(0x30, *(ber(4, field) for field in vector)) for vector in vectors]
    if version < 3:
        return tcap.result(SEND_AUTHENTICATION_INFO, ber(0x30, *sets))
    return tcap.result(SEND_AUTHENTICATION_INFO, ber(0xA3, ber(0xA0 | are_quintuplets(vectors), *sets) * bool(sets)))


def check_imei(imei, version=3):
    digits = ber(4, gmm.bcd(imei))
    return invoke(CHECK_IMEI, digits if version < 3 else ber(0x30, digits, ber(3, b"\x06\x80")))


def equipment_status(status, version=3):
    return tcap.result(CHECK_IMEI, small(10, status) if version < 3 else ber(0x30, small(10, status)))


class MapLegs(TcapLegs):
    sgsn, previous_sgsn, hlr, eir = SGSN, PREVIOUS_SGSN, HLR, EIR
    map_vlr, msc = MAP_VLR, MSC
    confirms_location_context = False  # whether the dialogues of a location update have the AARE

    def map_error(self, code, detail=None):
        return self.close(error(code, detail))

    def map_user_abort(self):
        return self.tcap_user_abort(USER_ABORT)

    def map_refuse_version(self, offered=2):
        return self.unitdata(*self.dialogue.refuse(self.dialogue.context[:-1] + bytes([offered])))

    def location_dialogue(self, source, target, name):
        return self.new_dialogue(source, target, context(name), first=True, confirms=self.confirms_location_context)

    def update_location_request(self):
        return self.open(self.location_dialogue(self.sgsn, self.hlr, LOCATION_UPDATE),
                         update_location(self.imsi, self.new_sgsn[0]))

    def cancel_location(self, withdrawn=False, answered=True, target=None):
        """A dialogue of the HLR's own, by default with the previous SGSN."""
        dialogue = self.location_dialogue(self.hlr, target or self.previous_sgsn, CANCELLATION)
        frame = self.unitdata(*dialogue.begin(cancel_location(self.imsi, withdrawn)))
        return self.unitdata(*dialogue.end(tcap.result())) if answered else frame

    def insert_data_request(self, restrictions=None):
        """`restrictions` is NO_UTRAN, NO_GERAN, both or 0."""
        return self.unitdata(*self.dialogue.send(CONTINUE, True, insert_data(restrictions=restrictions)))

    def insert_data_result(self):
        return self.unitdata(*self.dialogue.send(CONTINUE, False, tcap.result()))

    def update_location_result(self):
        return self.close(location_updated())

    def update_location(self, error=None, detail=None, restrictions=None):
        self.update_location_request()
        if error:
            return self.map_error(error, detail)
        self.cancel_location()
        self.insert_data_request(restrictions)
        self.insert_data_result()
        return self.update_location_result()

    def authentication_info_request(self, count=1, auts=None, rand=gmm.RAND, version=3):
        return self.open(self.new_dialogue(self.sgsn, self.hlr, context(RETRIEVAL, version)),
                         send_authentication_info(self.imsi, count, auts, rand, version))

    def authentication_info_result(self, vectors=(Triplet(),)):
        return self.close(authentication_info(vectors, self.dialogue.context[-1]))

    def authentication_info(self, vectors=(Triplet(),), error=None, detail=None, fallback=False, **values):
        """With `fallback`, the HLR refuses version 3 first. Version 2 has only triplets."""
        self.authentication_info_request(len(vectors) or 1, **values)
        if fallback:
            self.map_refuse_version()
            self.authentication_info_request(version=2)
        return self.map_error(error, detail) if error else self.authentication_info_result(vectors)

    def check_imei_request(self, imei=None, version=3):
        return self.open(self.new_dialogue(self.sgsn, self.eir, context(EQUIPMENT, version)),
                         check_imei(imei or self.ms.imeisv, version))

    def check_imei_result(self, status=WHITE):
        return self.close(equipment_status(status, self.dialogue.context[-1]))

    def check_imei(self, status=WHITE, error=None, **values):
        self.check_imei_request(**values)
        return self.map_error(error) if error else self.check_imei_result(status)

    def empty_result(self):
        """Ends the dialogue with a result that has no parameter: to Send Authentication Info, no vectors."""
        return self.close(tcap.result())

    def purge(self, answered=True):
        """The SGSN's Purge MS, and the HLR's result."""
        frame = self.open(self.new_dialogue(self.sgsn, self.hlr, context(PURGING)), purge(self.imsi))
        return self.empty_result() if answered else frame

    def beside(self, source, target, name, version, request, answer, code):
        """A dialogue that is not the SGSN's, whose own stays the one to be answered. `code` is an error, or False for silence."""
        dialogue = self.new_dialogue(source, target, context(name, version))
        frame = self.unitdata(*dialogue.begin(request))
        return frame if code is False else self.unitdata(*dialogue.end(error(code) if code else answer))

    def vlr_authentication_info(self, vectors=(Triplet(),), error=None, version=3):
        """The VLR (SSN 7) fetches vectors. With `error=False` it gets no answer."""
        request = send_authentication_info(self.imsi, len(vectors) or 1, version=version, by_vlr=True)
        return self.beside(self.map_vlr, self.hlr, RETRIEVAL, version, request, authentication_info(vectors, version), error)

    def vlr_update_location(self, error=None):
        """The VLR's Update Location. To cancel a VLR, call cancel_location(target=OLD_VLR)."""
        request = vlr_update_location(self.imsi, isdn(self.map_vlr.title or "9990004"))
        return self.beside(self.map_vlr, self.hlr, VLR_LOCATION_UPDATE, 3, request,
                           location_updated(operation=VLR_UPDATE_LOCATION), error)

    def msc_check_imei(self, status=WHITE, error=None, version=3):
        """The MSC (SSN 8) asks the EIR."""
        return self.beside(self.msc, self.eir, EQUIPMENT, version, check_imei(self.ms.imeisv, version),
                           equipment_status(status, version), error)
