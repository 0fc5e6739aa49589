"""How the core network's protocols tell that a node is gone, and that it is back."""
from builder import capture, iu
from builder.core import diameter, gtp, sccp
from builder.core.nodes import HLR

from ..links import DATAGRAMS, DIAMETER_SCTP, M3UA, SCTP
from ..radio import DOWN, UP
from .transfer import TIMEOUT, TRIES

COOKIE, STATE_COOKIE = b"a cookie", 7


def echo(talk, source, target, how=None):
    sequence = next(source.counter) % 2**16

    def send(text, kind, ends, restarts=None):
        talk.send(*ends, DATAGRAMS, text, gtp.path_message(1, kind, sequence, restarts), gtp.PORT, gtp.PORT)

    if (yield from talk.insist(how, lambda: send("Echo Request", gtp.ECHO_REQUEST, (source, target)), TRIES, TIMEOUT)):
        send(f"Echo Response, restart counter {target.restarts}", gtp.ECHO_RESPONSE, (target, source), target.restarts % 256)


def tell_of_point_code(talk, available):
    kind, text = (sccp.DAVA, "DAVA") if available else (sccp.DUNA, "DUNA")
    for stp in talk.core.stps:
        talk.send(stp, talk.sgsn, M3UA, f"M3UA {text}", sccp.destination_state(kind, talk.core.hlr.subsystem(HLR.ssn).code))
    return ()


def tell_of_subsystem(talk, available):
    kind, text = (sccp.SSA, "SSA") if available else (sccp.SSP, "SSP")
    hlr = talk.core.hlr.subsystem(HLR.ssn)
    talk.send(talk.core.stps[0], talk.sgsn, M3UA, f"SCCP {text}",
              iu.m3ua(hlr.code, talk.sgsn.subsystem(0).code, sccp.subsystem_state(kind, hlr)))
    return ()


class HssConnection:
    def __init__(self, talk):
        self.talk, self.sgsn, self.hss = talk, talk.sgsn, talk.core.hss
        self.link = talk.core.link(self.sgsn, self.hss, DIAMETER_SCTP)

    def chunk(self, down, name, value=b""):
        packet = self.link.transport.control(down, getattr(capture, name), value)
        self.talk.put(self.link, down, f"SCTP {name}", self.link.ip(down, SCTP, packet))
        return self.talk.hop()

    def say(self, down, text, message):
        self.talk.put(self.link, down, f"Diameter {text}", self.link.frame(down, message))
        return self.talk.hop()

    def abort(self):
        yield self.chunk(UP, "ABORT")

    def disconnect(self):
        identity = self.hss.new_identity()
        yield self.say(UP, "DPR", diameter.disconnect(self.hss.name, identity, diameter.REBOOTING))
        yield self.say(DOWN, "DPA", diameter.disconnect(self.sgsn.name, identity))
        yield self.chunk(UP, "SHUTDOWN", ((self.link.transport.tsns[DOWN] - 1) % 2**32).to_bytes(4, "big"))
        yield self.chunk(DOWN, "SHUTDOWN_ACK")
        yield self.chunk(UP, "SHUTDOWN_COMPLETE")

    def connect(self):
        association, identity = self.link.transport, self.sgsn.new_identity()
        association.renew()
        yield self.chunk(DOWN, "INIT", association.opening(DOWN))
        yield self.chunk(UP, "INIT_ACK", association.opening(UP) + iu.parameter(STATE_COOKIE, COOKIE))
        yield self.chunk(DOWN, "COOKIE_ECHO", COOKIE)
        yield self.chunk(UP, "COOKIE_ACK")
        yield self.say(DOWN, "CER", diameter.capabilities(True, self.sgsn.name, self.sgsn.host, identity))
        self.say(UP, "CEA", diameter.capabilities(False, self.hss.name, self.hss.host, identity))


def tell_by_abort(talk, available):
    return HssConnection(talk).connect() if available else HssConnection(talk).abort()


def tell_by_disconnect(talk, available):
    return HssConnection(talk).connect() if available else HssConnection(talk).disconnect()
