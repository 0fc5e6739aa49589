"""How an SGSN will treat a request: the steps, the trouble that they meet, and the answer."""
from dataclasses import dataclass
from typing import NamedTuple

from builder import gmm

from . import messages, spec, troubles
from .identities import Identity, nri_of
from .legs import naming
from .offload import maybe_offload
from .radio import DOWN, UP
from .steps import in_order
from .troubles import End

T3346_MINUTES = 1, 5, 25, None
STRANGER_CAUSES = {11: 2, 12: 1, 13: 3, 14: 2, 15: 4}  # for another operator's subscriber in a shared RAN
STRANGER_IDENTIFIED_SHARE = 0.5  # the rest's IMSI comes from the old node
SLOW_SHARE, DEAD_DOWNLINK_SHARE, DEAD_UPLINK_SHARE = 0.01, 0.003, 0.002
HASTY_RELEASE_SHARE = 0.004
IMEI_CHECK_SHARE = 0.25  # of the arrivals from another node
GATEWAY_REFUSAL_SHARE = 0.015  # it may meet an update that fails for another reason
NEW_TMSI_SHARE = 0.4  # of the VLR's acceptances
STEPS_BEFORE_IMSI = "admit", "look_up", "fetch"


class Source(NamedTuple):
    """Where the context is to come from."""

    node: object
    name: str  # in the DNS
    asked: object  # the node that the name leads to
    identity: Identity
    tlli: int | None
    contexts: dict


@dataclass(slots=True)
class Plan:
    """For one attempt of the MS. It also answers the Request's retransmissions."""

    sgsn: object
    request: object
    procedure: object
    answer: object = None
    steps: tuple = ()
    trouble: troubles.Trouble = troubles.NONE
    ptmsi: int | None = None  # under which the MS asks
    source: Source | None = None
    slow: bool = False
    knows_imsi: bool = True
    from_outside: bool = False
    identify: bool = False
    authenticate: bool = False
    secure: bool = True
    gateway_refuses: bool = False
    for_stranger: bool = False
    send_limit: int = spec.MAX_SENDS
    fade: tuple | None = None  # the direction that dies as the Accept is sent, and for how long
    spoil: object = None  # how the Accept is sent: "plain", "new tlli", "released", or to another Cell
    dropped_nsapis: tuple = ()
    on_repeat: object = None  # called when the Request comes again before the Complete

    @property
    def hands_back(self):
        """Whether the Reject is one for a Redirection Indication, if the RAN has asked for that."""
        return self.trouble.calls_for_rerouting

    @property
    def is_plain(self):
        return not (self.fade or self.slow or self.spoil) and (self.trouble is troubles.NONE or self.trouble.prompt)


def told_imsi(path):
    """The RAN passes on the IMSI that came with the first operator's Reject."""
    return bool(path.rerouting and path.rerouting.rejects)


def new_signature(world):
    return world.random.getrandbits(24) if world.chance(0.85) else None


def find_source(world, record, request, path):
    """None if the SGSN has the context: it gave the P-TMSI, or it fetched the context for an earlier attempt."""
    sgsn, ptmsi, rai = path.link.sgsn, request.ptmsi or path.ptmsi, request.old_rai
    node = world.core.mmes[rai.lac, rai.rac] if request.from_lte else world.identities.issuers[ptmsi]
    if node is sgsn or (record.serving, record.known_as) == (sgsn, ptmsi):
        return None
    on_gb = path.link.access == "gb"
    if sgsn.s4 and node.s4 and not path.handset.profile.usim:
        record.vectors = []  # the transfer leaves them behind
    return Source(node, *naming.resolve(world, sgsn, rai, ptmsi, node),
                  Identity(ptmsi if on_gb else request.ptmsi, rai, request.signature), path.tlli if on_gb else None,
                  dict(record.contexts))


def plan_for_stranger(world, record, request, path, procedure):
    """It needs the IMSI to know that the subscriber is the other operator's."""
    cause = world.pick(STRANGER_CAUSES)
    plan = Plan(path.link.sgsn, request, procedure, messages.Reject(cause) if procedure else messages.AttachReject(cause),
                trouble=troubles.stranger(cause), for_stranger=True)
    if not (getattr(request, "imsi", None) or told_imsi(path)):
        source = procedure and find_source(world, record, request, path)
        plan.identify = world.chance(STRANGER_IDENTIFIED_SHARE) or bool(source and not source.identity.ptmsi)
        plan.source = None if plan.identify else source
    plan.steps = in_order(identify=True, look_up=plan.source, fetch=plan.source, show_imsi=True, screen=True)
    return plan


def plan_attach(world, record, request, path):
    area, sgsn = path.area, path.link.sgsn
    record.refusals, record.trouble, record.vectors = (), troubles.NONE, []
    record.cs_attached = request.attaches_imsi
    record.contexts.clear()
    record.lost_nsapis.clear()
    record.void_ties()
    accept = messages.AttachAccept(area.rai, request.kind, area.t3312, new_signature(world),
                                   world.identities.new_ptmsi(sgsn), path.link.access == "gb")
    steps = in_order(identify=True, show_imsi=True, authenticate=True, secure=True, locate=True, update_vlr=request.attaches_imsi,
                     ask_scf=sgsn.profile.camel and path.handset.profile.camel)
    return Plan(sgsn, request, None, accept, steps, identify=not (request.imsi or told_imsi(path)), authenticate=True)


def choose_steps(world, record, plan, path):
    request, sgsn, source = plan.request, plan.sgsn, plan.source
    fault = plan.procedure.planted and plan.procedure.planted.fault
    # The old node gives the context of an MS without a P-TMSI, or with a wrong signature, only once that is authenticated.
    unproven = source and (not source.identity.ptmsi or fault and fault.finding.startswith("signature_"))
    if unproven:
        plan.authenticate, record.vectors = True, []
    untied = source or record.serving is not sgsn
    return in_order(
        identify=True, admit=True, show_imsi=True, secure=True, screen=True, disturb=True, validate=True,
        recall=world.identities.issuers[plan.ptmsi] is sgsn,
        look_up=source and not naming.is_cached(world, sgsn, source.name),
        fetch=source and source.identity.ptmsi, fetch_validated=unproven, acknowledge=source,
        get_vectors=plan.authenticate and not record.vectors, authenticate=plan.authenticate,
        check_imei=source and world.chance(IMEI_CHECK_SHARE),
        update_gateway=untied and any(nsapi in record.contexts for nsapi in request.nsapis), locate=untied,
        update_vlr=request.combined and (untied or request.attaches_imsi or record.association != (sgsn, path.area.rai.lac)),
        ask_scf=sgsn.profile.camel and path.handset.profile.camel and request.kind != gmm.PERIODIC)


def plan_update(world, record, request, path, procedure):
    link, in_fault = path.link, path.handset.in_fault
    plan = Plan(link.sgsn, request, procedure, ptmsi=request.ptmsi or path.ptmsi)
    plan.source = find_source(world, record, request, path)
    old_ptmsi = request.additional.ptmsi if request.from_lte else plan.ptmsi
    old_sgsn = world.identities.issuers[old_ptmsi]
    plan.authenticate = world.chance(0.5 if old_sgsn is not link.sgsn or request.from_lte and record.dropped else 0.1)
    if not plan.source and record.keyed_by is not link.sgsn:  # another has authenticated the MS, in an attempt that failed
        plan.authenticate, record.vectors = True, []
    plan.authenticate |= path.ciphers and not path.bearer.key
    plan.steps = choose_steps(world, record, plan, path)
    trouble = plan.trouble = troubles.choose(world, record, plan.steps, path, plan.source)
    plan.slow = trouble is troubles.NONE and world.chance(SLOW_SHARE) and not in_fault
    plan.gateway_refuses = world.chance(GATEWAY_REFUSAL_SHARE) and not in_fault
    plan.knows_imsi = told_imsi(path) or not plan.source and trouble.step != "recall"
    procedure.context_lost |= not record.lost_nsapis.isdisjoint(request.nsapis)
    # A handset from outside the tap has to show its IMSI to be traceable. On Iu, Common ID does that if the SGSN gets so far.
    plan.from_outside = link.tapped and not old_sgsn.tapped and not told_imsi(path)
    untraceable = plan.from_outside and (link.access == "gb" or trouble.step in STEPS_BEFORE_IMSI)
    plan.identify = (untraceable or link.access == "iu" and request.ptmsi is None) and not told_imsi(path)
    if trouble.end is End.REJECT:
        plan.secure = not (path.rerouting and plan.hands_back)
        t3346 = world.random.choice(T3346_MINUTES) if trouble.cause == spec.CONGESTION else None
        plan.answer = messages.Reject(trouble.cause, t3346=t3346)
    elif not trouble.fatal:
        plan_accept(world, record, plan, path, old_ptmsi)
    return plan


def plan_accept(world, record, plan, path, old_ptmsi):
    request = plan.request
    plan.dropped_nsapis = tuple(nsapi for nsapi in record.contexts if nsapi not in request.nsapis)
    for nsapi in plan.dropped_nsapis:
        del record.contexts[nsapi]
    plan.answer = accept(world, record, request, path, old_ptmsi, plan.trouble.cause)
    if "update_vlr" in plan.steps and plan.answer.cause is None and world.chance(NEW_TMSI_SHARE):
        plan.answer.tmsi, plan.answer.standby = world.identities.new_tmsi(), False
    if not path.handset.in_fault:
        maybe_offload(world, plan.answer, path, old_ptmsi)
    changes = plan.answer.ptmsi or request.edrx or plan.answer.rai != request.old_rai
    if request.kind == gmm.PERIODIC and path.link.access == "iu" and not changes and world.chance(0.3):
        plan.secure, plan.answer.signature = False, request.signature  # 4.1.1.1.1 allows it when nothing changes
    if not path.handset.in_fault:
        plan.fade = choose_fade(world, plan.answer)
        if path.link.access == "iu" and plan.answer.ptmsi and not plan.fade and world.chance(HASTY_RELEASE_SHARE):
            plan.spoil = "released"


def choose_fade(world, answer):
    if world.chance(DEAD_DOWNLINK_SHARE):
        return DOWN, spec.MAX_SENDS * spec.T3330
    if answer.needs_complete and world.chance(DEAD_UPLINK_SHARE):
        return UP, spec.MAX_SENDS * spec.T3350
    return None


def reallocates(world, record, request, link, old_ptmsi):
    """After LTE, the native P-TMSI can stay only with an SGSN that has kept its context."""
    if nri_of(old_ptmsi) != link.sgsn.nri or record.unconfirmed:
        return True
    if request.from_lte:
        return record.dropped or world.chance(0.8)
    return world.chance(0.3 if request.kind == gmm.PERIODIC else 0.6)


def accept(world, record, request, path, old_ptmsi, cause):
    area, link, periodic = path.area, path.link, request.kind == gmm.PERIODIC
    on_gb, new_sgsn = link.access == "gb", world.identities.issuers[old_ptmsi] is not link.sgsn
    old_area = world.topology.areas.get(request.old_rai)
    if not periodic:
        record.cs_attached = request.combined and cause is None
    npdus = None
    if on_gb and not request.from_lte and (new_sgsn or old_area and old_area.node.access == "iu"):  # 9.4.15.4
        npdus = {nsapi: messages.npdu_numbers(path.handset, nsapi)[1]
                 for nsapi, acknowledged in record.contexts.items() if acknowledged} or None
    answer = messages.Accept(
        area.rai, gmm.RESULT_COMBINED if record.cs_attached else gmm.RESULT_RA, area.t3312, None, new_signature(world),
        world.identities.new_ptmsi(link.sgsn) if reallocates(world, record, request, link, old_ptmsi) else None,
        tuple(record.contexts), npdus, cause, request.edrx, cell_notification=on_gb)
    answer.standby = on_gb and not answer.needs_complete and world.chance(0.2)
    if on_gb or not periodic:  # 9.4.15.7: on Iu only with integrity protection, which a periodic update may lack
        answer.t3302 = link.sgsn.profile.t3302_minutes
    return answer
