"""The violations that can be planted, each only where a perfect observer of the links could prove it.

A hook gets an Occasion, whose subject depends on the point:

    request   the Request that the MS is about to send first
    plan      the SGSN's Plan, as the Request arrives
    complete  the event of the Accept that the MS is about to acknowledge
    rejected  the event of the Reject and whether it was protected; the hook replaces the MS's reaction
    detached  the event of the MS's Detach Request, now accepted; the hook replaces the MS's reaction
    expelled  the events of the network's Detach Request and of its acceptance; the hook replaces the MS's reaction
    service rejected
              the event of a Service Reject with T3346; the hook replaces the MS's reaction
    idle      nothing
"""
from dataclasses import replace
from typing import Callable, NamedTuple

from builder import gmm

from . import spec, troubles
from .core import Signal
from .gb_bearer import DATA_NSAPI, DUPLICATE_WINDOW, UserData
from .messages import Accept, AttachComplete, Complete, Reject, Request
from .radio import DOWN, UP
from .spec import State

TOO_MANY = spec.MAX_SENDS + 2
TOO_SOON = 4, 7  # after a Reject, and so before T3330 even if the Reject was lost
UNUSED_NSAPI = 9
RESERVED_RESULT = 2
RECENT_EVENTS = 60
UNHEEDED_REFUSAL = troubles.Trouble("locate", 0, "hlr", "roaming not allowed", "roaming", troubles.ACCEPT, 11)
WHOLE_ATTEMPT = spec.MAX_SENDS * spec.T3330 + 5


class Fault(NamedTuple):
    finding: str
    side: str
    point: str
    applies: Callable
    commit: Callable  # may return more grounds
    shown_by: tuple  # the procedure's events that the proof rests on; `str` stands for lower layer signals
    grounds: Callable = lambda at: ()  # the earlier events that it rests on
    consequences: tuple = ()  # other findings that are true of the same side
    lasts: float = 30  # seconds for which chance leaves the handset alone
    variant: str = ""
    provokes_reject: bool = False  # whether it is the origin of a Reject that follows

    @property
    def name(self):
        return f"{self.finding} ({self.variant})" if self.variant else self.finding


def setting(**values):
    """A hook that changes the subject."""
    return lambda at: change(at.subject, values)


def answering(**values):
    """A hook that changes the planned answer."""
    return lambda at: change(at.subject.answer, values)


def change(target, values):
    for name, value in values.items():
        setattr(target, name, value)


# The MS against its last Accept

def unconnected(at):
    return not at.ms.bearers["iu"].connection


def last_accept(at):
    return at.ms.updating.last_accept


def settled(at):
    """The MS has acknowledged an Accept in the tap's sight, and has not asked since."""
    events = last_accept(at)
    return events and all(event and event.data for event in events) and events.accept.content.ptmsi and unconnected(at)


def holds_signature(at):
    return settled(at) and at.ms.signature is not None


def old_area(at):
    return at.world.topology.areas[at.ms.rai]


def old_siblings(at):
    return at.world.topology.siblings(old_area(at), at.world.identities.issuers[at.ms.ptmsi])


def false_old_areas(at):
    """Areas that the capture has shown, and whose SGSN knows the P-TMSI."""
    return [area for area in old_siblings(at) if area.last_request and area is not at.ms.cell.area]


def claim_false_old_area(at):
    area = false_old_areas(at)[0]
    at.subject.old_rai = area.rai
    return [area.last_request]


def moves_within_sgsn(at):
    return at.ms.cell.area in old_siblings(at) and old_area(at).last_request


def old_area_is_broadcast(at):
    """From a non-broadcast RAI, a periodic update would be legal."""
    return [old_area(at).last_request]


def retries_for_cs(at):
    return settled(at) and getattr(last_accept(at).accept.content, "cause", None) in (16, 17)


def last_update(at):
    return [*last_accept(at).accept.procedure.events_of(Request)[-1:], *last_accept(at)]


def far_from_t3312(at):
    ms = at.ms
    return (ms.state is State.NORMAL and not ms.suspended and ms.cs_attached == ms.wants_cs and settled(at)
            and 30 < at.world.clock.now - last_accept(at).accept.time < ms.t3312_value / 2)


def first_frames(at):
    return at.ms.bearers["gb"].numbered[:spec.MAX_SENDS]


def would_repeat_numbers(at):
    """The SGSN that is to get the Request has had a frame with each of its N(U), and still remembers them."""
    ms, bearer = at.ms, at.ms.bearers["gb"]
    return (ms.access == "gb" and spec.MAX_SENDS <= bearer.sent_up <= DUPLICATE_WINDOW and settled(at) and ms.tlli == ms.ptmsi
            and not at.world.records[ms].refusals and not at.world.records[ms].transaction
            and bearer.llc_peer is at.world.identities.issuers[ms.ptmsi]
            and all(event.data and event.link.sgsn is bearer.llc_peer for event in first_frames(at)))


def restart_numbers(at):
    """After the attempt, the MS reboots, and its attach resets the LLC."""
    at.ms.bearers["gb"].sent_up = 0
    at.world.clock.after(WHOLE_ATTEMPT - 1, at.ms.registration.deregister, spec.DEREGISTERING_CAUSES[spec.IMPLICITLY_DETACHED])


# The MS against a Reject or its own detach

def rejected_with(test):
    """On Iu an MS that has heard nothing may ask again at once (4.7.5.1.5 b.2), which security mode control rules out.

    The Reject that a shared RAN picks never passes the tap. A mapped identity in the next Request could stand for another
    stay on LTE, which would have ended the wait or the deregistration.
    """
    def applies(at):
        event, protected = at.subject
        return (test(event.content) and event.data and not at.ms.mapped and (protected or at.ms.access == "gb")
                and at.world.faults.is_clean(event.procedure))
    return applies


def rejected_attempt(at):
    return at.subject[0].procedure.events_of((Request, Reject))


def ask_again_soon(at):
    at.ms.state = State.ATTEMPTING
    at.world.clock.after(at.world.between(TOO_SOON), at.ms.updating.again, "the planted fault")


def forget_detach(at):
    at.ms.state = State.NORMAL
    at.world.clock.after(at.world.between((10, 20)), at.ms.updating.start, "the planted fault")


def other_tapped_cells(at):
    return [area.cells[0] for area in at.world.topology.areas.values()
            if area.node.tapped and area is not at.ms.cell.area and area.rai.lac not in at.ms.forbidden_lacs]


def may_move_under_t3346(at):
    return at.subject.data and other_tapped_cells(at) and not (at.ms.updating.retry.running or at.ms.in_call or at.ms.mapped)


def move_soon(at):
    at.world.clock.after(at.world.between((5, 15)), at.ms.enter, at.world.random.choice(other_tapped_cells(at)))


# The Complete

def has_npdus(at):
    return at.subject.content.npdus


def shows_new_tlli(at):
    return at.ms.access == "gb" and at.subject.content.ptmsi and DATA_NSAPI in at.ms.contexts and not at.subject.procedure.ra_only


def withhold_complete(at):
    """User data under the new TLLI shows that the Accept arrived, and that the uplink works.

    With a single Accept, the wire looks the same as when the radio loses the Complete.
    """
    at.ms.updating.complete = None
    for delay in (2, 9):
        at.world.clock.after(delay, at.ms.bearer.send_data, at.subject.procedure)


def listing(npdus):
    return lambda at: change(at.ms.updating.complete, {"npdus": npdus})


# The SGSN's answer

def accepts(at):
    return isinstance(at.subject.answer, Accept) and at.subject.answer.cause is None


def accepts_with_ptmsi(at):
    return accepts(at) and at.subject.answer.ptmsi


def on_new_connection(at):
    connection = at.ms.bearers["iu"].connection
    return connection and not connection.secured and at.subject.request.kind != gmm.PERIODIC


def wrong_areas(at):
    """Areas that the capture has shown, since any other RAI could be the non-broadcast one of an offload."""
    areas = at.world.topology.siblings(at.ms.cell.area, at.subject.sgsn)
    return [area for area in areas if area.last_request and area.rai != at.subject.request.old_rai]


def name_wrong_area(at):
    area = wrong_areas(at)[0]
    at.subject.answer.rai = area.rai
    return [area.last_request]


def revive_contexts(at):
    at.subject.answer.nsapis += at.subject.dropped_nsapis


def moves_contexts(at):
    return accepts(at) and {"fetch", "update_gateway"} <= set(at.subject.steps)


def accepts_on_gb(at):
    return accepts_with_ptmsi(at) and at.ms.access == "gb" and not at.subject.source and at.subject.trouble is troubles.NONE


def old_path(at):
    """The SGSN's last way to the MS, if that led through the same BSS to the area that the MS has left."""
    bearer, area = at.ms.bearers["gb"], at.world.topology.areas.get(at.subject.request.old_rai)
    link = at.ms.cell.area.node.by_nri[at.subject.sgsn.nri]
    return area is not at.ms.cell.area and area and area.last_request and bearer.paths.get((link, area))


def send_to_old_cell(at):
    at.subject.spoil = old_path(at).cell
    return [old_path(at).last_heard]


def keeps_ciphering(at):
    """The proof that it is on is the last Complete."""
    return accepts_on_gb(at) and at.ms.bearer.key and not at.subject.authenticate and last_complete(at)


def last_complete(at):
    events = [event for event in at.ms.story[-RECENT_EVENTS:] if isinstance(event.content, (Complete, AttachComplete))]
    return [event for event in events[-1:] if event.ciphered and event.data]


def meeting(trouble):
    """Whether a plan can be made to meet it, and the hook that does so."""
    return (lambda at: accepts(at) and at.subject.trouble is troubles.NONE and trouble.step in at.subject.steps,
            setting(trouble=trouble))


def insist(at):
    at.subject.fade = DOWN, TOO_MANY * spec.T3330
    at.ms.updating.send_limit = TOO_MANY


def answer_repeat_with_another_ptmsi(at):
    plan = at.subject

    def on_repeat():
        plan.answer, plan.on_repeat = replace(plan.answer, ptmsi=at.world.identities.replacement(plan.answer.ptmsi)), None
        at.ms.radio.end_fades()

    plan.fade, plan.on_repeat = (DOWN, 2 * spec.T3330), on_repeat


ASKED, ANSWERED = (Request,), (Request, Accept)
FAULTS = [
    Fault("ptmsi_missing", "ms", "request", lambda at: at.ms.access == "iu" and unconnected(at), setting(ptmsi=None), ASKED),
    Fault("signature_missing", "ms", "request", holds_signature, setting(signature=None), ASKED, last_accept),
    Fault("signature_mismatch", "ms", "request", holds_signature,
          lambda at: change(at.subject, {"signature": at.ms.signature ^ 0x5A5A5A}), ASKED, last_accept),
    Fault("old_rai_mismatch", "ms", "request",
          lambda at: holds_signature(at) and at.ms.rai != at.ms.cell.area.rai and false_old_areas(at),
          claim_false_old_area, ASKED, last_accept),
    Fault("update_type_wrong", "ms", "request", lambda at: settled(at) and at.subject.kind == gmm.RA and moves_within_sgsn(at),
          setting(kind=gmm.PERIODIC), ASKED, old_area_is_broadcast,
          consequences=("periodic_early",), variant="periodic in a new area"),
    Fault("update_type_wrong", "ms", "request", retries_for_cs, setting(kind=gmm.COMBINED), ASKED, last_update,
          variant="no IMSI attach"),
    Fault("periodic_early", "ms", "idle", far_from_t3312,
          lambda at: at.ms.updating.start("the planted fault", periodic=True), ASKED, last_accept),
    Fault("retry_early", "ms", "rejected", rejected_with(lambda reject: reject.cause in (16, 17, 100)),
          ask_again_soon, ASKED, rejected_attempt),
    Fault("backoff_ignored", "ms", "rejected", rejected_with(lambda reject: reject.t3346),
          ask_again_soon, ASKED, rejected_attempt, consequences=("retry_early",), variant="Reject"),
    Fault("rau_after_deregistration", "ms", "rejected", rejected_with(lambda reject: reject.cause in (3, 6, 7, 9, 10, 11, 12)),
          ask_again_soon, ASKED, rejected_attempt, consequences=("retry_early",), variant="Reject", provokes_reject=True),
    Fault("rau_after_deregistration", "ms", "detached", lambda at: at.subject.data, forget_detach, ASKED,
          lambda at: [at.subject], lasts=45, variant="detach", provokes_reject=True),
    Fault("rau_after_deregistration", "ms", "expelled", lambda at: at.subject[1].lost is None, forget_detach, ASKED,
          lambda at: at.subject, lasts=45, variant="network detach", provokes_reject=True),
    Fault("backoff_ignored", "ms", "service rejected", may_move_under_t3346, move_soon, ASKED, lambda at: [at.subject],
          variant="Service Reject"),
    Fault("too_many_retransmissions", "ms", "plan", lambda at: accepts(at) and at.ms.access == "gb", insist, ASKED,
          lasts=TOO_MANY * spec.T3330 + 5, variant="Request"),
    Fault("llc_sequence_restarted", "ms", "request", would_repeat_numbers, restart_numbers, (Request, Request), first_frames,
          lasts=WHOLE_ATTEMPT),
    Fault("npdu_missing", "ms", "complete", has_npdus, listing(None), (Accept, Complete)),
    Fault("npdu_nsapi_mismatch", "ms", "complete", has_npdus, listing({UNUSED_NSAPI: 1}), (Accept, Complete)),
    Fault("complete_missing", "ms", "complete", shows_new_tlli, withhold_complete, (Accept, Accept, UserData), lasts=40),

    Fault("no_response", "network", "plan", accepts, setting(answer=None), ASKED, lasts=WHOLE_ATTEMPT),
    Fault("too_many_retransmissions", "network", "plan", accepts_with_ptmsi,
          setting(send_limit=TOO_MANY, fade=(UP, TOO_MANY * spec.T3350)), ANSWERED, lasts=50, variant="Accept"),
    Fault("cause_missing", "network", "plan", lambda at: isinstance(at.subject.answer, Accept) and at.subject.answer.cause,
          answering(cause=None), ANSWERED),
    Fault("result_unexpected", "network", "plan", lambda at: accepts(at) and at.subject.request.kind == gmm.RA,
          answering(result=gmm.RESULT_COMBINED), ANSWERED),
    Fault("rai_mismatch", "network", "plan", lambda at: accepts_with_ptmsi(at) and wrong_areas(at), name_wrong_area, ANSWERED),
    Fault("context_revived", "network", "plan", lambda at: accepts(at) and at.subject.dropped_nsapis, revive_contexts, ANSWERED),
    Fault("context_lost", "network", "plan", moves_contexts, setting(gateway_refuses=True), (Request, Signal, Accept),
          variant="refusal"),
    Fault("context_lost", "network", "plan", *meeting(troubles.SILENT_GATEWAY), (Request, Signal, Accept), variant="silence"),
    Fault("accepted_despite_refusal", "network", "plan", *meeting(UNHEEDED_REFUSAL), (Request, Signal, Accept)),
    Fault("accept_misaddressed", "network", "plan", lambda at: accepts_on_gb(at) and not at.ms.profile.ciphers,
          setting(spoil="new tlli"), (Request, Request, Accept), lasts=WHOLE_ATTEMPT, variant="new TLLI"),
    Fault("accept_misaddressed", "network", "plan", lambda at: accepts_on_gb(at) and old_path(at), send_to_old_cell,
          (Request, Request, Accept), lasts=WHOLE_ATTEMPT, variant="old cell"),
    Fault("ciphering_wrong", "network", "plan", keeps_ciphering, setting(spoil="plain"), (Request, Request, Accept),
          last_complete,
          lasts=WHOLE_ATTEMPT, variant="Gb"),
    Fault("feature_unrequested", "network", "plan",
          lambda at: accepts(at) and at.subject.secure and not at.subject.request.edrx, answering(edrx=True), ANSWERED),
    Fault("ptmsi_conflict", "network", "plan", accepts_with_ptmsi, answer_repeat_with_another_ptmsi, ANSWERED),
    Fault("unprotected", "network", "plan", lambda at: accepts_with_ptmsi(at) and on_new_connection(at),
          lambda at: change(at.subject, {"secure": False, "answer": replace(at.subject.answer, t3302=None)}),
          (Request, str, Accept), lasts=WHOLE_ATTEMPT, variant="Iu"),
    Fault("reserved_value", "network", "plan", lambda at: accepts(at) and at.subject.secure,
          answering(result=RESERVED_RESULT), (Accept,), lasts=WHOLE_ATTEMPT),
]
