"""Puts a network and its handsets together, and runs them."""
import random
from collections import defaultdict

from . import resets
from .blackouts import Blackouts
from .clock import Clock
from .core import Core
from .handset import Handset, Profile
from .identities import Identities
from .outages import Outages
from .planter import Planter
from .sgsn import Record, Sgsn
from .topology import MARKET_SHARES, SGSNS, Topology
from .truth import Truth
from .user import User

PROCEDURES_PER_HANDSET = 25
HANDSET_LIMITS = 10, 1000
FIRST_ATTACH = 3, 200
CONTEXTS = {(): 2, (5,): 4, (5, 6): 3, (5, 6, 7): 1}
S1_SHARE = 0.8  # of the handsets that use the CS domain
SIM_EVERY, CAMEL_EVERY = 3, 8  # subscribers. LTE needs a USIM.
CIPHERS_EVERY = 14  # few, since a tap that loses a vector cannot read the subscriber until the next one
SETTLING_TIME = 130  # longer than any attempt


class World:
    def __init__(self, setting, seed, procedures):
        self.setting, self.procedures = setting, procedures
        self.random = random.Random(seed)
        self.clock = Clock()
        self.truth = Truth(self.clock)
        self.records = defaultdict(Record)
        self.identities = Identities(self.random)
        self.core = Core()
        self.sgsns = {name: Sgsn(self, profile) for name, profile in SGSNS.items()}
        self.topology = Topology(self, self.sgsns)
        self.outages = Outages(self)
        self.blackouts = Blackouts(self)
        self.faults = Planter(self)
        fewest, most = HANDSET_LIMITS
        count = max(fewest, min(most, procedures // PROCEDURES_PER_HANDSET))
        self.handsets = [self.new_handset(number) for number in range(1, count + 1)]
        resets.start(self)

    def chance(self, share):
        return self.random.random() < share

    def between(self, span):
        return self.random.uniform(*span)

    def pick(self, weights):
        return self.random.choices(list(weights), list(weights.values()))[0]

    def new_handset(self, number):
        combined = self.chance(0.55)
        s1 = combined and self.chance(S1_SHARE)
        profile = Profile(combined, s1, low_priority=self.chance(0.25), edrx=self.chance(0.1),
                          nsapis=self.pick(CONTEXTS), operator=self.pick(MARKET_SHARES), periodic_when_offloaded=self.chance(0.3),
                          usim=s1 or number % SIM_EVERY != 0, camel=number % CAMEL_EVERY == 0,
                          ciphers=number % CIPHERS_EVERY == 1)
        ms = Handset(self, number, profile, self.random.choice(list(self.topology.areas.values())).cells[0])
        ms.user = User(self, ms)
        ms.registration.attach_after(FIRST_ATTACH)
        return ms

    def run(self):
        """Returns the events that pass the tap while it is on."""
        self.clock.run_until(lambda: self.truth.tapped_procedures >= self.procedures)
        self.faults.active = False
        self.clock.run_for(SETTLING_TIME)
        wire = list(self.truth.wire)
        # The procedures that the end of the capture cuts off need a true outcome too.
        self.clock.run_for(SETTLING_TIME)
        return wire
