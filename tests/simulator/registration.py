"""The MS's side of attach (4.7.3) and detach (4.7.4)."""
from . import messages, spec
from .clock import Timer
from .origins import DETACHED, SWITCHED_OFF
from .spec import State
from .truth import Acceptance

RANDOM_TLLI = 0x78000000
DELETED_LAC = 0xFFFE
TIME_AWAY = 20, 300


class Registration:
    def __init__(self, ms):
        self.ms, self.world = ms, ms.world
        self.timer = Timer(ms.world.clock)
        self.request = self.accept = None
        self.sends = self.attempts = 0
        self.detach_event = None

    @property
    def kind(self):
        return messages.GPRS_AND_IMSI if self.ms.wants_cs else messages.GPRS_ONLY

    def attach_after(self, span):
        self.timer.start(self.world.between(span), self.attach)

    def attach(self):
        ms = self.ms
        ms.state = State.DEREGISTERED
        if ms.t3346.running:
            self.timer.start(ms.t3346.deadline - self.world.clock.now + 1, self.attach)
            return
        ms.state = State.ATTACHING
        ms.bearers["gb"].reset_llc()
        ms.bearers["gb"].key = None
        if ms.ptmsi:
            ms.use_foreign_tlli()  # 4.7.1.4.1
        else:
            ms.tlli = RANDOM_TLLI | self.world.random.getrandbits(27)
        ptmsi, rai, signature = ms.identity
        old_rai = rai or ms.cell.area.rai._replace(lac=DELETED_LAC, rac=0xFF)
        self.begin(messages.AttachRequest(self.kind, None if ptmsi else ms.imsi, ptmsi, signature, old_rai, ms.multislot,
                                          ms.profile.s1, ms.additional_identity, bool(ms.tmsi)))

    def begin(self, request):
        self.request, self.sends = request, 0
        return self.transmit()

    def transmit(self):
        self.sends += 1
        self.timer.start(spec.T3310 if self.ms.state is State.ATTACHING else spec.T3321, self.on_timeout)
        return self.ms.send(self.request)

    def on_timeout(self):
        if self.sends < spec.MAX_SENDS:
            self.transmit()
        else:
            self.ms.bearer.release()
            self.on_lower_layer_failure()

    def on_lower_layer_failure(self):
        if self.ms.state is State.DETACHING:
            self.finish_detach()
        elif self.ms.state is State.ATTACHING:
            self.ms.state = State.DEREGISTERED
            self.attempts = (self.attempts + 1) % spec.MAX_ATTEMPTS
            self.timer.start(spec.T3311 if self.attempts else self.ms.t3302_value, self.attach)

    def on_attach_accept(self, event, _):
        ms, accept = self.ms, event.content
        if ms.state is State.ATTACHING:
            self.timer.stop()
            self.accept, self.attempts = accept, 0
            ms.adopt(accept)
            ms.cs_attached, ms.t3302_value = accept.result == messages.GPRS_AND_IMSI, spec.T3302
            ms.updating.attempts = 0
            ms.updating.last_accept = Acceptance(event, ms.send(messages.AttachComplete()))
            for nsapi in ms.profile.nsapis:
                ms.send(messages.ActivateRequest(nsapi))
        elif ms.state is State.NORMAL and accept is self.accept:
            ms.send(messages.AttachComplete())

    def detach(self, power_off):
        ms = self.ms
        ms.remark("is switched off" if power_off else "detaches")
        ms.updating.stop(SWITCHED_OFF)
        ms.state = State.DETACHING
        self.detach_event = self.begin(messages.DetachRequest(self.kind, power_off, ms.identity.ptmsi, ms.identity.signature))
        if power_off:
            ms.bearer.leave()
            ms.wants_cs = ms.profile.combined
            ms.forbidden_lacs.clear()
            self.finish_detach()
            ms.state = State.OFF

    def on_detach_accept(self, *_):
        if self.ms.state is State.DETACHING:
            self.timer.stop()
            if not self.world.faults.offer("detached", self.ms, self.detach_event):
                self.finish_detach()

    def on_network_detach(self, event, _):
        """4.7.4.2.2"""
        ms, cause = self.ms, event.content.cause
        if ms.state not in spec.REGISTERED_STATES:
            return
        ms.updating.stop(DETACHED)
        reply = ms.send(messages.NetworkDetachAccept())
        if cause or not self.world.faults.offer("expelled", ms, (event, reply)):
            ms.signature = None
            self.deregister(spec.DEREGISTERING_CAUSES[cause or spec.IMPLICITLY_DETACHED])

    def finish_detach(self):
        self.ms.signature = None  # 4.7.1.3
        self.deregister(spec.Deregistration(keeps_identity=True, attach_after=TIME_AWAY))

    def deregister(self, how):
        ms = self.ms
        ms.updating.stop()
        ms.state, ms.cs_attached, ms.in_call = State.DEREGISTERED, False, False
        ms.contexts.clear()
        if not how.keeps_identity:
            ms.rai = ms.ptmsi = ms.signature = ms.mapped = ms.tmsi = None
        self.attach_after(how.attach_after)
