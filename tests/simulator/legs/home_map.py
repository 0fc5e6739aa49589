"""The HLR and the EIR over MAP."""
from builder.core import gsm_map, tcap
from builder.core.nodes import EIR, HLR, SGSN, isdn, msisdn_of

from .home import Home
from .talk import Ss7

ERRORS = {
    "unknown": (gsm_map.UNKNOWN_SUBSCRIBER, gsm_map.IMSI_UNKNOWN),
    "no gprs": (gsm_map.UNKNOWN_SUBSCRIBER, gsm_map.NO_GPRS_SUBSCRIPTION),
    "roaming": (gsm_map.ROAMING_NOT_ALLOWED, gsm_map.PLMN_NOT_ALLOWED),
    "barred": (gsm_map.ROAMING_NOT_ALLOWED, gsm_map.OPERATOR_BARRING),
    "error": (gsm_map.SYSTEM_FAILURE, None),
}


class MapHome(Home):
    RESTRICTIONS = {"iu": gsm_map.NO_UTRAN, "gb": gsm_map.NO_GERAN, "gan": gsm_map.NO_GAN}

    def begin(self, text, name, component, version=3, way=None):
        self.way = way or Ss7(self.talk, self.sgsn, SGSN.ssn, self.talk.core.hlr, HLR.ssn)
        self.dialogue = self.way.dialogue(gsm_map.context(name, version))
        self.request = self.dialogue.begin(component)
        self.way.send(f"MAP {text}", *self.request)

    def end(self, text, component):
        self.way.send(f"MAP {text}", *self.dialogue.end(component))

    def refuse(self, how, cause):
        if how == "returned":
            self.way.send_back(*self.request)
        elif how == "empty":
            self.end("result with no vectors", tcap.result())
        elif how == "abort":
            self.way.send("TCAP Abort", *self.dialogue.abort(tcap.RESOURCE_LIMITATION) if self.world.chance(0.5)
                          else self.dialogue.user_abort(gsm_map.USER_ABORT))
        else:
            self.end(f"error {ERRORS[how][0]}", gsm_map.error(*ERRORS[how]))

    def ask_for_vectors(self, count, version=3, **resynchronisation):
        self.begin("Send Authentication Info" + ", resynchronising" * bool(resynchronisation), gsm_map.RETRIEVAL,
                   gsm_map.send_authentication_info(self.imsi, count, version=version, **resynchronisation), version)

    def fall_back(self):
        yield self.talk.hop()
        self.way.send("TCAP Abort, offering version 2", *self.dialogue.refuse(gsm_map.context(gsm_map.RETRIEVAL, 2)))
        yield self.talk.hop()
        self.ask_for_vectors(None, version=2)

    def give_vectors(self, vectors):
        self.end("vectors", gsm_map.authentication_info(vectors, self.dialogue.context[-1]))

    def ask_to_locate(self, access):
        self.begin("Update GPRS Location", gsm_map.LOCATION_UPDATE,
                   gsm_map.update_location(self.imsi, self.sgsn.host, isdn(self.sgsn.title)))

    def confirm_location(self, restrictions):
        data = gsm_map.insert_data(isdn(msisdn_of(self.imsi)), restrictions)
        self.way.send("MAP Insert Subscriber Data", *self.dialogue.send(tcap.CONTINUE, True, data))
        yield self.talk.hop()
        self.way.send("MAP Insert Subscriber Data result", *self.dialogue.send(tcap.CONTINUE, False, tcap.result()))
        yield self.talk.hop()
        self.end("Update GPRS Location result", gsm_map.location_updated(isdn(self.talk.core.hlr.title)))

    def ask_about_imei(self, imeisv):
        self.begin("Check IMEI", gsm_map.EQUIPMENT, gsm_map.check_imei(imeisv),
                   way=Ss7(self.talk, self.sgsn, SGSN.ssn, self.talk.core.eir, EIR.ssn))

    def give_status(self, status):
        self.end(f"equipment status {status}", gsm_map.equipment_status(status))

    def cancel(self):
        self.begin("Cancel Location", gsm_map.CANCELLATION, gsm_map.cancel_location(self.imsi),
                   way=Ss7(self.talk, self.talk.core.hlr, HLR.ssn, self.sgsn, SGSN.ssn))
        yield self.talk.hop()
        self.end("Cancel Location result", tcap.result())

    def purge(self):
        self.begin("Purge MS", gsm_map.PURGING, gsm_map.purge(self.imsi, isdn(self.sgsn.title)))
        yield self.talk.hop()
        self.end("Purge MS result", tcap.result())
