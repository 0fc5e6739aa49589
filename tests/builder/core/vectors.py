"""Authentication vectors. The fields are in MAP's order, and the keys need not follow from the challenge."""
from typing import NamedTuple

from .. import gmm


class Triplet(NamedTuple):
    rand: bytes = gmm.RAND
    sres: bytes = gmm.SRES
    kc: bytes = bytes(8)

    def __bytes__(self):
        """As in GTP."""
        return b"".join(self)


class Quintuplet(NamedTuple):
    rand: bytes = gmm.RAND
    xres: bytes = gmm.SRES
    ck: bytes = bytes(16)
    ik: bytes = bytes(16)
    autn: bytes = gmm.AUTN

    def __bytes__(self):
        """As in GTP."""
        return self.rand + gmm.lv(self.xres) + self.ck + self.ik + gmm.lv(self.autn)

    @property
    def sres(self):
        """What XRES converts to for a GSM answer (c2 of TS 33.102)."""
        return folded(self.xres, 4)

    @property
    def kc(self):
        """What CK and IK convert to (c3)."""
        return folded(self.ck + self.ik, 8)


def folded(octets, size):
    total = 0
    for start in range(0, len(octets), size):
        total ^= int.from_bytes(octets[start:start + size].ljust(size, b"\0"), "big")
    return total.to_bytes(size, "big")


def are_quintuplets(vectors):
    return any(isinstance(vector, Quintuplet) for vector in vectors)
