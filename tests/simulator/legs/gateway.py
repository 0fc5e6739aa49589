"""The update of the PDP contexts at the GGSN or the SGW (TS 23.060 6.9.1.2.2 step 6). Each is a PDN connection of its own."""
from builder.core import gtp, gtp1, gtp2

from ..links import DATAGRAMS
from .talk import Talk

TRIES, TIMEOUT = 3, 3
OWN_UPDATE_SHARE, OWN_UPDATE_DELAY = 0.06, (0.02, 1.5)  # of the moves that a GGSN accepts
REFUSALS = {False: (192, 199), True: (64, 73)}  # by whether it is S4: no such context, and no resources


def gateway_of(core, s4):
    return core.sgw if s4 else core.ggsn


def tunnel_of(ms, nsapi=0):
    """The gateway's TEID: the GGSN has one for each context, and the SGW one for the MS."""
    return 0x8000000 | ms.number << 4 | nsapi


def exchange(talk, nsapi, own_tunnel, create, access, refused):
    """The request and the response, each with its text."""
    sgsn, sequence = talk.sgsn, next(talk.sgsn.counter) % 2**16
    cause = talk.world.random.choice(REFUSALS[sgsn.s4]) if refused else (gtp2 if sgsn.s4 else gtp1).ACCEPTED
    if sgsn.s4:
        name, kind = ("Create Session", gtp2.CREATE_REQUEST) if create else ("Modify Bearer", gtp2.MODIFY_REQUEST)
        tunnel, response = 0 if create else tunnel_of(talk.ms), gtp2.bearer_response(cause, {nsapi: cause})
        request = gtp2.bearer_request([nsapi], gtp2.f_teid(gtp2.S4_SGSN, own_tunnel, sgsn.host), talk.imsi if create else None,
                                      gtp2.GERAN if access == "gb" else gtp2.UTRAN)
    else:
        name, kind, tunnel, response = "Update PDP Context", gtp1.UPDATE_REQUEST, tunnel_of(talk.ms, nsapi), gtp1.cause_ie(cause)
        request = gtp1.update_request(nsapi, own_tunnel, sgsn.host, own_tunnel)
    return ((f"{name} Request, NSAPI {nsapi}", gtp.message(1 + sgsn.s4, kind, tunnel, sequence, request)),
            (f"{name} Response, cause {cause}", gtp.message(1 + sgsn.s4, kind + 1, own_tunnel, sequence, response)))


def update(talk, how, nsapis, refused_nsapi, create, access):
    """`create` is for an S4 SGSN that got the contexts over Gn."""
    sgsn, gateway, own_tunnel = talk.sgsn, gateway_of(talk.core, talk.sgsn.s4), talk.sgsn.new_identity()
    tunnels = {nsapi: own_tunnel if sgsn.s4 else sgsn.new_identity() for nsapi in nsapis}
    exchanges = [exchange(talk, nsapi, tunnel, create, access, nsapi == refused_nsapi) for nsapi, tunnel in tunnels.items()]

    def ask():
        for request, _ in exchanges:
            talk.send(sgsn, gateway, DATAGRAMS, *request, gtp.PORT, gtp.PORT)

    if (yield from talk.insist(how, ask, TRIES, TIMEOUT)):
        for _, response in exchanges:
            talk.send(gateway, sgsn, DATAGRAMS, *response, gtp.PORT, gtp.PORT)
        if nsapis and not (sgsn.s4 or refused_nsapi) and talk.world.chance(OWN_UPDATE_SHARE):
            talk.world.clock.play(renegotiate(Talk(talk.ms, sgsn), nsapis[0], tunnels[nsapis[0]]))


def renegotiate(talk, nsapi, tunnel):
    """The GGSN's own request for another QoS. If the SGSN refuses, the context stays as it is."""
    sgsn, ggsn = talk.sgsn, talk.core.ggsn
    sequence, cause = next(ggsn.counter) % 2**16, talk.world.random.choice((gtp1.ACCEPTED, gtp1.NO_RESOURCES))
    yield talk.world.between(OWN_UPDATE_DELAY)
    talk.send(ggsn, sgsn, DATAGRAMS, "the GGSN's Update PDP Context Request",
              gtp.message(1, gtp1.UPDATE_REQUEST, tunnel, sequence, gtp1.gateway_update_request(nsapi)), gtp.PORT, gtp.PORT)
    yield talk.hop()
    talk.send(sgsn, ggsn, DATAGRAMS, f"the SGSN's Update PDP Context Response, cause {cause}",
              gtp.message(1, gtp1.UPDATE_RESPONSE, tunnel_of(talk.ms, nsapi), sequence, gtp1.cause_ie(cause)), gtp.PORT, gtp.PORT)
