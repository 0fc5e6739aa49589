"""Less evidence may turn a cause into `unknown`, but never into another party that is `shown`."""
from collections import defaultdict

import pytest
from builder import Capture
from simulator import REPORT_OPTIONS, SETTINGS, read_report, simulate
from simulator.links import CoreLink
from simulator.score import FRAME_KEYS, basis_of, party_of

PROCEDURES, SEED = 3000, 21
# The nodes at the far end of each leg.
LEGS = {
    "HLR": ("stp", "hss", "ghlr", "eir"),
    "old SGSN": ("sgsn", "mme"),
    "DNS, VLR, gateway and gsmSCF": ("dns", "vlr", "ggsn", "sgw", "scf"),
}
# Of a leg's links, and an event on one of them: whether the tap misses it. Neighbours in the list share an SGSN's load.
GAPS = {
    "untapped": lambda links, event: True,
    "half of its links": lambda links, event: links.index(event.link) % 2,
    "half of the subscribers": lambda links, event: event.handset.number % 2,
}


def causes(tshark, frames):
    """For each true procedure, the party and the basis of its records' root causes."""
    capture = Capture().with_frames((stamp, event.data) for stamp, event in frames)
    found = defaultdict(set)
    for record in read_report(tshark.run(capture, *REPORT_OPTIONS)).records:
        if record["root_cause"]:
            for key in filter(record.get, FRAME_KEYS):
                found[frames[record[key] - 1][1].procedure].add((party_of(record), basis_of(record)))
    return found


@pytest.fixture(scope="module")
def whole(tshark):
    frames = simulate(SETTINGS["perfect"], PROCEDURES, SEED).tap.frames
    return frames, causes(tshark, frames)


@pytest.mark.parametrize("gap", GAPS)
@pytest.mark.parametrize("leg", LEGS)
def test_a_missing_tap_shows_no_other_party(tshark, whole, leg, gap):
    frames, before = whole
    links = sorted({event.link for _, event in frames
                    if isinstance(event.link, CoreLink) and event.link.peer.name.startswith(LEGS[leg])},
                   key=lambda link: (link.sgsn.number, link.peer.number))
    after = causes(tshark, [(stamp, event) for stamp, event in frames if not (event.link in links and GAPS[gap](links, event))])
    shown = [(procedure, party) for procedure, found in after.items() for party, basis in found if basis == "shown"]
    assert shown and after != before
    assert [f"P{procedure.number} ({procedure.origin}) is blamed on {party}" for procedure, party in shown
            if party not in procedure.parties | {earlier for earlier, _ in before.get(procedure, ())}] == []
