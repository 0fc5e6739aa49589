"""The location update on Gs (TS 23.060 6.9.1.3)."""
from builder.core import gs
from builder.core.nodes import VLR, isdn

from .talk import Ss7

TIMEOUT = 10  # T6-1
TMSI_COMPLETE = 12


def way_of(talk):
    return Ss7(talk, talk.sgsn, VLR.ssn, talk.core.vlr, VLR.ssn, titled=False)


def confirm_tmsi(talk):
    way = way_of(talk)
    way.send("Gs TMSI Reallocation Complete", *way.ends, gs.message(TMSI_COMPLETE, talk.imsi))


def update(talk, how, cell, attaches, tmsi):
    """`how` is "silent", or the VLR's cause."""
    way, rai = way_of(talk), cell.area.rai
    kind = gs.IMSI_ATTACH if attaches else gs.NORMAL_UPDATE
    way.send("Gs Location Update Request", *way.ends, gs.request(talk.imsi, rai, cell.number, kind, isdn(talk.sgsn.title)))
    yield TIMEOUT if how == "silent" else talk.hop() + talk.hop()
    if not how:
        way.send("Gs Location Update Accept", *way.ends[::-1], gs.accept(talk.imsi, rai, tmsi))
    elif how != "silent":
        way.send(f"Gs Location Update Reject, cause {how}", *way.ends[::-1], gs.reject(talk.imsi, how))
