"""For each rule, one scenario. With `wrong` set it breaks the rule; without, it just keeps it.

A scenario returns its MS, and marks the frame on which the finding is due.
"""
from builder import RA1, RA2, RA3, Capture, Core, Gb, Handset, Iu, Rai, gmm
from builder.gmm import COMBINED, COMBINED_ATTACH, PERIODIC
from samples import attached, from_iu

CASES = []
NEW = 0xC0000102
WITH_LTE = bytes.fromhex("65e014")


def case(name, severity, **preferences):
    def register(scenario):
        CASES.append((name, severity, scenario, preferences))
    return register


def request_case(name, severity, faulty, right, carrier=Gb, **preferences):
    @case(name, severity, **preferences)
    def scenario(wrong):
        ms = attached(carrier)
        return ms, ms.request(**(faulty if wrong else right))


def accept_case(name, severity, faulty, right, asking=None, carrier=Gb, **preferences):
    @case(name, severity, **preferences)
    def scenario(wrong):
        ms = attached(carrier)
        ms.request(**(asking or {}))
        return ms, ms.accept(**(faulty if wrong else right))


def complete_case(name, severity, accept, faulty, right, asking=None):
    @case(name, severity)
    def scenario(wrong):
        ms = attached()
        ms.request(**(asking or {}))
        ms.accept(**accept)
        return ms, ms.complete(**(faulty if wrong else right))


MAPPED = {"capability": WITH_LTE, "old_rai": Rai("001", "01", 0x8001, 0), "extra": "5802e060e1"}
ADDITIONAL = "5802e0601a05f4c00001001b0600f110000101e1"

request_case("ptmsi_missing", "error", {"ptmsi": None}, {}, Iu)
request_case("ie_expected", "note", {"capability": None, "extra": "e0"}, {"capability": None})
request_case("ie_expected", "error", {}, {"extra": "e0"}, release="r15")
request_case("ie_expected", "note", {"capability": WITH_LTE, "extra": "5d0100"}, {"capability": WITH_LTE, "extra": "5802e060"})
request_case("ie_expected", "note", {"capability": b"\x65\xe0\x08", "extra": "1103431000"},
             {"capability": b"\x65\xe0\x08", "extra": "11034310004003000101"})
request_case("ie_expected", "note", {"kind": COMBINED, "extra": "e0f0"}, {"kind": COMBINED, "extra": "e0f010020000"})
request_case("ie_pointless", "note", {"early": "90"}, {"early": "90", "kind": COMBINED})
request_case("ie_wrong_access", "note", {"ptmsi": 0xC0000100}, {})
request_case("ie_wrong_access", "note", {"kind": 8}, {"kind": 0})
request_case("additional_identity_wrong", "warning", {**MAPPED, "extra": "5802e0601a05f4c0000100e1"},
             {**MAPPED, "extra": ADDITIONAL})
request_case("additional_identity_wrong", "note", {"extra": ADDITIONAL[:-1] + "0"}, {"extra": "e0"})
request_case("signature_missing", "error", {**MAPPED, "signature": None}, MAPPED)
request_case("mapped_identity_odd", "note", {**MAPPED, "old_rai": Rai("001", "01", 0x8001, 9)}, MAPPED)
request_case("mapped_identity_odd", "note", {**MAPPED, "capability": b"\x65\xe0", "extra": "e1"}, MAPPED)
request_case("t3312_request_unfounded", "note", {"extra": "e0c1390101"}, {"extra": "e0c16a0101390101"})
request_case("tmsi_status_contradicted", "note", {"kind": COMBINED, "early": "90", "extra": "e010020000"},
             {"kind": COMBINED, "early": "91", "extra": "e010020000"})
request_case("signature_missing", "warning", {"signature": None}, {})
request_case("signature_mismatch", "warning", {"signature": 0x111112}, {})
request_case("old_rai_mismatch", "warning", {"old_rai": RA3}, {})
request_case("old_rai_mismatch", "warning", {"old_rai": RA3}, {}, Iu)
request_case("old_rai_mismatch", "warning", {"old_rai": RA3}, MAPPED, Handset)

accept_case("cause_missing", "error", {}, {"cause": 2}, {"kind": COMBINED})
accept_case("ra_only", "warning", {"cause": 16}, {"result": 1}, {"kind": COMBINED})
accept_case("result_unexpected", "warning", {"result": 1}, {})
accept_case("ie_pointless", "note", {"result": 1, "cause": 2}, {"result": 1}, {"kind": COMBINED})
accept_case("ie_pointless", "note", {"identity": gmm.imsi("001010000000001")}, {})
accept_case("feature_unrequested", "error", {"pdp": [], "extra": "6a0101"}, {"pdp": [], "extra": "6e0100"}, {"extra": "e06e0100"})
accept_case("feature_unrequested", "error", {"pdp": [], "extra": "6e0100"}, {"pdp": [], "extra": "6a0101"}, {"extra": "e06a0101"})
accept_case("feature_unrequested", "error", {"cause": 28}, {"cause": 2}, {"kind": COMBINED})
accept_case("feature_unsupported", "note", {"pdp": [], "extra": "390101"}, {})
accept_case("feature_unsupported", "note", {"result": 4}, {})
accept_case("feature_unsupported", "note", {"pdp": [], "extra": "a8"}, {"pdp": [], "extra": "a0"})
accept_case("reserved_value", "note", {"pdp": [], "extra": "a4"}, {"pdp": [], "extra": "a0"})
accept_case("isr_forbidden", "error", {"result": 4, "pdp": [], "extra": "6a0101"}, {"result": 4, "pdp": [], "extra": "6a01e0"},
            {"capability": b"\x65\xe0\x10", "extra": "e06a0101"})
accept_case("isr_forbidden", "note", {"result": 5}, {"result": 1}, {"kind": COMBINED, "capability": b"\x65\xe0\x30"})
accept_case("replay_mismatch", "error", {"pdp": [], "extra": "310265e1"}, {"pdp": [], "extra": "310265e0"})
accept_case("replay_mismatch", "error", {"pdp": [], "extra": gmm.tlv(0x33, gmm.RADIO + b"\0")},
            {"pdp": [], "extra": gmm.tlv(0x33, gmm.RADIO)})
accept_case("integrity_not_enabled", "note", {}, {"pdp": [], "extra": "c1"}, {"capability": b"\x65\xe0\0\x80"})
accept_case("ie_expected", "note", {"extra": "380101"}, {"pdp": [], "extra": "380101"})
accept_case("ie_expected", "warning", {"pdp": []}, {"extra": "8c32020000"}, {"extra": "e0"}, release="r15")
accept_case("context_revived", "warning", {"pdp": [5, 6]}, {"pdp": []}, {"pdp": [5]})
accept_case("context_revived", "warning", {"pdp": [], "extra": "350103"}, {"pdp": [], "extra": "350101"}, {"extra": "350101"})
accept_case("rai_mismatch", "warning", {"rai": RA3}, {})
accept_case("rai_mismatch", "warning", {"rai": RA2._replace(mnc="001")}, {})
accept_case("rai_mismatch", "note", {"rai": RA2._replace(mnc="02")}, {})
accept_case("identity_invalid", "warning", {"rai": RA2._replace(lac=0xFFFE)}, {})
accept_case("identity_invalid", "warning", {"ptmsi": 0xFFFFFFFF}, {"ptmsi": 0xFFFFFFFE})
accept_case("standby_on_iu", "warning", {"standby": 1}, {}, carrier=Iu)
accept_case("ie_wrong_access", "note", {"extra": "8c"}, {}, carrier=Iu)

complete_case("npdu_missing", "error", {"npdu": {5: 1}}, {}, {"npdu": {5: 200}})
complete_case("npdu_nsapi_mismatch", "warning", {"npdu": {5: 1, 6: 1}}, {"npdu": {5: 1}}, {"npdu": {6: 9, 5: 9}})
complete_case("inter_rat_missing", "warning", {"pdp": [], "extra": "a8"}, {}, {"extra": "27020000"},
              {"capability": b"\x65\xe0\x80", "extra": "5d0100"})


@case("complete_unexpected", "note")
def complete_for_an_imsi(wrong):
    ms = attached()
    ms.request(COMBINED)
    ms.accept(result=1, identity=gmm.imsi(ms.imsi) if wrong else gmm.tmsi(1))
    return ms, ms.complete()


@case("complete_missing", "warning")
def complete_after_t3350(wrong):
    ms = attached()
    ms.request()
    frame = ms.accept(ptmsi=NEW)
    ms.capture.idle(7 if wrong else 6)
    return ms, frame


@case("no_response", "warning")
def silence(wrong):
    ms = attached()
    frame = ms.request()
    ms.capture.idle(17 if wrong else 16)
    return ms, frame


@case("no_response", "warning")
def silence_for_ec_gsm_iot(wrong):
    ms = attached()
    frame = ms.request(radio=gmm.bits(gmm.radio_entry(1, "100" + "0" * 64 + "01")))
    ms.capture.idle(50 if wrong else 44)
    return ms, frame


@case("answer_not_captured", "note")
def uplink_alone(wrong):
    ms = Gb(Capture())
    frame = ms.request(PERIODIC)
    ms.capture.idle(100 if wrong else 10)
    return ms, frame


@case("rejected", "warning")
def rejection(wrong):
    ms = attached()
    ms.request()
    return ms, ms.reject(11) if wrong else ms.accept()


@case("aborted", "note")
def network_detach(wrong):
    ms = attached()
    ms.request()
    return ms, ms.down(gmm.detach_request(1 if wrong else 3))


@case("old_rai_deleted", "note")
def deleted_area(wrong):
    ms = Handset(Capture())
    return ms, ms.request(old_rai=RA1._replace(lac=0xFFFE if wrong else 0xFFFF))


@case("cksn_unexpected", "note")
def gsm_key_for_integrity(wrong):
    ms = attached()
    ms.down(gmm.authentication_request())
    return ms, ms.request(capability=b"\x65\xe0\0\x40", cksn=0 if wrong else 7)


@case("tlli_wrong", "note")
def local_tlli_in_a_new_area(wrong):
    ms = attached()
    ms.tlli = ms.ptmsi if wrong else ms.ptmsi & ~0x40000000
    return ms, ms.up(gmm.request(signature=ms.signature))


@case("tlli_wrong", "note")
def complete_on_the_old_tlli(wrong):
    ms = attached()
    ms.request()
    ms.accept(ptmsi=NEW, heard=not wrong)
    return ms, ms.complete()


@case("ptmsi_mismatch", "note")
def another_ptmsi(wrong):
    ms = attached(Handset)
    return ms, ms.request(ptmsi=ms.ptmsi + wrong)


@case("signature_mismatch", "warning")
def accept_deletes_the_signature_and_reallocation_keeps_it(wrong):
    ms = attached()
    if wrong:
        ms.update(signature=None)
    else:
        ms.down(gmm.reallocation(NEW, RA1))
        ms.adopt(RA1, NEW, None)
        ms.up(gmm.REALLOCATION_COMPLETE)
    return ms, ms.move(RA3).request(signature=0x111111)


def periodic_case(severity, early, in_time, carrier=Gb, **accept):
    @case("periodic_early", severity)
    def scenario(wrong):
        ms = attached(carrier)
        ms.request(extra="e0c1")
        ms.accept(pdp=[], **accept)
        ms.capture.wait(early if wrong else in_time)
        return ms, ms.request(PERIODIC if wrong or in_time > early else gmm.RA)


periodic_case("warning", 2900, 3000)
periodic_case("warning", 2900, 2930, Iu)
periodic_case("warning", 3300, 7200, extra="390122")
periodic_case("warning", 9000, 9000, t3312=0xE0)
periodic_case("note", 70, 104, t3312=0x21)


@case("periodic_not_due", "note")
def periodic_after_emergency_attach(wrong):
    ms = Iu(Capture()).attach(kind=4 if wrong else 1)
    ms.capture.wait(3300)
    return ms, ms.request(PERIODIC)


@case("isr_forbidden", "warning")
def isr_after_emergency_attach(wrong):
    ms = attached(Iu, kind=4 if wrong else 1)
    ms.request(capability=b"\x65\xe0\x10")
    return ms, ms.accept(result=4)


@case("update_type_wrong", "warning")
def periodic_in_a_new_area(wrong):
    ms = attached().move(RA2 if wrong else RA1, after=3300)
    return ms, ms.request(PERIODIC)


def retry_case(name, severity, answer, faulty, right, kind=gmm.RA, **preferences):
    """`faulty` and `right` are the wait, the cell and the type of the next Request."""
    @case(name, severity, **preferences)
    def scenario(wrong):
        ms = attached()
        ms.request(kind, extra="e0")
        answer(ms)
        wait, cell, next_kind = faulty if wrong else right
        return ms, ms.move(cell, after=wait).request(next_kind, extra="e0")


retry_case("retry_early", "warning", lambda ms: ms.reject(17), (13, RA2, 0), (14, RA2, 0))
retry_case("retry_early", "warning", lambda ms: ms.reject(22), (5, RA2, 0), (5, RA3, 0))
retry_case("retry_early", "warning", lambda ms: ms.reject(17), (25, RA2, 0), (28, RA2, 0), t3311=30)
retry_case("retry_early", "warning", lambda ms: ms.reject(17), (14.5, RA2, 0), (15, RA2, 0), tolerance=1)
retry_case("retry_early", "warning", lambda ms: ms.accept(cause=16), (5, RA2, 2), (15, RA2, 2), COMBINED)
retry_case("retry_early", "warning", lambda ms: ms.accept(cause=22), (15, RA2, 2), (720, RA2, 2), COMBINED, release="r15")
retry_case("update_type_wrong", "warning", lambda ms: ms.accept(cause=17), (15, RA2, 1), (15, RA2, 2), COMBINED)
retry_case("update_type_wrong", "note", lambda ms: ms.reject(15), (30, RA3, 1), (30, RA3, 2), COMBINED)
retry_case("backoff_ignored", "warning", lambda ms: ms.reject(22, t3346=0x25), (200, RA2, 0), (300, RA2, 0))
retry_case("backoff_ignored", "warning", lambda ms: ms.reject(22, t3346=0x4A), (700, RA3, 0), (900, RA3, 0))
retry_case("backoff_ignored", "note", lambda ms: ms.reject(22, t3346=0x25), (200, RA2, 8), (300, RA2, 0))


def deregistration_case(severity, cause, **preferences):
    @case("rau_after_deregistration", severity, **preferences)
    def scenario(wrong):
        ms = attached()
        ms.request()
        ms.reject(cause)
        ms.capture.wait(40)
        if not wrong:
            ms.attach()
        return ms, ms.request()


for deregistering in (3, 6, 7, 9, 10, 11, 12):
    deregistration_case("warning", deregistering)
deregistration_case("note", 8)
deregistration_case("note", 14)
deregistration_case("warning", 14, release="r15")
deregistration_case("warning", 13, release="r99")


@case("rau_after_deregistration", "warning")
def update_after_detach(wrong):
    ms = attached()
    ms.up(gmm.detach_request(1 if wrong else 2))
    return ms, ms.request()


@case("retry_early", "warning")
def sixth_attempt(wrong):
    ms = attached()
    for _ in range(5):
        ms.request(COMBINED_ATTACH)
        ms.accept(cause=17, t3302=0x22)
        ms.capture.wait(15)
    ms.capture.wait(15 if wrong else 120)
    return ms, ms.request(COMBINED_ATTACH)


@case("retry_early", "warning")
def retransmission_before_t3330(wrong):
    ms = attached()
    ms.request()
    return ms, ms.repeat(10 if wrong else 14)


@case("too_many_retransmissions", "warning")
def sixth_request(wrong):
    ms = attached()
    ms.request()
    return ms, [ms.repeat(gap) for gap in (15, 15, 15, 15, 15 if wrong else 30)][-1]


@case("too_many_retransmissions", "warning")
def sixth_accept(wrong):
    ms = attached()
    ms.request()
    for count in range(6):
        if count == 3 and not wrong:
            ms.repeat(3)
        ms.capture.wait(6 if count else 0.1)
        frame = ms.accept(ptmsi=NEW, heard=False)
    return ms, frame


@case("answer_not_received", "note")
def reject_lost_on_the_radio(wrong):
    ms = attached()
    ms.request()
    ms.reject(11 if wrong else 17)
    return ms, ms.repeat()


@case("rau_during_attach", "warning")
def update_in_an_attach(wrong):
    ms = Gb(Capture())
    ms.up(gmm.attach_request(gmm.tmsi(ms.ptmsi)))
    ms.down(gmm.IDENTITY_REQUEST)
    if not wrong:
        ms.attach_accept()
        ms.up(gmm.ATTACH_COMPLETE)
    return ms, ms.request()


@case("t3312_varies", "note")
def two_timers_in_one_area(wrong):
    capture = Capture()
    Gb(capture, 2).move(RA2).update()
    ms = Gb(capture).move(RA2 if wrong else RA3)
    ms.request()
    return ms, ms.accept(t3312=0x4A)


@case("ptmsi_conflict", "warning")
def two_accepts(wrong):
    ms = attached()
    ms.request()
    ms.accept(ptmsi=NEW, heard=False)
    ms.capture.wait(6)
    return ms, ms.accept(ptmsi=NEW + wrong)


@case("unprotected", "note")
def accept_before_security_mode(wrong):
    ms = attached(Iu)
    ms.secures = not wrong
    ms.request()
    return ms, ms.accept()


@case("unprotected", "note")
def t3302_before_security_mode(wrong):
    ms = attached(Iu)
    ms.request()
    return ms, ms.reject(17, t3302=0x21 if wrong else None)


@case("ciphering_wrong", "note")
def plain_accept(wrong):
    ms = attached()
    ms.request()
    ms.down(gmm.authentication_request(3 if wrong else 0))
    return ms, ms.accept()


@case("llc_sequence_restarted", "warning")
def answer_on_a_restarted_sequence(wrong):
    ms = attached()
    ms.request()
    ms.sequences[1] = 0
    if not wrong:
        ms.reset_llc()
    ms.reject(10)
    return ms, ms.repeat()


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
