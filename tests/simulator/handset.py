"""An MS: what it stores, where it is, and the parts of GMM that its procedures share."""
from typing import NamedTuple

from . import messages, spec
from .authentication import Authentication
from .clock import Timer
from .gb_bearer import GbBearer
from .identities import Identity
from .iu_bearer import IuBearer
from .lte import Lte
from .origins import Holdups
from .radio import Radio
from .registration import Registration
from .spec import State
from .updating import Updating

LOCAL_BIT = 0x40000000  # clear in a foreign TLLI


class Profile(NamedTuple):
    combined: bool  # operation mode B, or else C
    s1: bool  # whether it supports LTE, with CS fallback
    low_priority: bool
    edrx: bool
    nsapis: tuple  # the contexts that it activates after an attach
    operator: str
    periodic_when_offloaded: bool  # it takes no notice of the RAI, and only obeys T3312
    usim: bool
    camel: bool
    ciphers: bool  # whether the SGSNs choose GEA3 for it


class Handset:
    def __init__(self, world, number, profile, cell):
        self.world, self.number, self.profile, self.cell = world, number, profile, cell
        self.imsi = f"001{profile.operator}{number:010d}"
        self.imeisv = f"00440000{number:06d}01"
        self.user = None
        self.story = []
        self.holdups = Holdups(world.clock)
        self.fault_until = 0

        self.state = State.OFF
        self.updated = False  # GU1
        self.rai = self.ptmsi = self.signature = self.tlli = self.tmsi = None
        self.mapped = None  # the identity from its GUTI, while the TIN is "GUTI"
        self.last_access = None  # where it was last accepted
        self.wants_cs = profile.combined
        self.cs_attached = False
        self.suspended = False
        self.in_call = False  # on Iu, where GMM goes on beside it
        self.forbidden_lacs = set()
        self.contexts = set()
        self.multislot, self.drx, self.drx_changed = 10, 1, False
        self.t3312_value, self.t3302_value = None, spec.T3302
        self.ready_until = 0
        self.t3312, self.t3346 = Timer(world.clock), Timer(world.clock)

        self.radio = Radio(world, self)
        self.bearers = {"gb": GbBearer(world, self), "iu": IuBearer(world, self)}
        self.registration, self.updating, self.lte = Registration(self), Updating(self), Lte(self)
        self.authentication = Authentication(self)
        self.handlers = {
            messages.Accept: self.updating.on_accept,
            messages.Reject: self.updating.on_reject,
            messages.AttachAccept: self.registration.on_attach_accept,
            messages.DetachAccept: self.registration.on_detach_accept,
            messages.NetworkDetach: self.registration.on_network_detach,
            messages.ServiceReject: self.on_service_reject,
            messages.ActivateAccept: self.on_activate_accept,
            messages.IdentityRequest: lambda event, _: self.send(messages.IdentityResponse(self.imsi), event.procedure),
            messages.AuthenticationRequest: self.authentication.on_challenge,
            messages.AuthenticationReject: self.authentication.on_reject,
        }

    @property
    def access(self):
        return self.cell.area.node.access

    @property
    def bearer(self):
        return self.bearers[self.cell.area.node.access]

    @property
    def ready(self):
        return self.world.clock.now < self.ready_until

    @property
    def in_fault(self):
        return self.world.clock.now < self.fault_until

    @property
    def identity(self):
        """The one that it presents (4.7.5.1.1)."""
        return self.mapped or Identity(self.ptmsi, self.rai, self.signature)

    @property
    def additional_identity(self):
        return self.mapped and Identity(self.ptmsi, self.rai, None)

    @property
    def offloaded(self):
        """It holds a RAI that no cell broadcasts."""
        return self.rai is not None and self.rai not in self.world.topology.areas

    def listens_in(self, area):
        return self.cell.area is area and self.state not in (State.OFF, State.ON_LTE) and not self.suspended

    def remark(self, text, procedure=None):
        self.world.truth.event(self, text, procedure=procedure)

    def send(self, message, procedure=None):
        return self.bearer.send(message, procedure)

    def receive(self, event, protected):
        self.handlers[type(event.content)](event, protected)

    def on_activate_accept(self, event, _):
        if self.state is State.NORMAL:
            self.contexts.add(event.content.nsapi)

    def on_service_reject(self, event, _):
        """4.7.13.4"""
        reject = event.content
        if self.state not in spec.UPDATED_STATES:
            return
        if reject.cause in spec.DEREGISTERING_CAUSES:
            self.registration.deregister(spec.DEREGISTERING_CAUSES[reject.cause])
        elif not self.world.faults.offer("service rejected", self, event):
            self.t3346.start(60 * reject.t3346, self.updating.on_t3346)
            self.remark(f"starts T3346 of {reject.t3346} min")

    def adopt(self, accept):
        """4.7.5.1.3: an Accept without a P-TMSI leaves the old one, and one without a signature deletes the old one."""
        self.state, self.updated, self.last_access = State.NORMAL, True, self.access
        self.rai, self.signature, self.mapped = accept.rai, accept.signature, None
        self.tlli = self.ptmsi = accept.ptmsi or self.ptmsi
        self.t3312_value = accept.t3312
        self.drx_changed = False
        if self.access == "gb":
            self.start_t3312(max(0, self.ready_until - self.world.clock.now))

    def use_foreign_tlli(self):
        self.tlli = self.identity.ptmsi & ~LOCAL_BIT

    def start_ready(self):
        self.ready_until = self.world.clock.now + spec.READY
        self.start_t3312(spec.READY)

    def force_to_standby(self):
        self.ready_until = 0
        self.start_t3312()

    def start_t3312(self, after=0):
        """4.7.2.2: it runs from the end of READY, or of the connection."""
        if self.t3312_value:
            self.t3312.start(after + self.t3312_value, self.updating.on_t3312)

    def lower_layer_failure(self, origin):
        """There is no origin if the SGSN released the connection, which only follows from what went before."""
        if self.state is State.UPDATING:
            self.updating.fail("lower layer failure", retry_in_new_cell=True, interruption=origin)
        else:
            self.registration.on_lower_layer_failure()

    def enter(self, cell):
        same_area = cell.area is self.cell.area
        if not same_area:
            self.bearer.leave()
        self.cell = cell = cell.area.stand_in(cell)
        self.in_call = self.in_call and self.access == "iu"  # no call is handed over to GSM
        self.radio.end_fades()
        self.remark(f"enters {cell}")
        if self.state in spec.REGISTERED_STATES:
            (self.updating.on_new_cell if same_area else self.updating.on_new_area)()
        elif self.state is State.ATTACHING and not same_area:
            self.registration.attach()
