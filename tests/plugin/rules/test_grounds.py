"""What a root cause rests on: its basis, its node, the MS's standing and what the legs have brought."""
from builder import RA1, RA2, RA3, Core, gmm
from builder.core import gsm_map
from builder.core.vectors import Triplet
from stories import Stories, arrive, blamed, neighbour, on_iu, show_taps, stay

story = Stories()
DNS, GN, GR = Core.dns_lookup, Core.transfer, Core.update_location
T3312 = 3240  # the builder's


@story
def test_a_refusal_is_shown_and_names_the_node_of_its_leg(ms):
    _, core = arrive(ms)
    core.context_request()
    core.context_response(cause=194)
    ms.reject(9)
    (record,) = yield
    assert blamed(record) == ("old_sgsn", "shown")
    assert record["root_cause"]["node"] == record["legs"][0]["node"] == core.old_sgsn
    assert "probably" not in record["root_cause"]["text"]


@story.each({"every leg has succeeded": ((DNS, GN, GR), ("sgsn", "inferred")), "no tap": ((), ("unknown", None))})
def test_an_sgsn_that_is_left_over_is_only_inferred(ms, taps, expected):
    _, core = arrive(ms)
    for leg in taps:
        leg(core)
    ms.reject(17)
    (record,) = yield
    assert blamed(record) == expected
    assert record["root_cause"]["node"] == (record["sgsn"] if taps else None)
    assert ("probably" in record["root_cause"]["text"]) == bool(taps)


# The mobile reachable timer is 4 minutes longer than T3312 (4.7.2.2).
@story.each({"in time": (T3312, "sgsn"), "overdue": (T3312 + 600, "ms")})
def test_an_ms_that_is_implicitly_detached(ms, absence, culprit):
    ms.attach().move(RA1, after=absence).request(gmm.PERIODIC)
    ms.reject(10)
    (record,) = yield
    assert blamed(record) == (culprit, "inferred")


@story
def test_an_implicit_detach_with_no_earlier_contact_is_unknown(ms):
    ms.request(gmm.PERIODIC)
    ms.reject(10)
    (record,) = yield
    assert blamed(record) == ("unknown", None)


@story.each({"withdrawn": (True, ("hlr", "shown")), "registered elsewhere": (False, ("ms", "inferred"))})
def test_the_hlr_had_cancelled_the_location(ms, withdrawn, expected):
    ms.attach().capture.wait(100)
    core = Core(ms)
    core.cancel_location(withdrawn=withdrawn, target=core.sgsn)
    ms.move(RA1, after=1000).request(gmm.PERIODIC)
    ms.reject(10)
    (record,) = yield
    assert blamed(record) == expected


@story.each({"this access": (gsm_map.NO_GERAN, ("hlr", "shown")), "the other": (gsm_map.NO_UTRAN, ("sgsn", "inferred"))})
def test_an_access_restriction_in_the_subscription(ms, restrictions, expected):
    _, core = arrive(ms)
    core.dns_lookup()
    core.transfer().update_location(restrictions=restrictions)
    ms.reject(15)
    (record,) = yield
    assert blamed(record) == expected


@story.each({"no vector": (Core.empty_result, "hlr"), "a vector": (Core.authentication_info_result, "sgsn")})
def test_what_the_hlr_answers_to_send_authentication_info(ms, answer, culprit):
    show_taps(ms, GR)
    _, core = stay(ms)
    core.authentication_info_request()
    answer(core)
    ms.reject(17)
    _, record = yield
    assert blamed(record)[0] == culprit


@story.each({"the vector's SRES": (gmm.SRES, "sgsn"), "another": (b"\xff" * 4, "ms")})
def test_an_authentication_reject_is_held_against_the_vector(ms, response, culprit):
    _, core = stay(ms)
    core.authentication_info((Triplet(),))
    ms.challenge(rand=Triplet().rand)
    ms.respond(res=response)
    ms.reject_authentication()
    (record,) = yield
    assert blamed(record) == (culprit, "shown")


@story
def test_the_vlrs_dialogue_with_the_hlr_is_no_leg_of_the_update(ms):
    show_taps(ms, GR)
    _, core = stay(ms)
    core.vlr_authentication_info(error=gsm_map.SYSTEM_FAILURE)
    ms.reject(17)
    _, record = yield
    assert (blamed(record), record["legs"]) == (("sgsn", "inferred"), [])


@story.each({"T3346 has kept it silent": (0x49, "sgsn"), "it was only congested": (None, "ms")})
def test_an_absence_under_a_back_off_is_not_the_mss_doing(ms, t3346, culprit):
    """The SGSN's timers must outlast T3346, here 54 minutes (4.7.2.2)."""
    ms.attach(t3312=0x26).move(RA1, after=360).request(gmm.PERIODIC)
    ms.reject(22, t3346=t3346)
    ms.move(RA1, after=3240).request(gmm.PERIODIC)
    ms.reject(10)
    _, record = yield
    assert blamed(record) == (culprit, "inferred")


@story.each({"all of them": (0, ("sgsn", "inferred")), "half of them": (2, ("unknown", None))})
def test_gr_clears_the_hlr_only_if_accepted_arrivals_show_it(ms, without_gr, expected):
    for offset in range(1, 5):
        other = neighbour(ms, offset)
        _, core = arrive(other)
        core.transfer()
        if offset > without_gr:
            core.update_location()
        other.accept()
    _, core = arrive(ms)
    core.transfer()
    ms.reject(17)
    *_, record = yield
    assert blamed(record) == expected


@story.each({"the HLR has not answered": (False, "hlr"), "it has": (True, "sgsn")})
def test_a_question_stays_open_for_the_next_attempt(ms, answered, culprit):
    show_taps(ms, DNS, GN, GR)
    _, core = stay(ms)
    core.update_location_request()
    if answered:
        core.update_location_result()
    ms.capture.wait(5)
    ms.request(gmm.COMBINED)
    ms.reject(17)
    *_, record = yield
    assert blamed(record) == (culprit, "inferred")


@story.each({"it asks again": (RA2, ("radio", "inferred")), "it is next heard elsewhere": (RA3, ("unknown", None))})
def test_the_radio_is_inferred_only_for_an_ms_that_has_stayed(ms, cell, expected):
    stay(ms)
    for _ in range(5):
        ms.accept(ptmsi=ms.ptmsi + 1, heard=False)
        ms.capture.wait(6)
    ms.move(cell, after=66).request()
    record, _ = yield
    assert blamed(record) == expected


@story.each({"it updates again": (False, ("radio", "shown")), "it attaches": (True, ("unknown", None))})
def test_an_ms_that_has_lost_contact_may_have_been_switched_off(ms, attaches, expected):
    ms = on_iu(ms)
    stay(ms)
    ms.release(radio_cause=46)
    ms.capture.wait(15)
    if attaches:
        ms.attach()
    else:
        ms.update()
    record, *_ = yield
    assert blamed(record) == expected


@story
def test_an_accept_that_is_missed_before_an_orderly_release_is_not_put_down_to_the_move_after_it(ms):
    ms = on_iu(ms)
    stay(ms)
    ms.accept(signature=2, heard=False)
    ms.capture.wait(2)
    ms.release()
    ms.move(RA3, after=5).update()
    record, _ = yield
    assert blamed(record) == ("radio", "inferred")
