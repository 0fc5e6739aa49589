"""An SGSN's run through one attach or update: the steps, the answer, and the wait for the Complete."""
from dataclasses import replace

from . import messages, spec, troubles
from .clock import Timer
from .legs import vlr
from .legs.talk import Talk
from .origins import LOST_CONNECTION, SILENT_SGSN, SLOW_SGSN
from .steps import STEPS
from .troubles import End

OWN_DELAY, SLOW_DELAY = (0.005, 0.3), (3, 20)
SILENT_LINGER = 80, 90  # an SGSN that has lost the thread releases the connection only for inactivity
SECURITY_STEPS = "authenticate", "secure"


class Transaction:
    def __init__(self, world, record, path, plan):
        self.world, self.record, self.path, self.plan = world, record, path, plan
        self.holdups = path.handset.holdups
        self.talk = Talk(path.handset, plan.sgsn, plan)
        self.timer = Timer(world.clock)
        self.script = self.run()
        self.question = self.awaited = self.transfer = None
        self.sends = 0

    @property
    def home(self):
        return self.plan.sgsn.home(self.talk)

    def advance(self, value=None):
        if self.record.transaction is not self:
            return
        try:
            leg = self.script.send(value)
        except StopIteration:
            return
        if leg:
            self.world.clock.play(leg, self.advance)

    def run(self):
        self.holdups.end(LOST_CONNECTION)
        yield from self.take_steps()
        if self.plan.slow:
            self.holdups.begin(SLOW_SGSN)
        yield self.timer.start(self.world.between(SLOW_DELAY if self.plan.slow else OWN_DELAY), self.advance)
        self.plan.slow = False
        self.holdups.end(SLOW_SGSN)
        if self.plan.trouble.fatal:
            self.fail()
        else:
            yield from self.grant()

    def take_steps(self):
        plan = self.plan
        for name in plan.steps:
            outage = self.world.outages.meet(self, name)
            if self.record.transaction is not self:
                yield  # for good
            if outage:
                self.succumb(outage)
                plan.identify = plan.from_outside and not plan.knows_imsi
                yield from STEPS["identify"](self, None)
            trouble = plan.trouble
            if trouble.how == troubles.UNASKED and (outage or trouble.step == name):
                return
            if trouble.step != name:
                yield from STEPS[name](self, None)
                continue
            if trouble.how in ("silent", "late") or trouble.end is End.SILENCE:
                self.holdups.begin(trouble.origin)
            yield from STEPS[name](self, trouble.how)
            if trouble.fatal:
                if name in SECURITY_STEPS:
                    plan.procedure.security_failed = True
                    self.refuse()
                return
            self.holdups.end(trouble.origin)
            if trouble.end is End.ACCEPT:
                plan.trouble = troubles.NONE

    def succumb(self, outage):
        """It overrides the plan. An attach gets no answer, and is repeated.

        The Reject is spared, since the outage may be over by a retransmission, which the truth has in the same procedure.
        """
        plan = self.plan
        plan.trouble, plan.slow, plan.for_stranger = outage, False, False
        if not plan.procedure:
            plan.trouble = outage._replace(end=End.SILENCE)
            return
        plan.answer = messages.Reject(outage.cause)
        self.path.handset.radio.spare()
        if plan.procedure.planted:
            plan.procedure.planted.overtaken = True

    def refuse(self):
        """The trouble has decided the update, whatever becomes of the answer."""
        if self.plan.procedure and not self.plan.for_stranger:
            self.plan.procedure.refusal = self.plan.trouble.origin
            self.record.refusals = troubles.refusals_after(self.plan.trouble, self.record.refusals)

    def fail(self):
        plan, path, end = self.plan, self.path, self.plan.trouble.end
        if self.transfer:
            self.transfer.acknowledge("unauthenticated" if plan.trouble.step == "authenticate" else "error")
        if end is End.SILENCE:
            self.end(linger=SILENT_LINGER)
            return
        self.refuse()
        if end is End.AUTHENTICATION_REJECT:
            self.send(messages.AuthenticationReject())
        elif plan.hands_back and path.rerouting:
            path.hand_back(plan.answer, plan.procedure)
        elif end is End.REJECT:
            if plan.procedure and (path.secured or path.link.access == "gb"):  # 9.4.17.1
                plan.answer = replace(plan.answer, t3302=plan.sgsn.profile.t3302_minutes)
            self.send(plan.answer)
        self.end()

    def grant(self):
        plan, record, answer = self.plan, self.record, self.plan.answer
        plan.steps = "show_imsi", "secure"  # all that is left for a retransmission of the Request
        record.serving, record.known_as = plan.sgsn, plan.ptmsi
        if not answer:
            self.holdups.begin(SILENT_SGSN)
            self.end(linger=SILENT_LINGER)
            return
        if plan.trouble.end is End.RA_ONLY:
            self.refuse()
        if plan.fade:
            self.path.handset.radio.fade(*plan.fade)
            plan.fade = None
        if answer.ptmsi:
            record.unconfirmed = True
        if isinstance(answer, messages.AttachAccept) or answer.needs_complete:
            yield self.ask(answer, messages.Complete if plan.procedure else messages.AttachComplete)
            record.unconfirmed = False
            if getattr(answer, "tmsi", None):
                vlr.confirm_tmsi(self.talk)
        else:
            self.send(answer)
        self.end()

    def send(self, message):
        if message is self.plan.answer and self.plan.procedure:
            self.plan.procedure.answer = message
        spoil = self.plan.spoil if isinstance(message, messages.Accept) else None
        self.path.send(message, self.plan.procedure, self.plan.knows_imsi, spoil)

    def ask(self, question, awaited):
        self.question, self.awaited, self.sends = question, awaited, 1
        self.repeat()

    def repeat(self):
        self.timer.start(spec.T3350, self.on_timeout)
        self.send(self.question)

    def on_timeout(self):
        if self.sends < self.plan.send_limit:
            self.sends += 1
            self.repeat()
            return
        if self.awaited is messages.CHALLENGE_REPLIES and self.plan.procedure:
            self.plan.procedure.security_failed = True
        self.end(f"no reply to its {type(self.question).__name__}")

    def on_same_request(self, procedure):
        """4.7.5.1.6 d.1 and d.2. The SGSN cannot tell a new attempt from a retransmission."""
        earlier, self.plan.procedure = self.plan.procedure, procedure
        if procedure:
            procedure.context_lost |= earlier.context_lost
        if self.question and self.question is self.plan.answer:
            if self.plan.trouble.end is End.RA_ONLY:
                self.refuse()
            if self.plan.on_repeat:
                self.plan.on_repeat()
                self.question = self.plan.answer
            self.repeat()

    def on_reply(self, message):
        if self.awaited and isinstance(message, self.awaited) and getattr(message, "challenge", self.question) is self.question:
            self.timer.stop()
            self.question = self.awaited = None
            self.advance(message)

    def end(self, abort_reason=None, linger=None):
        if abort_reason:
            self.path.handset.remark(f"the SGSN aborts: {abort_reason}")
        self.timer.stop()
        self.record.transaction = None
        self.path.let_go(linger)
