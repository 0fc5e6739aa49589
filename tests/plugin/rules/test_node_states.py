"""A node or a path that has told of its own state, and the updates that this does and does not explain."""
from builder import RA2, Capture, Core, Gb, gb, gmm
from builder.core import dns, sccp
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


def reject_arrival(ms, cause=17, *legs):
    _, core = arrive(ms)
    for leg in legs:
        leg(core)
    ms.reject(cause)


@story.each({"a disconnect": (Core.disconnect_peer,), "an ABORT": (Core.abort_diameter,)})
def test_a_closed_diameter_connection_explains_a_reject_until_the_hss_is_heard(ms, close):
    show_taps(ms, DNS, GN, Core.s6d_update_location)
    close(Core(ms))
    reject_arrival(ms, 17, GN)
    reject_arrival(neighbour(ms, 2), 17, GN, Core.s6d_update_location)
    _, during, after = yield
    assert (blamed(during), blamed(after)) == (("hlr", "inferred"), ("sgsn", "inferred"))


@story.each({"one Echo in vain": (1, "sgsn"), "two": (2, "old_sgsn")})
def test_a_dead_gtp_path_lasts_until_the_peer_answers(ms, echoes, culprit):
    """The peer's own Echo Request does not show that it hears the SGSN."""
    show_taps(ms, DNS, GN, GR)
    for _ in range(echoes):
        Core(ms).echo(answered=False)
    Core(ms).echo(incoming=True, answered=False)
    reject_arrival(ms, 9)
    Core(ms).echo()
    reject_arrival(neighbour(ms, 2), 9)
    _, during, after = yield
    assert (blamed(during), blamed(after)) == ((culprit, "inferred"), ("sgsn", "inferred"))


@story.each({"within its TTL": (20, "dns"), "after it": (100, "sgsn")})
def test_a_denial_of_the_dns_is_cached_for_as_long_as_it_says(ms, wait, culprit):
    show_taps(ms, DNS, GN, GR)
    reject_arrival(ms, 9, lambda core: core.dns_lookup(rcode=dns.NXDOMAIN, negative_ttl=60))
    neighbour(ms, 2).move(RA2, after=wait).request()
    neighbour(ms, 2).reject(9)
    _, asked, unasked = yield
    assert (blamed(asked), blamed(unasked)) == (("dns", "shown"), (culprit, "inferred"))


@story.each({"NS-BLOCK": (Gb.block_ns,), "NS-RESET": (Gb.reset_ns,), "NS-STATUS": (lambda ms: ms.ns_status(down=False),)})
def test_the_bss_ends_the_link_in_mid_update(ms, interrupt):
    request, _ = stay(ms)
    frame = interrupt(ms)
    ms.capture.idle(100)
    (record,) = yield
    assert (blamed(record), record["root_cause"]["frames"]) == (("ran", "inferred"), [request, frame])


@story.each({"it lasts": (False, ("hlr", "inferred")), "it ends soon": (True, ("unknown", None))})
def test_an_outage_explains_a_silence_only_if_it_lasts_as_long(ms, recovers, expected):
    show_taps(ms, DNS, GN, GR)
    Core(ms).destination_state(sccp.DUNA)
    _, core = arrive(ms)
    core.transfer()
    if recovers:
        core.destination_state(sccp.DAVA)
    give_up(ms)
    ms.capture.idle(20)
    core.destination_state(sccp.DAVA)
    _, record = yield
    assert blamed(record) == expected


def test_a_new_restart_counter_shows_that_the_sgsn_has_lost_its_contexts(tshark):
    """In a capture of its own, as the stories' SGSNs share one address on Gn."""
    def cause(restarts):
        ms = Gb(Capture())
        show_taps(ms, GN)
        ms.attach()
        Core(ms).echo(5, incoming=True)
        ms.capture.wait(60)
        Core(ms).echo(restarts, incoming=True)
        ms.move(RA2).request()
        ms.reject(10)
        return blamed(tshark.records(ms.capture)[-1])

    assert (cause(6), cause(5)) == (("sgsn", "shown"), ("sgsn", "inferred"))
