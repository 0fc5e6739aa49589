"""Asks the plugin whether some octets end where their IEs do."""
from typing import Iterable, NamedTuple

from ..files.captures import Capture
from ..wireshark.tshark import Tshark
from . import pdus
from .pdus import Pdu

# The plugin checks the RAU messages, and Wireshark's own decoder the others.
FIELDS = {
    "cut": ["gmm_rau.expert.mandatory_missing", "gmm_rau.expert.ie_length", "gsm_a.gm.missing_mandatory_element",
            "_ws.malformed"],
    "extraneous": ["gsm_a.gm.extraneous_data"],
    "trailing": ["gmm_rau.trailing_data"],
    "unknown": ["gmm_rau.unknown_ie"],
    "deciphered": ["gmm_rau.deciphered"],
}


class Framing(NamedTuple):
    cut: bool = False
    extraneous: bool = False  # like trailing octets, but their number is not known
    trailing: int = 0
    unknown: int = 0  # octets in unknown IEs
    proven: bool = False

    @property
    def ends_well(self) -> bool:
        return not (self.cut or self.extraneous or self.trailing)

    @property
    def stray(self) -> int:
        return self.trailing + self.unknown

    @property
    def flawless(self) -> bool:
        return self.ends_well and not self.unknown


def framing_of(pdu: Pdu, row: str) -> Framing:
    cells = iter(row.rstrip("\n").split("\t"))
    found = {kind: "".join(next(cells, "") for _ in names) for kind, names in FIELDS.items()}
    if pdu.ciphered:
        return Framing(cut=not found["deciphered"], proven=bool(found["deciphered"]))
    trailing, unknown = (sum(map(str.isalnum, found[kind])) // 2 for kind in ("trailing", "unknown"))
    return Framing(bool(found["cut"]), bool(found["extraneous"]), trailing, unknown)


class Framings(dict[Pdu, Framing]):
    """Each call of `learn` starts tshark once at most."""

    def __init__(self, tshark: Tshark) -> None:
        super().__init__()
        self.tshark = tshark

    def learn(self, wanted: Iterable[Pdu]) -> None:
        new = [pdu for pdu in dict.fromkeys(wanted) if pdu not in self]
        self.update({pdu: Framing(cut=not pdu.proven, proven=pdu.proven) for pdu in new})
        questions = [pdu for pdu in new if not pdu.fault and not pdu.proven]
        if not questions:
            return
        # The proven frames go along, for an XID among them may be needed to decipher.
        sent = [pdu for pdu in new if not pdu.fault]
        path = self.tshark.home / "readings.pcap"
        path.write_bytes(pdus.as_pcap(sent))
        options = ["-T", "fields", *(part for names in FIELDS.values() for name in names for part in ("-e", name))]
        rows = list(self.tshark.run(Capture([str(path)]), options, []))  # the run that decodes reports any fault
        self.update({pdu: framing_of(pdu, row) for pdu, row in zip(sent, rows) if not pdu.proven})
