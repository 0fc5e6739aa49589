"""The network: its SGSNs, RAN nodes, routing areas and cells. Every area has network operation mode I."""
from dataclasses import dataclass, field
from typing import NamedTuple

from builder import Rai

from .legs.home_diameter import DiameterHome, DiameterTcpHome
from .legs.home_gsup import GsupHome
from .legs.home_map import MapHome
from .links import GbLink, IuLink
from .ran import RanNode

# MNCs. The host has all the areas, and its PLMN is the common one. The guest's subscribers roam on it where no RAN is shared.
HOST, GUEST = "01", "02"
MARKET_SHARES = {HOST: 0.85, GUEST: 0.15}


class SgsnProfile(NamedTuple):
    number: int  # also its NRI
    imsi_share: float  # of its DL-UNITDATA
    t3302_minutes: int | None
    repeats_ptmsi: bool  # whether it offers the same P-TMSI again after it gave up on the Complete
    tapped: bool = True
    operator: str = HOST
    home: type = MapHome
    s4: bool = False  # or else Gn
    resolves_nri: bool = True  # of another pool

    @property
    def camel(self):
        """Only MAP brings the CAMEL subscription."""
        return self.home is MapHome


SGSNS = {
    "sgsn1": SgsnProfile(1, imsi_share=0.6, t3302_minutes=2, repeats_ptmsi=True, resolves_nri=False),
    "sgsn2": SgsnProfile(2, imsi_share=0, t3302_minutes=None, repeats_ptmsi=False, home=DiameterHome, s4=True),
    "far sgsn": SgsnProfile(3, imsi_share=0, t3302_minutes=None, repeats_ptmsi=True, tapped=False),
    "sgsn4": SgsnProfile(4, imsi_share=0.3, t3302_minutes=None, repeats_ptmsi=True, home=DiameterTcpHome, s4=True),
    "guest sgsn": SgsnProfile(5, imsi_share=0.6, t3302_minutes=None, repeats_ptmsi=True, operator=GUEST, home=GsupHome),
}

# The node, its kind of link, its SGSNs, and its areas as (LAC, RAC, T3312 in minutes).
# The SGSNs of one operator form a pool, and those of two share the node (MOCN).
RAN_NODES = [
    ("bss1", GbLink, ["sgsn1"], [(1, 1, 4), (1, 2, 6)]),
    ("bss2", GbLink, ["sgsn1", "guest sgsn"], [(2, 3, 10)]),
    ("bss3", GbLink, ["sgsn2", "sgsn4"], [(3, 4, 6), (3, 5, 4)]),
    ("rnc1", IuLink, ["sgsn1"], [(11, 6, 6), (11, 7, 10)]),
    ("rnc2", IuLink, ["sgsn2", "sgsn4"], [(12, 8, 4)]),
    ("rnc3", IuLink, ["sgsn2", "guest sgsn"], [(13, 9, 6)]),
    ("far bss", GbLink, ["far sgsn"], [(99, 10, 10)]),
]
CELLS_PER_AREA = 3


@dataclass(eq=False)
class Area:
    rai: Rai
    node: RanNode
    t3312: int  # in seconds
    cells: list = field(default_factory=list)
    last_request: object = None  # the latest event that shows this area on a link
    blocked: object = None  # a cell that is off the air

    def stand_in(self, cell):
        return self.cells[self.cells.index(cell) - 1] if cell is self.blocked else cell


class Cell(NamedTuple):
    area: Area
    number: int  # its CI or SAC, and its BVCI

    def __str__(self):
        return f"cell {self.number} of {self.area.rai} on {self.area.node.name}"


class Topology:
    def __init__(self, world, sgsns):
        self.links, self.areas = [], {}
        for number, (name, kind, sgsn_names, areas) in enumerate(RAN_NODES, 1):
            node = RanNode(world, name, number, kind, [sgsns[each] for each in sgsn_names], MARKET_SHARES)
            self.links += node.links
            for lac, rac, t3312_minutes in areas:
                area = Area(Rai("001", HOST, lac, rac), node, 60 * t3312_minutes)
                area.cells = [Cell(area, 10 * rac + index) for index in range(CELLS_PER_AREA)]
                self.areas[area.rai] = area

    def siblings(self, area, sgsn):
        """The SGSN's other areas with the same access."""
        return [other for other in self.areas.values()
                if other is not area and other.node.serves(sgsn) and other.node.access == area.node.access]
