"""What an SGSN does between a request and its answer, in the order of TS 23.060 6.9.1.2.2 and 6.9.1.3.

A step gets the Transaction and its trouble's `how`. It yields a leg to be played, or None while the MS or the RAN has the word.
"""
from dataclasses import replace

from . import messages, spec, troubles
from .iu_bearer import RADIO_CONNECTION_LOST
from .legs import camel, gateway, naming, vlr
from .legs.transfer import Transfer
from .radio import DOWN, REPORT_DELAY, SHED, UP

ASKS_IMEISV_SHARE = 0.25
SECURITY_PATIENCE = 10  # with an RNC that does not answer
WHOLE_ATTEMPT = spec.MAX_SENDS * spec.T3330
FADES = {"deaf": (DOWN, WHOLE_ATTEMPT), "mute": (UP, spec.MAX_SENDS * spec.T3350)}
FLAWS = {"wrong": "wrong", "mac": "mac", "synch": "synch", "synch twice": "synch"}


def decide(t, how):
    """The SGSN's own business, which shows on no link."""
    return ()


def identify(t, how):
    if t.plan.identify:
        yield t.ask(messages.IdentityRequest(), messages.IdentityResponse)
        t.plan.identify, t.plan.knows_imsi = False, True


def look_up(t, how):
    if how or not naming.is_cached(t.world, t.plan.sgsn, t.plan.source.name):
        yield naming.look_up(t.talk, how, t.plan.source.name, t.plan.source.asked)


def new_transfer(t):
    source = t.plan.source
    t.transfer = Transfer(t.talk, t.plan.sgsn, source.node, source.asked, source.identity, source.contexts, t.path.link.access,
                          source.tlli)
    return t.transfer


def fetch(t, how):
    yield new_transfer(t).fetch(how or ("mismatch" if "fetch_validated" in t.plan.steps else None))
    t.plan.knows_imsi = t.plan.knows_imsi or how in (None, "late", "fallback")


def fetch_validated(t, how):
    yield new_transfer(t).fetch(validated=True)


def show_imsi(t, how):
    t.path.show_imsi()
    return ()


def get_vectors(t, how):
    t.record.vectors = yield t.home.get_vectors(how, t.plan.trouble.cause)
    t.record.keyed_by = t.plan.sgsn


def await_home(t):
    """An outage may begin in the middle of a step, and nothing passes it."""
    while outage := t.world.outages.at_home(t.plan.sgsn):
        t.holdups.begin(outage.origin)
        yield t.timer.start(1, t.advance)
        t.holdups.end(outage.origin)


def challenge(t, flaw):
    if not t.record.vectors:
        yield from get_vectors(t, None)
    t.record.challenges += 1
    request = messages.AuthenticationRequest(t.record.vectors.pop(0), t.record.challenges % 16, t.world.chance(ASKS_IMEISV_SHARE),
                                             flaw, spec.GEA3 * t.path.ciphers)
    t.record.keyed_by = t.plan.sgsn
    return (yield t.ask(request, messages.CHALLENGE_REPLIES))


def authenticate(t, how):
    if not t.plan.authenticate:
        return
    if how in FADES:
        t.path.handset.radio.fade(*FADES[how])
        t.plan.trouble = troubles.NONE
    reply = yield from challenge(t, FLAWS.get(how))
    if how == "mac":  # 4.7.7.6 f: the P-TMSI might have been another subscriber's
        yield t.ask(messages.IdentityRequest(), messages.IdentityResponse)
    elif FLAWS.get(how) == "synch":  # 4.7.7.6 g
        yield from await_home(t)
        t.record.vectors = yield t.home.get_vectors(None, None, auts=reply.auts, rand=reply.challenge.vector.rand)
        yield from challenge(t, "synch" if how == "synch twice" else None)
    t.plan.authenticate = bool(how) and t.plan.trouble.fatal


def check_imei(t, how):
    yield t.home.check_imei(how)


def secure(t, how):
    if how in ("silent", "lost"):
        t.plan.procedure.security_failed = True
        t.path.command_security()
        yield t.timer.start(SECURITY_PATIENCE if how == "silent" else t.world.between(REPORT_DELAY), t.advance)
        if how == "lost":
            yield from disturb(t, RADIO_CONNECTION_LOST)
    elif how or t.plan.secure and t.path.needs_security and not t.path.secured:
        yield t.path.secure(t.advance, t.plan.procedure, how)


def disturb(t, how):
    """The RAN's own troubles."""
    if how == "shed":
        t.path.handset.radio.fade(DOWN, WHOLE_ATTEMPT, SHED)
    elif how:
        t.refuse()
        t.path.release(how, t.plan.trouble.origin)
        yield


def acknowledge(t, how):
    """From here on, the old SGSN's ties to the gateway, the HLR and the VLR are void."""
    t.transfer.acknowledge()
    t.record.void_ties()
    t.record.keyed_by = t.plan.sgsn
    return ()


def update_gateway(t, how):
    """A context that cannot be updated is deactivated, which is no reason for a Reject."""
    plan = t.plan
    nsapis = [nsapi for nsapi in t.record.contexts if nsapi in plan.request.nsapis]
    refused = max(nsapis) if nsapis and plan.gateway_refuses and not how else None
    if refused:
        plan.gateway_refuses = False
        lose_contexts(t, [refused])
    create = bool(t.transfer) and t.transfer.version == 1
    yield gateway.update(t.talk, how, nsapis, refused, create, t.path.link.access)
    if how and not plan.trouble.fatal:
        lose_contexts(t, nsapis)
        plan.procedure.lost_context_to = plan.trouble.origin


def lose_contexts(t, nsapis):
    plan, answer = t.plan, t.plan.answer
    plan.procedure.context_lost = True
    t.record.lost_nsapis.update(nsapis)
    for nsapi in nsapis:
        t.record.contexts.pop(nsapi, None)
    if isinstance(answer, messages.Accept):
        npdus = {nsapi: number for nsapi, number in (answer.npdus or {}).items() if nsapi not in nsapis}
        plan.answer = replace(answer, nsapis=tuple(nsapi for nsapi in answer.nsapis if nsapi not in nsapis), npdus=npdus or None)


def locate(t, how):
    yield t.home.locate(how, t.plan.trouble.cause, t.path.link.access)


def update_vlr(t, how):
    t.record.association = None
    yield vlr.update(t.talk, how, t.path.cell, t.plan.request.attaches_imsi, getattr(t.plan.answer, "tmsi", None))
    t.record.association = None if how else (t.plan.sgsn, t.path.area.rai.lac)


def ask_scf(t, how):
    t.record.camel = yield camel.ask(t.talk, how, t.path.area.rai, t.record.camel, attaches=not t.plan.procedure)


STEPS = {
    "identify": identify, "admit": decide, "recall": decide, "look_up": look_up, "fetch": fetch, "show_imsi": show_imsi,
    "get_vectors": get_vectors, "authenticate": authenticate, "fetch_validated": fetch_validated, "check_imei": check_imei,
    "secure": secure, "screen": decide, "disturb": disturb, "acknowledge": acknowledge, "update_gateway": update_gateway,
    "locate": locate, "validate": decide, "update_vlr": update_vlr, "ask_scf": ask_scf,
}


def in_order(**wanted):
    return tuple(name for name in STEPS if wanted.get(name))
