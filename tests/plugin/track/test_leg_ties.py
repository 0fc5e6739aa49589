"""A leg joins its own update and no other, whatever its order, its numbers and its addresses."""
from builder import RA2, RA3, Core, gmm
from builder.core import NEW_SGSN, OLD_SGSN, dns, gsm_map
from builder.core.gtp import PORT
from stories import Stories, alarms, arrive, found, frames_from, legs, neighbour, party, stay

story = Stories()
THIRD = "203.0.113.9"
V1, V2 = (Core.context_request, Core.context_response), (Core.context_request_v2, Core.context_response_v2)
VERSIONS = {"GTPv1": V1, "GTPv2": V2}


# Two probes' clocks.

EARLY = {
    "DNS": (Core.dns_query, lambda core: core.dns_response(dns.NXDOMAIN), "dns"),
    "Gn": (Core.context_request, lambda core: core.context_response(cause=194), "old_sgsn"),
    "S16": (Core.context_request_v2, lambda core: core.context_response_v2(cause=64), "old_sgsn"),
    "Gr": (Core.update_location_request, lambda core: core.map_error(gsm_map.SYSTEM_FAILURE), "hlr"),
    "S6d": (Core.ulr, lambda core: core.ula(result=5012), "hlr"),
    "GSUP": (Core.gsup_update_location_request, lambda core: core.gsup_update_location_result(17), "hlr"),
    "Gs": (Core.gs_request, lambda core: core.gs_response(cause=17), "vlr"),
    "CAP": (Core.initial_dp, Core.release_gprs, "scf"),
}


@story.each({f"{name}, {lead} s": (*row, lead) for name, row in EARLY.items() for lead in (2, 30)})
def test_a_leg_may_be_stamped_up_to_two_seconds_before_its_request(ms, ask, refuse, leg, lead):
    ms.shows_imsi = True
    core = Core(ms.move(RA2))
    start = ms.capture.now
    frames = [ask(core), refuse(core)]
    ms.capture.at(start + lead)
    own = [ms.request(gmm.COMBINED), ms.reject(17)]
    (record,) = yield
    assert (record["frames"], legs(record), party(record)) == ((frames + own, [leg], leg) if lead == 2 else (own, [], "unknown"))


@story
def test_an_early_context_brings_the_later_legs_with_it(ms):
    core = Core(ms.move(RA2))
    first = len(ms.capture.frames) + 1
    core.transfer([(5, 3, 0, 0)]).update_pdp(5)
    core.update_location()
    ms.request(pdp=[5])
    ms.accept()
    frames = frames_from(ms, first)
    (record,) = yield
    assert (record["frames"], record["imsi"], record["findings"]) == (frames, ms.imsi, [])


@story
def test_the_leg_of_an_attach_is_not_that_of_a_prompt_update(ms):
    ms.attach_request()
    Core(ms).update_location()
    ms.attach_accept()
    ms.up(gmm.ATTACH_COMPLETE)
    ms.move(RA2, after=0.5).update()
    (record,) = yield
    assert legs(record) == []


# GTP's numbers.

@story.each({f"{version}, {name}": (*pair, *row) for version, pair in VERSIONS.items() for name, row in {
    "another SGSN": ({"new_sgsn": (THIRD, PORT)}, True),
    "another port": ({"new_sgsn": (NEW_SGSN, 40000)}, True),
    "another old SGSN": ({"old_sgsn": THIRD}, True),
    "only another TEID": ({}, False),
}.items()})
def test_equal_sequence_numbers(ms, ask, answer, difference, same_teid):
    other = neighbour(ms)
    _, first = arrive(ms)
    other.move(RA2, after=0.05).request()
    second = Core(other, **difference, **{"own": first.own} if same_teid else {})
    for core in first, second:
        ask(core, sequence=7)
    answers = [answer(first), answer(second)]
    ms.accept()
    other.accept()
    records = yield
    assert [(record["imsi"], record["frames"][2], record["findings"]) for record in records] == [
        (ms.imsi, answers[0], []), (other.imsi, answers[1], [])]


@story
def test_with_equal_numbers_the_missing_list_is_found_where_it_is_due(ms):
    other = neighbour(ms)
    _, first = arrive(ms, pdp=[5])
    other.move(RA2, after=0.05).request(pdp=[5])
    second = Core(other, new_sgsn=(NEW_SGSN, 40000))
    for core in first, second:
        core.context_request(sequence=7)
    first.context_response([(5, 2, 0, 0)])
    second.context_response([(5, 3, 0, 0)])
    ms.accept()
    other.accept()
    records = yield
    assert list(map(alarms, records)) == [["npdu_missing_in_accept"], []]


@story.each(VERSIONS)
def test_an_answer_to_another_teid_is_not_taken(ms, ask, answer):
    _, core = arrive(ms)
    ask(core)
    core.own += 1
    answer(core)
    ms.reject(9)
    (record,) = yield
    assert (record["imsi"], record["failed_leg"]) == (None, "no answer from the old SGSN")


def pass_on(core, ask):
    """The member that was asked sends the request on unchanged, with the asker's address inside."""
    relay = Core(core.ms)
    relay.to_old = lambda _, *fields, **__: relay.gtp(((OLD_SGSN, PORT), (THIRD, PORT)), True, *fields)
    ask(relay)


@story.each({f"{version}, {name}": (*pair, order) for version, pair in VERSIONS.items() for name, order in {
    "the relay is not captured": ["own"], "in order": ["own", "relayed"], "the relay is stamped first": ["relayed", "own"],
}.items()})
def test_a_third_node_of_the_pool_answers(ms, ask, answer, order):
    arrive(ms)
    core = Core(ms, relayed_to=THIRD)
    for which in order:
        ask(core) if which == "own" else pass_on(core, ask)
    response = answer(core)
    ms.reject(17)
    (record,) = yield
    assert (record["outcome"], record["imsi"], record["scope"]) == ("rejected", ms.imsi, "inter_sgsn")
    assert (response in record["frames"], record["failed_leg"], alarms(record)) == (True, None, ["rejected"])


# Tunnels.

@story
def test_more_than_twelve_tunnels_in_one_context(ms):
    request, core = arrive(ms)
    core.transfer_v2(connections=[(bearer,) for bearer in range(5, 16)])  # the gateway's is the 13th of the control plane
    core.bearer()
    ms.accept()
    frames = frames_from(ms, request)
    (record,) = yield
    assert (record["frames"], legs(record)) == (frames, ["old_sgsn", "gateway"])


@story
def test_more_than_twelve_questions_at_once(ms):
    request, core = arrive(ms, pdp=range(5, 16))
    core.transfer([(nsapi, 3, 0, 0) for nsapi in range(5, 16)])
    questions = dict(enumerate([5, 6, *range(5, 16)], 1000))
    for sequence, nsapi in questions.items():
        core.update_pdp_request(nsapi, sequence)
    for sequence, nsapi in questions.items():
        core.next_sequence(sequence)
        core.update_pdp_response(192 if nsapi == 15 else 128)
    ms.accept()
    frames = frames_from(ms, request)
    (record,) = yield
    assert record["frames"] == frames and "NSAPI 15:" in found(record, "context_lost", "text")[0][0]


@story.each({
    "another address for S4": ({"s4_sgsn": (THIRD, PORT), "s4_tunnel": 99}, True),
    "another address of the gateway": ({"gateway_address": "203.0.113.33"}, True),
    "both, so only the TEID is equal": ({"s4_sgsn": (THIRD, PORT), "gateway_address": "203.0.113.33"}, False),
})
def test_the_gateway_leg_with(ms, addresses, joins):
    arrive(ms)[1].transfer_v2(connections=[(5,)])
    Core(ms, **addresses).bearer()
    ms.accept()
    (record,) = yield
    assert legs(record) == ["old_sgsn", "gateway"][:1 + joins]


@story.each({"a TEID from an earlier transfer": (True, False, ["gateway"]), "the IMSI": (False, True, ["gateway"]),
             "neither": (False, False, [])})
def test_the_gateway_leg_of_an_intra_sgsn_update_is_tied_by(ms, transferred, create, due):
    _, core = arrive(ms)
    core.transfer_v2(connections=[(5,)]) if transferred else ms.identify()
    ms.accept()
    ms.move(RA3, after=600).request()
    core.bearer(create)
    ms.accept()
    _, record = yield
    assert (record["scope"], legs(record)) == ("intra_sgsn", due)


# What the capture lacks.

@story.each({"snapped before it": (True, []), "sent without it": (False, ["context_request_mismatch"])})
def test_a_context_request_with_no_signature(ms, snapped, due):
    _, core = arrive(ms)
    frame = core.context_request(signature=ms.signature if snapped else None)
    if snapped:
        ms.capture.snap(frame, len(ms.capture.frames[-1][1]) - 16)  # the signature, the TEID and the address
    ms.accept()
    (record,) = yield
    assert (legs(record), alarms(record)) == (["old_sgsn"], due)


@story.each({"a minute later": (60, 2), "at once, as by a skewed tap": (1, 1)})
def test_an_accept_after_a_complete_whose_own_accept_is_lost(ms, after, procedures):
    stay(ms)
    complete = ms.complete()
    ms.capture.wait(after)
    accept = ms.accept(ptmsi=ms.ptmsi)
    records = yield
    assert (len(records), records[0]["outcome"], records[0]["complete_frame"]) == (procedures, "accepted", complete)
    assert [record["response_frame"] for record in records] == [None, accept][-procedures:]
