"""The HLR over GSUP, which is the EIR too."""
from builder.core import gsm_map, gsup

from ..links import GSUP
from .home import Home


class GsupHome(Home):
    def send(self, to_hlr, text, payload):
        ends = self.sgsn, self.talk.core.gsup_hlr
        self.talk.send(*(ends if to_hlr else ends[::-1]), GSUP, f"GSUP {text}", payload)

    def ask(self, text, operation, body):
        self.operation = operation
        self.send(True, text, gsup.message(operation, self.imsi, body))

    def answer(self, text, body=b""):
        self.send(False, text, gsup.message(self.operation + gsup.RESULT, self.imsi, body))

    def refuse(self, how, cause):
        """Whatever went wrong, GSUP has only a GMM cause for it."""
        if how == "empty":
            self.give_vectors([])
        else:
            self.send(False, f"error {cause}", gsup.error(self.operation, self.imsi, cause))

    def tell(self, text, operation, body):
        self.send(False, text, gsup.message(operation, self.imsi, body))
        yield self.talk.hop()
        self.send(True, f"{text} result", gsup.message(operation + gsup.RESULT, self.imsi))

    def ask_for_vectors(self, count, **resynchronisation):
        self.ask("Send Auth Info" + ", resynchronising" * bool(resynchronisation), gsup.SEND_AUTH_INFO,
                 gsup.auth_request(**resynchronisation))

    def give_vectors(self, vectors):
        self.answer("vectors", gsup.tuples(vectors))

    def ask_to_locate(self, access):
        self.ask("Update Location", gsup.UPDATE_LOCATION, gsup.PS_DOMAIN)

    def confirm_location(self, restrictions):
        yield from self.tell("Insert Data", gsup.INSERT_DATA, gsup.subscription(self.imsi))
        yield self.talk.hop()
        self.answer("Update Location result")

    def ask_about_imei(self, imeisv):
        self.ask("Check IMEI", gsup.CHECK_IMEI, gsup.equipment(imeisv))

    def give_status(self, status):
        self.answer(f"Check IMEI {'NACK' if status == gsm_map.BLACK else 'ACK'}", gsup.verdict(status != gsm_map.BLACK))

    def cancel(self):
        return self.tell("Location Cancel", gsup.LOCATION_CANCEL, gsup.cancellation())

    def purge(self):
        self.ask("Purge MS", gsup.PURGE, gsup.PS_DOMAIN)
        yield self.talk.hop()
        self.answer("Purge MS result")
