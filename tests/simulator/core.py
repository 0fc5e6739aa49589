"""The nodes behind the SGSNs, and the links to them. The tap sees every link of a tapped SGSN, and the MSCs' MAP."""
import itertools
from typing import NamedTuple

from builder.core import Node

from .identities import MMES
from .links import CoreLink


class Peer:
    """A node with an address in the core network. Its counter gives sequence numbers and local identities."""

    tapped = False
    s4 = True  # whether it speaks GTPv2

    def __init__(self, name, number):
        self.name, self.number, self.host = name, number, f"203.0.113.{number}"
        self.title = f"9990{number:04d}"
        self.counter = itertools.count(1)

    def subsystem(self, ssn, titled=True):
        return Node(300 + self.number, ssn, self.title if titled else None)

    def new_identity(self):
        return self.number << 24 | next(self.counter) % 2**24


class Signal(NamedTuple):
    """The content of an event on a core link."""

    text: str

    def __str__(self):
        return self.text


class Core:
    def __init__(self):
        self.hlr, self.hss, self.gsup_hlr, self.eir, self.vlr, self.scf, self.ggsn, self.sgw, self.dns = (
            Peer(name, number) for number, name in enumerate("hlr hss ghlr eir vlr scf ggsn sgw dns".split(), 20))
        self.mscs = Peer("msc1", 29), Peer("msc2", 30)  # with their VLRs, as MAP knows them
        for msc in self.mscs:
            msc.tapped = True
        self.stps = Peer("stp1", 31), Peer("stp2", 32)  # a mated pair, before the HLR
        self.mmes = {identity: Peer(f"mme{number}", 40 + number) for number, identity in enumerate(MMES, 1)}
        self.links = {}

    def link(self, one, other, transport):
        """Made on first use. The SGSNs have the lowest numbers."""
        ends = (one, other) if one.number < other.number else (other, one)
        if ends not in self.links:
            self.links[ends] = CoreLink(*ends, transport)
        return self.links[ends]
