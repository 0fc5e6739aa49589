"""The update against its core network legs."""
from builder import RA1, RA2, RA3, Capture, Core, Gb, Iu, gmm
from builder.gmm import COMBINED, PERIODIC
from samples import attached, from_iu

from .common import MAPPED, WITH_LTE, case


def moved():
    ms = attached()
    ms.request(pdp=[5, 6])
    return ms, Core(ms)


def transfer_case(name, severity, faulty, right, contexts=((5, 2, 9, 7), (6, 2, 0, 0)), faulty_contexts=None):
    @case(name, severity)
    def scenario(wrong):
        ms, core = moved()
        core.transfer(faulty_contexts if wrong and faulty_contexts else contexts)
        return ms, ms.accept(**(faulty if wrong else right))


transfer_case("npdu_missing_in_accept", "error", {}, {"npdu": {5: 7, 6: 0}})
transfer_case("npdu_missing_in_accept", "error", {"pdp": [6]}, {"pdp": []})
transfer_case("npdu_missing_in_accept", "error", {}, {}, [(5, 3, 255, 255)], [(5, 1, 0, 0)])
transfer_case("npdu_missing_in_accept", "error", {}, {}, [(7, 2, 0, 0)], [(6, 2, 0, 0)])
transfer_case("npdu_nsapi_omitted", "warning", {"npdu": {5: 7}}, {"npdu": {5: 7}, "pdp": [5]})
transfer_case("npdu_number_mismatch", "warning", {"npdu": {5: 9, 6: 0}}, {"npdu": {5: 7, 6: 0}})
transfer_case("isr_inter_sgsn", "warning", {"result": 4}, {}, [])


@case("npdu_missing_in_accept", "error")
def context_that_the_gateway_refused(wrong):
    ms, core = moved()
    core.transfer([(5, 2, 0, 0)]).update_pdp(5, cause=128 if wrong else 192)
    return ms, ms.accept()


def earlier_attempt_case(severity, seconds, answered=False):
    @case("npdu_missing_in_accept", severity)
    def scenario(wrong):
        ms, _ = moved()
        if answered:
            ms.accept(heard=False)
        ms.move(RA3, after=seconds).request(pdp=[5])
        Core(ms).transfer([(5, 2, 0, 0)])
        return ms, ms.accept(npdu=None if wrong else {5: 0})


earlier_attempt_case("note", 1)
earlier_attempt_case("note", 0.5, answered=True)
earlier_attempt_case("error", 4)


def session_case(change):
    @case("npdu_missing_in_accept", "warning")
    def scenario(wrong):
        ms = Gb(Capture()).attach()
        ms.activate(5, 2)
        if not wrong:
            change(ms)
        ms.move(RA2).request(pdp=None)
        Core(ms).transfer_v2()
        return ms, ms.accept()


session_case(lambda ms: ms.down(gmm.modify_request(5, 3)))
session_case(lambda ms: ms.up(gmm.deactivate_request(5)))


@case("npdu_missing_in_accept", "warning")
def move_from_iu(wrong):
    ms = from_iu()
    return ms, ms.accept(npdu=None if wrong else {5: 0x12})


@case("npdu_missing_in_accept", "error")
def move_into_iu_owes_nothing(wrong):
    ms = attached(Gb if wrong else Iu)
    ms.request(pdp=[5])
    Core(ms).transfer([(5, 2, 0, 0)])
    return ms, ms.accept()


@case("isr_inter_sgsn", "warning")
def isr_is_right_coming_from_an_mme(wrong):
    ms = Iu(Capture(), cell=MAPPED["old_rai"]).move(RA2)
    ms.signature = 1
    ms.request(capability=WITH_LTE, extra="5802e060e0" if wrong else "5802e060e1")
    Core(ms).transfer_v2()
    return ms, ms.accept(result=4)


@case("periodic_inter_sgsn", "warning")
def periodic_fetches_the_context(wrong):
    ms = Gb(Capture())
    ms.request(PERIODIC if wrong else gmm.RA)
    return ms, Core(ms).context_request()


def context_request_case(version, faulty, right=None):
    @case("context_request_mismatch", "warning")
    def scenario(wrong):
        ms, core = moved()
        return ms, version(core, **(faulty if wrong else right or {}))


for gtp_version in (Core.context_request, Core.context_request_v2):
    for difference in ({"identity": 0xC0FFEE00}, {"rai": RA1._replace(mnc="001")}, {"signature": 7}):
        context_request_case(gtp_version, difference)
context_request_case(Core.context_request, {"signature": None}, {"signature": None, "validated": True})


def gs_case(name, severity, faulty, right, **accept):
    @case(name, severity)
    def scenario(wrong):
        ms = attached()
        ms.request(COMBINED)
        Core(ms).gs_update(**(faulty if wrong else right))
        return ms, ms.accept(**accept)


gs_case("combined_after_gs_reject", "warning", {"cause": 17}, {}, result=1)
gs_case("tmsi_mismatch", "warning", {"tmsi": 2}, {"tmsi": 1}, result=1, identity=gmm.tmsi(1))
gs_case("core_failure", "note", {"cause": 17}, {}, cause=17)


@case("result_unexpected", "note", "the VLR accepted")
def periodic_update_that_reaches_the_vlr(wrong):
    ms = Gb(Capture()).attach(kind=3).move(RA1, after=3300)
    ms.request(PERIODIC)
    Core(ms).gs_update()
    return ms, ms.accept(result=0 if wrong else 1)


@case("context_imsi_mismatch", "warning")
def context_of_another_subscriber(wrong):
    ms, core = moved()
    core.context_request()
    core.imsi = "001019999999999" if wrong else ms.imsi
    return ms, core.context_response()


def loss_case(severity, leg):
    @case("context_lost", severity)
    def scenario(wrong):
        ms, core = moved()
        core.transfer([(5, 3, 0, 0)])
        leg(core, wrong)
        return ms, ms.accept()


loss_case("warning", lambda core, wrong: core.update_pdp(5, cause=192 if wrong else 128))
loss_case("note", lambda core, wrong: core.camel(release=36 if wrong else None))


@case("accepted_despite_refusal", "warning")
def accept_after_the_hlrs_answer(wrong):
    ms, core = moved()
    core.transfer().update_location(error=8 if wrong else None)  # roaming not allowed
    return ms, ms.accept()


@case("ptmsi_shared", "warning")
def ptmsi_of_another_subscriber(wrong):
    ms = attached()
    other = Gb(ms.capture, 2, cell=ms.cell).attach()
    ms.request()
    frame = ms.accept(ptmsi=other.ptmsi + (not wrong))
    return ms, frame


def cause_case(says, refuse, fitting):
    @case("cause_mismatch", "note", says)
    def scenario(wrong):
        ms, core = moved()
        refuse(core)
        return ms, ms.reject(17 if wrong else fitting)


cause_case("annex G", lambda core: core.update_location(error=8), 11)  # roaming not allowed
cause_case("TS 29.272", lambda core: core.s6d_update_location(experimental=5001), 8)  # user unknown
