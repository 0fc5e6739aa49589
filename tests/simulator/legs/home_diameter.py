"""The HSS over S6d, and the EIR over S13'."""
from builder.core import diameter
from builder.core.nodes import isdn

from ..links import DIAMETER_SCTP, DIAMETER_TCP
from .home import Home

REFUSALS = {
    "unknown": {"experimental": diameter.USER_UNKNOWN},
    "no gprs": {"experimental": diameter.UNKNOWN_SUBSCRIPTION},
    "roaming": {"experimental": diameter.ROAMING_NOT_ALLOWED},
    "barred": {"experimental": diameter.ROAMING_NOT_ALLOWED},
    "empty": {"experimental": diameter.NO_AUTHENTICATION_DATA},
    "error": {"result": diameter.UNABLE_TO_COMPLY},
    "abort": {"result": diameter.TOO_BUSY},
    "returned": {"result": diameter.UNABLE_TO_DELIVER},
}


class DiameterHome(Home):
    RESTRICTIONS = {"iu": diameter.NO_UTRAN, "gb": diameter.NO_GERAN, "gan": diameter.NO_GAN}
    transport = staticmethod(DIAMETER_SCTP)

    def ask(self, text, command, body, ends=None):
        client, server = self.ends = ends or (self.sgsn, self.talk.core.hss)
        self.session = diameter.Session(command, client.new_identity(), client.name, server.name)
        self.talk.send(client, server, self.transport, f"Diameter {text}", self.session.request(self.imsi, body))

    def answer(self, text, body=b"", **codes):
        self.talk.send(*self.ends[::-1], self.transport, f"Diameter {text}", self.session.answer(body, **codes))

    def refuse(self, how, cause):
        self.answer(f"answer {max(REFUSALS[how].values())}", **REFUSALS[how])

    def ask_for_vectors(self, count, **resynchronisation):
        self.ask("AIR" + ", resynchronising" * bool(resynchronisation), diameter.AUTHENTICATION_INFORMATION,
                 diameter.authentication_request(self.talk.ms.cell.area.rai, count, **resynchronisation))

    def give_vectors(self, vectors):
        self.answer("AIA", diameter.authentication_info(vectors))

    def ask_to_locate(self, access):
        rat = diameter.GERAN if access == "gb" else diameter.UTRAN
        self.ask("ULR", diameter.UPDATE_LOCATION,
                 diameter.update_location(self.talk.ms.cell.area.rai, rat, sgsn_number=isdn(self.sgsn.title)))

    def confirm_location(self, restrictions):
        yield self.talk.hop()
        self.answer("ULA", diameter.subscription(self.imsi, restrictions))

    def ask_about_imei(self, imeisv):
        self.ask("ECR", diameter.IDENTITY_CHECK, diameter.terminal(imeisv), (self.sgsn, self.talk.core.eir))

    def give_status(self, status):
        self.answer(f"ECA, status {status}", diameter.equipment_status(status))

    def cancel(self):
        self.ask("CLR", diameter.CANCEL_LOCATION, diameter.cancellation(), (self.talk.core.hss, self.sgsn))
        yield self.talk.hop()
        self.answer("CLA")

    def purge(self):
        self.ask("PUR", diameter.PURGE, b"")
        yield self.talk.hop()
        self.answer("PUA")


class DiameterTcpHome(DiameterHome):
    transport = staticmethod(DIAMETER_TCP)
