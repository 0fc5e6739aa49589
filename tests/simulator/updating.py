"""The MS's side of the routing area update (4.7.5)."""
from builder import gmm

from . import messages, spec
from .clock import Timer
from .origins import LEFT_AREA, STALE_ACCEPT, UNUSABLE_ACCEPT
from .spec import State
from .truth import Acceptance

VALID_RESULTS = 0, 1, 4, 5  # 10.5.5.17
MOST_NPDUS_IN_FLIGHT = 2
AREA_CHECK_DELAY = 4  # until the MS next reads the cell's RAI


class Updating:
    def __init__(self, ms):
        self.ms, self.world = ms, ms.world
        self.t3330 = Timer(ms.world.clock)
        self.retry = Timer(ms.world.clock)  # T3311 or T3302, which never run together
        self.procedure = None
        self.sends, self.send_limit, self.attempts = 0, spec.MAX_SENDS, 0
        self.periodic = False  # whether T3312 is the only reason for the pending update
        self.retry_in_new_cell = self.was_low_priority = False
        self.held_back = None  # the reason for an update that a suspension delays
        self.last_accept = None  # until the next attempt
        self.complete = None

    def kind(self):
        ms = self.ms
        if ms.in_call:  # 4.7.5.2.1: a combined update needs MM to be idle
            return gmm.RA
        if ms.wants_cs and not ms.cs_attached:
            return gmm.COMBINED_ATTACH
        if self.periodic:
            return gmm.PERIODIC
        return gmm.COMBINED if ms.wants_cs else gmm.RA

    def compose(self, paged, urgent):
        ms, identity = self.ms, self.ms.identity
        on_iu = ms.access == "iu"
        from_gb = ms.last_access == "gb"
        return messages.Request(
            self.kind(), identity.rai, identity.signature, identity.ptmsi if on_iu else None, tuple(sorted(ms.contexts)),
            ms.multislot, drx=ms.drx if ms.drx_changed or on_iu and from_gb else None,  # 9.4.14.3
            low_priority=int(not urgent) if ms.profile.low_priority else None, edrx=ms.profile.edrx, follow_on=paged,
            s1=ms.profile.s1, additional=ms.additional_identity, has_tmsi=bool(ms.tmsi))

    def start(self, reason, periodic=False, paged=False, urgent=False):
        """`urgent` drops the low priority, which overrides T3346 (4.7.5.1.5 j)."""
        ms = self.ms
        self.periodic = periodic
        if ms.suspended:
            self.held_back = reason
            return
        self.retry.stop()
        moved = ms.rai != ms.cell.area.rai
        if ms.t3346.running and not urgent:
            ms.state, ms.updated = State.ATTEMPTING, ms.updated and not moved
            return
        if moved and not (periodic and ms.offloaded) or not ms.updated:
            ms.use_foreign_tlli()  # 4.7.1.4.1
        request = self.compose(paged, urgent)
        ms.state = State.UPDATING
        self.procedure = self.world.truth.begin_procedure(ms)
        self.procedure.request = request
        ms.remark(f"starts an update: {reason}; attempt counter {self.attempts}", self.procedure)
        self.sends, self.send_limit, self.was_low_priority = 0, spec.MAX_SENDS, bool(request.low_priority)
        self.world.faults.begin_procedure(ms, self.procedure)
        self.last_accept = self.held_back = None
        self.transmit()
        ms.user.notice("update")

    def again(self, reason):
        self.start(reason, self.periodic)

    def transmit(self):
        self.sends += 1
        self.start_t3330()
        self.ms.send(self.procedure.request, self.procedure)

    def start_t3330(self):
        self.t3330.start(spec.T3330, self.on_t3330)

    def stop(self, interruption=None):
        if self.procedure and not self.procedure.took_effect:
            self.procedure.breakdown = self.ms.holdups.blame(self.procedure, interruption)
            self.procedure.joint_parties = self.ms.holdups.parties(self.procedure, interruption)
        self.ms.authentication.timer.stop()
        self.t3330.stop()
        self.retry.stop()
        self.procedure = None

    def forget(self, interruption):
        """A successful update on LTE leaves nothing pending here."""
        self.stop(interruption)
        self.attempts, self.retry_in_new_cell, self.last_accept = 0, False, None

    def on_t3330(self):
        if self.sends < self.send_limit:
            self.transmit()
        else:
            self.procedure.timed_out = True
            self.ms.bearer.release()
            self.fail("the last expiry of T3330")

    def on_t3312(self):
        """In other states an update is pending anyway."""
        ms = self.ms
        if ms.state is State.NORMAL and not self.retry.running:
            self.start("T3312 expired", periodic=not ms.offloaded or ms.profile.periodic_when_offloaded)

    def on_t3302(self):
        if self.ms.state is State.ATTEMPTING:
            self.attempts = 0
        self.again("T3302 expired")

    def on_t3346(self):
        if self.ms.state is State.ATTEMPTING:
            self.again("T3346 expired")

    def on_new_area(self):
        if self.ms.state is State.UPDATING:  # 4.7.5.1.5 e
            self.stop(LEFT_AREA)
            self.ms.updated = False
        elif self.ms.state is State.ATTEMPTING:
            self.attempts = 0
        self.start("new routing area")

    def on_new_cell(self):
        if self.ms.state is State.ATTEMPTING and self.retry_in_new_cell:  # 4.2.5.1.4
            self.again("new cell")
        elif self.ms.state in (*spec.UPDATED_STATES, State.UPDATING):
            self.ms.bearer.change_cell()

    def fail(self, reason, retry_in_new_cell=False, interruption=None):
        """The end of 4.7.5.1.5."""
        ms = self.ms
        self.stop(interruption)
        self.attempts += 1
        self.retry_in_new_cell = retry_in_new_cell
        if self.attempts >= spec.MAX_ATTEMPTS:
            ms.updated = ms.cs_attached = False  # 4.7.5.2.5: it goes on with MM procedures
        ms.updated = ms.updated and ms.rai == ms.cell.area.rai
        ms.state = State.NORMAL if ms.updated else State.ATTEMPTING
        self.wait(reason)

    def wait(self, reason):
        if self.attempts < spec.MAX_ATTEMPTS:
            timer, seconds, action = "T3311", spec.T3311, lambda: self.again("T3311 expired")
        else:
            timer, seconds, action = "T3302", self.ms.t3302_value, self.on_t3302
        self.retry.start(seconds, action)
        self.ms.remark(f"{reason}: {self.ms.state.value}, attempt counter {self.attempts}, {timer} of {seconds} s")
        self.ms.user.notice("wait")

    def note_t3302(self, answer, protected):
        """4.7.2.7"""
        trusted = protected or self.ms.access == "gb"
        self.ms.t3302_value = 60 * answer.t3302 if answer.t3302 and trusted else spec.T3302

    def may_take_unprotected(self, event):
        """4.7.1.2 and 4.1.1.1.1"""
        accept = event.content
        if self.ms.access == "gb":
            return event.ciphered or not self.ms.bearer.key
        return (self.procedure.request.kind == gmm.PERIODIC and accept.rai == self.ms.rai and accept.ptmsi is None
                and not accept.edrx)

    def on_accept(self, event, protected):
        ms, accept = self.ms, event.content
        if ms.state is not State.UPDATING:
            self.on_stray_accept(event)
        elif not (protected or self.may_take_unprotected(event)):
            ms.remark("discards the unprotected Accept")
            ms.holdups.begin(UNUSABLE_ACCEPT)
        elif accept.result not in VALID_RESULTS:
            ms.send(messages.Status(spec.INVALID_MANDATORY), event.procedure)  # 8.5
            ms.holdups.begin(UNUSABLE_ACCEPT)
        else:
            self.take(event, protected)

    def on_stray_accept(self, event):
        if self.last_accept and self.last_accept.accept.content is event.content:
            if self.complete and self.ms.state in spec.UPDATED_STATES:
                self.ms.send(self.complete, event.procedure)
                if event.content.standby:
                    self.ms.force_to_standby()
        elif self.ms.state in spec.REGISTERED_STATES:
            self.ms.send(messages.Status(spec.WRONG_STATE), event.procedure)  # 8.4

    def take(self, event, protected):
        ms, accept, request = self.ms, event.content, self.procedure.request
        event.procedure.took_effect = True
        self.stop(STALE_ACCEPT)  # which counts only if the Accept is not this attempt's
        ms.adopt(accept)
        ms.tmsi = accept.tmsi or ms.tmsi  # 4.7.5.2.3.1
        ms.contexts.intersection_update(accept.nsapis)
        self.note_t3302(accept, protected)
        self.periodic = False
        self.send_complete(event)
        if accept.standby:
            ms.force_to_standby()
        if request.combined and accept.result == gmm.RESULT_RA:
            self.on_ra_only(accept.cause)
        else:
            self.attempts = 0
            ms.cs_attached = ms.cs_attached or request.combined
        if ms.rai != ms.cell.area.rai and not ms.offloaded:
            self.retry.start(AREA_CHECK_DELAY, self.on_new_area)

    def send_complete(self, event):
        accept, self.complete = event.content, None
        if accept.needs_complete:
            self.complete = messages.Complete(accept.npdus and {
                nsapi: (messages.npdu_numbers(self.ms, nsapi)[0] - self.world.random.randint(0, MOST_NPDUS_IN_FLIGHT)) % 256
                for nsapi in accept.npdus})
            self.world.faults.offer("complete", self.ms, event, event.procedure)
        self.last_accept = Acceptance(event, self.complete and self.ms.send(self.complete, event.procedure))

    def on_ra_only(self, cause):
        """4.7.5.2.3.2 and 4.7.5.2.5"""
        ms = self.ms
        ms.cs_attached = False
        if cause == spec.IMSI_UNKNOWN:
            ms.wants_cs, ms.tmsi, self.attempts = False, None, 0
        else:
            ms.state = State.ATTEMPTING_MM
            self.attempts = spec.MAX_ATTEMPTS if cause == spec.CONGESTION else self.attempts + 1
            self.wait("updated for GPRS only")

    def on_reject(self, event, protected):
        """4.7.5.1.4 and 4.7.5.2.4"""
        ms, reject = self.ms, event.content
        if ms.state is not State.UPDATING:
            return
        self.stop()
        self.note_t3302(reject, protected)
        if self.world.faults.offer("rejected", ms, (event, protected)):
            return
        if reject.cause in spec.DEREGISTERING_CAUSES:
            ms.remark("is deregistered")
            ms.registration.deregister(spec.DEREGISTERING_CAUSES[reject.cause])
        elif reject.cause in spec.AREA_FORBIDDING_CAUSES:
            ms.state, ms.updated, ms.cs_attached, self.attempts = State.LIMITED, False, False, 0
            ms.forbidden_lacs.add(ms.cell.area.rai.lac)
            ms.user.notice("forbidden area")
        elif reject.cause == spec.CONGESTION and reject.t3346:
            self.back_off(60 * reject.t3346 if protected else self.world.between(spec.T3346_RANGE))
        else:
            if reject.cause in spec.PROTOCOL_ERRORS:
                self.attempts = spec.MAX_ATTEMPTS - 1
            self.fail(f"abnormal cause {reject.cause}", retry_in_new_cell=reject.cause == spec.NEW_CELL)

    def back_off(self, seconds):
        ms = self.ms
        ms.state, ms.updated, self.attempts, self.retry_in_new_cell = State.ATTEMPTING, False, 0, False
        ms.t3346.start(seconds, self.on_t3346)
        ms.remark(f"starts T3346 of {seconds:.0f} s")
        ms.user.notice("back-off")
