"""The core network's usual addresses."""
from typing import NamedTuple

from .. import gmm

NEW_SGSN, OLD_SGSN, GATEWAY = "203.0.113.1", "203.0.113.2", "203.0.113.3"
HSS, RESOLVER = "203.0.113.13", "203.0.113.53"


class Node(NamedTuple):
    """An SS7 subsystem. With a global title, SCCP routes on that."""

    code: int
    ssn: int
    title: str | None = None
    address: str | None = None

    @property
    def host(self):
        return self.address or f"203.0.113.{self.code - 290}"


SGSN, PREVIOUS_SGSN, HLR, VLR, SGSN_GS = Node(301, 149), Node(302, 149), Node(303, 6), Node(304, 98), Node(301, 98)
EIR, SCF, SGSN_CAP = Node(305, 9), Node(306, 146), Node(301, 146)
MAP_VLR, OLD_VLR, MSC = Node(304, 7, "9990004"), Node(307, 7, "9990007"), Node(304, 8, "9990004")
STP, MATE_STP = Node(310, 0), Node(311, 0)


def isdn(digits):
    """An international number (TS 29.002, AddressString)."""
    return b"\x91" + gmm.bcd(digits)


SGSN_NUMBER = isdn("99900001")


def msisdn_of(imsi):
    return "9991" + imsi[-7:]


def number(value, size):
    return value.to_bytes(size, "big")
