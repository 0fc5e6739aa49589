"""A node or a path that has told of its own state, and the updates that this does and does not explain."""
from builder import Core, gb, gmm
from builder.core import sccp
from stories import Stories, arrive, blamed, give_up, neighbour, on_iu, show_taps, stay

story = Stories()
DNS, GN, GR = Core.dns_lookup, Core.transfer, Core.update_location


@story.each({"its own cell": (2, ("ran", "shown")), "another cell": (3, ("unknown", None))})
def test_the_bss_blocks_a_bvc_before_the_answer(ms, bvci, expected):
    stay(ms)
    ms.block_bvc(gb.EQUIPMENT_FAILURE, bvci)
    ms.capture.wait(100)
    neighbour(ms).attach()
    (record,) = yield
    assert blamed(record) == expected


@story.each({"the RNC": (False, "ran"), "the SGSN": (True, "sgsn")})
def test_a_ranap_reset_ends_the_update(ms, down, culprit):
    ms = on_iu(ms)
    request, _ = stay(ms)
    reset = ms.reset(down=down)
    (record,) = yield
    assert (blamed(record), record["root_cause"]["frames"]) == ((culprit, "shown"), [request, reset])


@story
def test_a_reset_after_the_hlr_has_stalled_the_update_is_not_the_cause(ms):
    ms = on_iu(ms)
    _, core = arrive(ms)
    core.transfer().update_location_request()
    ms.capture.wait(10)
    ms.reset()
    (record,) = yield
    assert blamed(record) == ("hlr", "shown")


@story.each({
    "DUNA": (lambda core: core.destination_state(sccp.DUNA), lambda core: core.destination_state(sccp.DAVA)),
    "SSP": (lambda core: core.subsystem_state(sccp.SSP), lambda core: core.subsystem_state(sccp.SSA)),
})
def test_an_hlr_that_is_out_of_reach_explains_a_reject_until_it_is_back(ms, fail, recover):
    show_taps(ms, DNS, GN, GR)
    for each, change in (ms, fail), (neighbour(ms, 2), recover):
        change(Core(each))
        _, core = arrive(each)
        core.transfer()
        each.reject(17)
    _, during, after = yield
    assert (blamed(during), blamed(after)) == (("hlr", "inferred"), ("sgsn", "inferred"))


@story.each({"an overload": (True, "shown"), "no sign": (False, "inferred")})
def test_the_sgsn_is_silent_on_a_periodic_update(ms, overloaded, basis):
    ms = on_iu(ms).attach()
    ms.capture.wait(3240)
    ms.request(gmm.PERIODIC)
    if overloaded:
        ms.overload(down=True)
    give_up(ms)
    (record,) = yield
    assert blamed(record) == ("sgsn", basis)


@story.each({"the SGSN had a Complete to wait for": (False, "sgsn"), "the MS is switched off": (True, "ms")})
def test_a_release_straight_after_the_accept(ms, switched_off, culprit):
    ms = on_iu(ms)
    stay(ms)
    ms.accept(ptmsi=ms.ptmsi + 1, heard=False)
    if switched_off:
        ms.up(gmm.detach_request(9))
    ms.capture.wait(1)
    ms.release()
    if not switched_off:
        ms.capture.wait(15)
        ms.request()
        ms.accept()
    record, *_ = yield
    assert blamed(record) == (culprit, "shown")
