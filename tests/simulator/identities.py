"""Temporary identities, and the NRI in them by which a RAN node finds their SGSN (TS 23.236 4.3)."""
from typing import NamedTuple

from builder import Rai, gmm

PTMSI_BITS = 0xC0000000
LOCAL_OR_FOREIGN = 0x80000000  # clear in a random TLLI
NRI_SHIFT, NRI_MASK = 20, 0xF  # four bits, from bit 23 down
NULL_NRI = 0  # names no SGSN
MMES = (0x8001, 0xA1), (0x8001, 0xA2), (0x8002, 0xB1)  # group and code. A code lands on the NRI, and matches no SGSN's.


class Identity(NamedTuple):
    ptmsi: int | None
    rai: Rai | None
    signature: int | None

    def __str__(self):
        return f"{self.ptmsi:x} of {self.rai}"


def nri_of(identity):
    """Of a P-TMSI or a TLLI."""
    return identity >> NRI_SHIFT & NRI_MASK if identity and identity & LOCAL_OR_FOREIGN else None


class Identities:
    """None is given out twice. The NRI leaves so few bits that chance would give two handsets the same one."""

    def __init__(self, random):
        self.random = random
        self.issuers = {}  # P-TMSI: its SGSN, or None if it is mapped

    def new_ptmsi(self, sgsn, nri=None):
        nri = sgsn.nri if nri is None else nri
        while True:
            ptmsi = PTMSI_BITS | self.random.getrandbits(30) & ~(NRI_MASK << NRI_SHIFT) | nri << NRI_SHIFT
            if ptmsi not in self.issuers:
                self.issuers[ptmsi] = sgsn
                return ptmsi

    def new_tmsi(self):
        """Its two highest bits are never both set, as a P-TMSI's are."""
        return self.random.randrange(1, PTMSI_BITS)

    def new_mapped(self, mme):
        """From a new GUTI, with a NAS token in the signature."""
        while True:
            guti = gmm.Guti(*mme, PTMSI_BITS | self.random.getrandbits(30))
            if guti.ptmsi not in self.issuers:
                self.issuers[guti.ptmsi] = None
                return Identity(guti.ptmsi, guti.rai, guti.signature(self.random.getrandbits(16)))

    def replacement(self, ptmsi):
        """Another from the same SGSN, with the same NRI."""
        return self.new_ptmsi(self.issuers[ptmsi], nri_of(ptmsi))
