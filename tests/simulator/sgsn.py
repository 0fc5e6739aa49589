"""The network's side of GMM."""
from dataclasses import dataclass, field, replace

from . import answers, messages, spec, troubles
from .core import Peer
from .gb_bearer import DATA_NSAPI
from .legs import msc
from .offload import is_offload
from .origins import LOST_CONNECTION
from .transaction import Transaction

SERVICE_CONGESTION_SHARE, SERVICE_T3346_MINUTES = 0.08, (2, 5)


@dataclass(slots=True)
class Record:
    """What the network holds of a subscriber. The nodes share it: an old SGSN answers from it as long as it is asked."""

    refusals: tuple = ()  # the troubles that meet any update until the next attach
    trouble: troubles.Trouble = troubles.NONE  # the last update's
    serving: object = None  # the SGSN whose ties to the gateway and the HLR are good
    known_as: int | None = None  # the P-TMSI under which the MS last asked that SGSN
    located: object = None  # the SGSN that the HLR knows
    association: tuple | None = None  # the SGSN and the LAC that the VLR knows
    camel: tuple | None = None  # the references of the serving SGSN's dialogue with the gsmSCF
    vectors: list = field(default_factory=list)
    keyed_by: object = None  # the SGSN that has the vectors and the key in use
    challenges: int = 0
    lost_nsapis: set = field(default_factory=set)  # at a gateway, since the attach
    cs_attached: bool = False
    unconfirmed: bool = False  # the old and the new P-TMSI are both valid (4.7.1.5)
    dropped: bool = False  # whether the SGSN let go of its context when the MS last left for LTE
    contexts: dict = field(default_factory=dict)  # NSAPI: whether its LLC mode is acknowledged
    plan: object = None
    transaction: object = None

    def busy_on(self, path):
        return self.transaction and self.transaction.path is path

    def void_ties(self):
        self.serving = self.association = self.camel = None

    @property
    def is_gone(self):
        return any(trouble.step == "recall" for trouble in self.refusals)

    def lose_context(self, refusals):
        """If it is gone already, there are now two true reasons."""
        if self.is_gone:
            refusals = tuple(first._replace(also=(*first.also, second.party, *second.also))
                             for first, second in zip(self.refusals, refusals))
        self.refusals, self.plan, self.vectors = refusals, None, []
        self.void_ties()

    def pass_to_mme(self, dropped):
        """An SGSN that keeps its context also goes on with a procedure, until the timers end it."""
        self.refusals, self.trouble, self.dropped = (), troubles.NONE, dropped
        self.void_ties()
        if dropped and self.transaction:
            self.transaction.end("the MME has the context")


class Sgsn(Peer):
    def __init__(self, world, profile):
        super().__init__(f"sgsn{profile.number}", profile.number)
        self.world, self.profile = world, profile
        self.nri, self.tapped, self.s4 = profile.number, profile.tapped, profile.s4
        self.names = {}  # its DNS cache: when each expires
        self.missing_names = {}  # likewise, for those that do not exist
        self.home_busy_until = self.restarts = 0
        self.handlers = {
            messages.Request: self.on_request,
            messages.AttachRequest: self.on_request,
            messages.DetachRequest: self.on_detach,
            messages.ServiceRequest: self.on_service_request,
            messages.ActivateRequest: self.on_activate,
        }

    def home(self, talk):
        return self.profile.home(talk, self)

    def receive(self, event, path):
        self.handlers.get(type(event.content), self.on_reply)(self.world.records[event.handset], event, path)

    def lose(self, path, origin):
        """A lower layer failure (4.7.5.1.6 a)."""
        record = self.world.records[path.handset]
        if record.busy_on(path):
            if origin is LOST_CONNECTION:
                path.handset.holdups.begin(origin)
            record.transaction.end("lower layer failure")

    def on_reply(self, record, event, path):
        if isinstance(event.content, messages.Complete):
            event.procedure.completed = True
        if record.busy_on(path):
            record.transaction.on_reply(event.content)

    def on_request(self, record, event, path):
        running = record.transaction
        path.area.last_request = event
        if record.busy_on(path) and running.plan.request == event.content:
            running.on_same_request(event.procedure)
            return
        if running:
            running.end("another request")  # 4.7.5.1.6 d.1 and d.2
        if not record.plan or record.plan.procedure is not event.procedure:
            event.handset.holdups.clear()
        if path.rerouting and self.profile.operator != event.handset.profile.operator:
            plan = answers.plan_for_stranger(self.world, record, event.content, path, event.procedure)
        else:
            plan = record.plan = self.plan(record, event, path)
        path.hold()
        record.transaction = Transaction(self.world, record, path, plan)
        record.transaction.advance()

    def plan(self, record, event, path):
        if isinstance(event.content, messages.AttachRequest):
            return answers.plan_attach(self.world, record, event.content, path)
        plan = record.plan
        if not plan or plan.procedure is not event.procedure or plan.sgsn is not self or self.world.blackouts.has_lifted(plan):
            plan = answers.plan_update(self.world, record, event.content, path, event.procedure)
            if event.handset.wants_cs and self.world.chance(msc.SHARE):
                self.world.clock.play(msc.beside_an_update(self.world, event.handset))
            if plan.is_plain and not is_offload(plan.answer) and event.procedure is event.handset.updating.procedure:
                self.world.faults.offer("plan", event.handset, plan, event.procedure)
        elif getattr(plan.answer, "ptmsi", None) and not self.profile.repeats_ptmsi and not event.handset.in_fault:
            plan.answer = replace(plan.answer, ptmsi=self.world.identities.replacement(plan.answer.ptmsi))
        return plan

    def on_detach(self, record, event, path):
        if record.transaction:
            record.transaction.end("detach")
        record.refusals, record.plan = troubles.CONTEXT_GONE, None
        record.void_ties()
        if not event.content.power_off:
            path.send(messages.DetachAccept())
        path.let_go()

    def on_service_request(self, record, event, path):
        if record.is_gone:
            self.reject_service(path, messages.ServiceReject(spec.IMPLICITLY_DETACHED))
            path.let_go()
            return
        path.show_imsi()
        path.secure(lambda: self.finish_service(record, path))

    def finish_service(self, record, path):
        if record.busy_on(path):
            return
        ms = path.handset
        if self.world.chance(SERVICE_CONGESTION_SHARE) and ms.state is spec.State.NORMAL and not ms.in_fault:
            self.reject_service(path, messages.ServiceReject(spec.CONGESTION, self.world.random.choice(SERVICE_T3346_MINUTES)))
        path.let_go()

    @staticmethod
    def reject_service(path, reject):
        """Nothing would show its loss, after which the MS would seem to ignore it."""
        if path.handset.radio.is_clear:
            path.handset.radio.spare()
            path.send(reject)

    def on_activate(self, record, event, path):
        nsapi = event.content.nsapi
        record.contexts[nsapi] = nsapi != DATA_NSAPI
        path.send(messages.ActivateAccept(nsapi, record.contexts[nsapi]))
