"""What an MSC and its VLR ask the HLR and the EIR about a subscriber. None of it bears on the SGSN's update."""
from builder.core import gsm_map, tcap
from builder.core.nodes import EIR, HLR, MAP_VLR, MSC, isdn

from .home import new_vectors
from .talk import Ss7, Talk

SHARE = 0.05  # of the updates of a handset that uses the CS domain
FAILURE_SHARE = 0.3
DELAY = 0, 0.6


def converse(talk, way, text, context, request, answer, may_fail=False):
    dialogue = way.dialogue(context)
    way.send(f"MAP {text}, of the CS domain", *dialogue.begin(request))
    yield talk.hop()
    if may_fail and talk.world.chance(FAILURE_SHARE):
        way.send("MAP system failure, of the CS domain", *dialogue.end(gsm_map.error(gsm_map.SYSTEM_FAILURE)))
    else:
        way.send("MAP result, of the CS domain", *dialogue.end(answer))


def fetch_vectors(talk, msc, _):
    """Version 2 does not say what kind of node asks."""
    version, way = 3 if talk.ms.profile.usim else 2, Ss7(talk, msc, MAP_VLR.ssn, talk.core.hlr, HLR.ssn)
    vectors = new_vectors(talk.ms)[:1]
    yield from converse(talk, way, "Send Authentication Info", gsm_map.context(gsm_map.RETRIEVAL, version),
                        gsm_map.send_authentication_info(talk.imsi, version=version, by_vlr=True),
                        gsm_map.authentication_info(vectors, version), may_fail=True)


def check_imei(talk, msc, _):
    yield from converse(talk, Ss7(talk, msc, MSC.ssn, talk.core.eir, EIR.ssn), "Check IMEI", gsm_map.context(gsm_map.EQUIPMENT),
                        gsm_map.check_imei(talk.ms.imeisv), gsm_map.equipment_status(gsm_map.WHITE), may_fail=True)


def change_vlr(talk, msc, old):
    hlr = talk.core.hlr
    yield from converse(talk, Ss7(talk, msc, MAP_VLR.ssn, hlr, HLR.ssn), "Update Location",
                        gsm_map.context(gsm_map.VLR_LOCATION_UPDATE), gsm_map.vlr_update_location(talk.imsi, isdn(msc.title)),
                        gsm_map.location_updated(isdn(hlr.title), gsm_map.VLR_UPDATE_LOCATION))
    yield from converse(talk, Ss7(talk, hlr, HLR.ssn, old, MAP_VLR.ssn), "Cancel Location", gsm_map.context(gsm_map.CANCELLATION),
                        gsm_map.cancel_location(talk.imsi), tcap.result())


def beside_an_update(world, ms):
    yield world.between(DELAY)
    if world.core.hlr not in world.outages.standing:
        dialogue = world.random.choice((fetch_vectors, check_imei, change_vlr))
        yield from dialogue(Talk(ms, None), *world.random.sample(world.core.mscs, 2))
