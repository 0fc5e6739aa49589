"""Every failure names the box to look at, and the frames that show it."""
import re
from collections import Counter

from builder import GUTI, RA1, RA3, Core, gb, gmm
from builder.core import dns, gsm_map
from stories import Stories, alarms, arrive, found, give_up, neighbour, on_iu, party, show_taps, stay

story = Stories()
FAILURES = {"ra_only", "rejected", "no_response", "aborted", "incomplete"}
OTHER_SGSN = "203.0.113.77", 2123
# RANAP causes.
USER_INACTIVITY, RELEASED_BY_UE, RADIO_CONNECTION_LOST, OM_INTERVENTION = 16, 40, 46, 113


def verdict(record):
    return record["outcome"], party(record), record["root_cause"]["frames"]


def text(record):
    return record["root_cause"]["text"]


DNS, GN, GR, GS = Core.dns_lookup, Core.transfer, Core.update_location, Core.gs_update


# A node behind the SGSN.

@story.each({
    "DNS": (None, Core.dns_query, lambda core: core.dns_response(dns.NXDOMAIN), 9, "dns", "NXDOMAIN"),
    "old SGSN": (DNS, Core.context_request, lambda core: core.context_response(cause=194), 9, "old_sgsn", "IMSI not known"),
    "HLR": (GN, Core.update_location_request, lambda core: core.map_error(gsm_map.ROAMING_NOT_ALLOWED), 11, "hlr",
            "roaming not allowed"),
    "gsmSCF": (GN, Core.initial_dp, Core.release_gprs, 7, "scf", "Release"),
})
def test_a_node_refuses_and_the_sgsn_only_passes_it_on(ms, before, ask, refuse, cause, culprit, reason):
    request, core = arrive(ms)
    if before:
        before(core)
    frames = [request, ask(core), refuse(core), ms.reject(cause)]
    (record,) = yield
    assert verdict(record) == ("rejected", culprit, frames)
    assert reason in text(record)


@story.each({
    "DNS": (None, Core.dns_query, "dns"),
    "old SGSN": (DNS, Core.context_request, "old_sgsn"),
    "gateway": (lambda core: core.transfer([(5, 3, 0, 0)]), lambda core: core.update_pdp_request(5), "gateway"),
    "HLR": (GN, Core.update_location_request, "hlr"),
    "VLR": (GN, Core.gs_request, "vlr"),
    "gsmSCF": (GN, Core.initial_dp, "scf"),
})
def test_a_silent_node_keeps_the_sgsn_from_answering(ms, before, ask, culprit):
    request, core = arrive(ms, gmm.COMBINED, pdp=[5])
    if before:
        before(core)
    question = ask(core)
    give_up(ms)
    (record,) = yield
    assert verdict(record) == ("no_response", culprit, [request, question])


@story
def test_the_vlr_refuses(ms):
    request, core = stay(ms, gmm.COMBINED)
    frames = [request, core.gs_request(), core.gs_response(cause=17), ms.accept(cause=17)]
    (record,) = yield
    assert verdict(record) == ("ra_only", "vlr", frames)


@story
def test_the_hlr_answers_after_the_sgsn_has_given_up(ms):
    request, core = arrive(ms)
    question = core.transfer().update_location_request()
    ms.capture.wait(10)
    frames = [request, question, ms.reject(17), core.update_location_result()]
    (record,) = yield
    assert verdict(record) == ("rejected", "hlr", frames)


@story
def test_a_failure_that_the_sgsn_gets_over_is_not_the_cause(ms):
    _, core = arrive(ms)
    core.context_request()
    core.context_response(cause=194)
    ms.identify()
    core.update_location(error=gsm_map.ROAMING_NOT_ALLOWED)
    ms.reject(11)
    (record,) = yield
    assert party(record) == "hlr"


@story.each({"by the MS": (7, 7, "ms"), "by the SGSN": (0x111111, 7, "sgsn"), "by nobody": (0x111111, 0x111111, "old_sgsn")})
def test_the_old_sgsn_is_right_to_refuse_a_signature_that_was_changed(ms, sent, passed_on, culprit):
    _, core = stay(ms, signature=sent)
    core.context_request(signature=passed_on)
    core.context_response(cause=206)
    ms.reject(9)
    (record,) = yield
    assert party(record) == culprit


@story.each({"the subscription is withdrawn": (True, "hlr"), "unprompted": (False, "sgsn")})
def test_the_network_detaches_the_ms(ms, withdrawn, culprit):
    show_taps(ms, GR)
    _, core = stay(ms)
    if withdrawn:
        core.cancel_location(withdrawn=True, target=core.sgsn)
    ms.down(gmm.detach_request(2, cause=7))
    _, record = yield
    assert (record["outcome"], party(record)) == ("aborted", culprit)


# The SGSN, or a tap that is missing.

@story.each({
    "no tap": ((), ["DNS", "Gn", "Gr"]),
    "only Gn": ((GN,), ["DNS", "Gr"]),
    "only Gr": ((GR,), ["DNS", "Gn"]),
    "all but DNS": ((GN, GR), ["DNS"]),
    "all but Gr": ((DNS, GN), ["Gr"]),
})
def test_a_reject_alone_does_not_convict_the_sgsn(ms, taps, missing):
    show_taps(ms, *taps)
    request, _ = arrive(ms)
    reject = ms.reject(17)
    _, record = yield
    assert verdict(record) == ("rejected", "unknown", [request, reject])
    assert re.findall(r"\b(DNS|Gn|Gr|Gs)\b", text(record)) == missing


@story
def test_the_sgsn_rejects_although_every_leg_has_succeeded(ms):
    request, core = arrive(ms)
    for leg in DNS, GN, GR:
        leg(core)
    reject = ms.reject(17)
    (record,) = yield
    assert verdict(record) == ("rejected", "sgsn", [request, reject])


@story.each({"without Gs": (GR, "unknown"), "with Gs": (GS, "sgsn")})
def test_ra_only_and_the_vlr_is_not_asked(ms, tap, culprit):
    show_taps(ms, tap)
    stay(ms, gmm.COMBINED)
    ms.accept(cause=16)
    _, record = yield
    assert (record["outcome"], party(record), "Gs" in text(record)) == ("ra_only", culprit, culprit == "unknown")


@story.each({"this SGSN's": (None, "sgsn"), "another SGSN's": ("10.2.0.2", "unknown")})
def test_a_tap_counts_for_its_own_sgsn(ms, elsewhere, culprit):
    show_taps(ms, GR)
    ms.sgsn = (elsewhere or ms.sgsn[0], ms.sgsn[1])
    stay(ms)
    ms.reject(17)
    _, record = yield
    assert party(record) == culprit


@story.each({"during the update": (0.05, "unknown"), "a minute before it": (60, "sgsn")})
def test_gr_is_snapped(ms, ahead, culprit):
    show_taps(ms, GR)
    ms.attach().move(RA3)
    hidden = Core(neighbour(ms, 2))
    for frame in hidden.update_location_request(), hidden.map_error(gsm_map.SYSTEM_FAILURE):
        ms.capture.snap(frame, 70)
    ms.capture.wait(ahead)
    ms.request()
    ms.reject(17)
    _, record = yield
    assert (party(record), "gap" in text(record)) == (culprit, culprit == "unknown")


@story.each({"congestion": (22, False), "it has lost the context": (10, True)})
def test_a_cause_that_only_the_sgsn_can_have_needs_no_tap(ms, cause, rests_on_attach):
    request, _ = stay(ms)
    attach_accept = request - 2
    reject = ms.reject(cause)
    (record,) = yield
    assert verdict(record) == ("rejected", "sgsn", [attach_accept] * rests_on_attach + [request, reject])


@story.each({"a periodic update needs nobody else": (RA1, gmm.PERIODIC, "sgsn"), "a move may": (RA3, gmm.RA, "unknown")})
def test_silence_with_no_tap(ms, cell, kind, culprit):
    frames = [ms.move(cell).request(kind), give_up(ms)]
    (record,) = yield
    assert verdict(record) == ("no_response", culprit, frames)


@story.each({"#17": (17, "unknown"), "#22": (22, "sgsn"), "#96": (96, "unknown")})
def test_a_reject_whose_request_is_not_captured(ms, cause, culprit):
    show_taps(ms, DNS, GN, GR)
    reject = ms.reject(cause)
    _, record = yield
    assert (record["request_frame"], verdict(record)) == (None, ("rejected", culprit, [reject]))


# Protocol errors.

PROTOCOL_ERRORS = {f"#{cause}": (cause,) for cause in (95, 96, 97, 98, 99, 100, 101, 111)}


@story.each(PROTOCOL_ERRORS)
def test_a_protocol_error_for_a_flawless_request(ms, cause):
    request, _ = stay(ms)
    reject = ms.reject(cause)
    (record,) = yield
    assert verdict(record) == ("rejected", "sgsn", [request, reject])
    ((side, note),) = found(record, "protocol_error", "side", "text")
    assert side == "network" and "flawless" in note and "flawless" in text(record)


@story.each({
    "cut short": (gmm.request()[:7], 96, "mandatory_missing"),
    "an IE that must be understood": (gmm.request(extra="0f0100"), 99, "ie_comprehension_required"),
})
def test_a_protocol_error_for_a_flawed_request(ms, message, cause, flaw):
    frames = [ms.up(message), ms.reject(cause)]
    (record,) = yield
    assert verdict(record) == ("rejected", "ms", frames)
    ((side, note),) = found(record, "protocol_error", "side", "text")
    assert side == "ms" and flaw in note and flaw in text(record)


@story
def test_an_ie_that_the_sgsn_must_ignore_is_no_ground(ms):
    stay(ms, extra="7e0100")  # 8.6.1
    ms.reject(99)
    (record,) = yield
    assert (party(record), found(record, "protocol_error", "side")) == ("sgsn", [("network",)])


@story
def test_a_snapped_request_is_not_called_flawless(ms):
    request, _ = stay(ms)
    ms.capture.snap(request, len(ms.capture.frames[-1][1]) - 6)
    ms.reject(96)
    (record,) = yield
    assert (party(record), found(record, "protocol_error", "side")) == ("unknown", [("capture",)])


# The RAN and the radio.

@story.each({"O&M": (OM_INTERVENTION, "ran"), "radio": (RADIO_CONNECTION_LOST, "radio"), "the MS": (RELEASED_BY_UE, "ms")})
def test_the_rnc_asks_for_a_release_before_the_answer(ms, cause, culprit):
    ms = on_iu(ms)
    request, _ = stay(ms)
    asked = len(ms.capture.frames) + 1
    ms.release(cause)
    (record,) = yield
    assert verdict(record)[:2] == ("aborted", culprit)
    assert record["root_cause"]["frames"] == [request, asked]


@story
def test_an_rnc_that_releases_an_idle_connection_is_not_the_cause(ms):
    ms = on_iu(ms)
    _, core = arrive(ms)
    core.transfer().update_location_request()
    ms.capture.wait(10)
    ms.release(USER_INACTIVITY)
    (record,) = yield
    assert party(record) == "hlr"


@story.each({"its own": (0, "ran"), "another MS's": (0x100, "radio")})
def test_a_bssgp_status_for_an_accept(ms, other_tlli, culprit):
    stay(ms)
    accept = ms.accept(heard=False, ptmsi=ms.ptmsi + 1)
    status = ms.send(gb.status(0, gb.downlink(ms.tlli + other_tlli, b"")[:8]), False)
    for _ in range(4):
        ms.capture.wait(6)
        ms.accept(heard=False, ptmsi=ms.ptmsi + 1)
    ms.capture.wait(60)
    ms.request()
    ms.accept()
    record, _ = yield
    outcome, blamed, frames = verdict(record)
    assert (outcome, blamed, frames[0], status in frames) == ("incomplete", culprit, accept, culprit == "ran")
    assert ("overload" in text(record)) == (culprit == "ran")


@story
def test_contact_is_lost_before_the_answer(ms):
    request, _ = stay(ms)
    lost = ms.send(gb.radio_status(ms.tlli), False)
    (record,) = yield
    assert verdict(record) == ("aborted", "radio", [request, lost])


# An MS that leaves.

def fetch_by_an_sgsn(ms):
    return Core(ms, new_sgsn=OTHER_SGSN, old_sgsn=ms.sgsn[0]).context_request()


def cancellation(ms):
    core = Core(ms)
    return core.cancel_location(answered=False, target=core.sgsn)


def return_from_lte(ms):
    frame = ms.come_from_lte(GUTI._replace(m_tmsi=GUTI.m_tmsi + ms.number))
    ms.identify()
    ms.accept()
    return frame


@story.each({
    "another SGSN fetches its context": (fetch_by_an_sgsn, "another node"),
    "the HLR cancels its location": (cancellation, "another node"),
    "it is next seen coming from LTE": (return_from_lte, "LTE"),
    "it is switched off": (lambda ms: ms.up(gmm.detach_request(9)), "switched off"),
})
def test_the_ms_leaves_in_mid_update(ms, sign, how):
    request, _ = stay(ms, capability=gmm.S1_CAPABILITY, extra=gmm.UE_CAPABILITY + gmm.NATIVE)
    ms.capture.wait(4)
    shown = sign(ms)
    record, *_ = yield
    assert (verdict(record), alarms(record)) == (("aborted", "ms", [request, shown]), [])
    assert how in text(record)


@story
def test_an_ms_that_leaves_after_a_long_wait_is_not_the_cause(ms):
    _, core = stay(ms)
    core.authentication_info_request()
    ms.repeat()
    ms.capture.wait(10)
    fetch_by_an_sgsn(ms)
    (record,) = yield
    assert party(record) == "hlr"


# All of the stories together.

@story
def test_a_success_has_no_root_cause_even_if_a_leg_has_failed(ms):
    _, core = arrive(ms)
    core.dns_lookup(rcode=dns.SERVFAIL)
    core.transfer().update_location()
    ms.accept()
    (record,) = yield
    assert (record["outcome"], record["root_cause"]) == ("accepted", None)


def test_failures_and_only_failures_have_one(tshark):
    records = story.records(tshark)
    assert {record["outcome"] for record in records if record["root_cause"]} == FAILURES
    assert not {record["outcome"] for record in records if not record["root_cause"]} & FAILURES
    assert set(map(party, records)) == {None, "ms", "radio", "ran", "sgsn", "old_sgsn", "hlr", "vlr", "gateway", "dns", "scf",
                                        "unknown"}


def test_the_tree_shows_it_once_and_as_the_record_does(tshark):
    shown = tshark.fields(story.capture, "procedure", "root_cause", ".root_cause.party", ".root_cause.frame",
                          options=["-2", "-Y", "gmm_rau.root_cause"])
    assert shown == [[str(record["procedure"]), text(record), party(record), ",".join(map(str, record["root_cause"]["frames"]))]
                     for record in story.records(tshark) if record["root_cause"]]


def test_the_summary_ranks_failures_by_it(tshark):
    counts = Counter((party(record), text(record)) for record in story.records(tshark) if record["root_cause"])
    *lines, rest = re.search(r"Failures by root cause\n(.*?)\n\n", tshark.report(story.capture, "summary"), re.S)[1].splitlines()
    ranking = [(int(count), (culprit, re.sub(r"( \[(shown|inferred)\b.*\])?  \(frame .*", "", sentence)))
               for count, culprit, sentence in (line.split(None, 2) for line in lines)]
    assert [count for count, _ in ranking] == sorted(counts.values(), reverse=True)[:len(ranking)]
    assert all(counts[cause] == count for count, cause in ranking)
    hidden = 1 - sum(count for count, _ in ranking) / sum(counts.values())
    assert rest.strip() == f"and {len(counts) - len(ranking)} more, with {100 * hidden:.0f} % of the failures" and hidden <= 0.1
