"""A capture whose clocks differ or step gets the verdicts of the sound one, and the summary says what was corrected."""
import re

import pytest
import samples
from builder import RA1, RA2, RA3, Capture, Gb, Iu, gmm, iu
from builder.core import Core
from samples import attached

NEW = 0xC0000102


def verdicts(tshark, capture):
    return [(record["imsi"], record["outcome"], record["requests"], [leg["leg"] for leg in record["legs"]],
             sorted((finding["name"], finding["severity"]) for finding in record["findings"]),
             (record["root_cause"] or {}).get("text")) for record in tshark.records(capture)]


def corrections(tshark, capture):
    return re.findall(r"(?m)^  (.*; corrected.*)", tshark.report(capture, "summary"))


def sgsn_of(ms):
    return ms.sgsn[0] if isinstance(ms, Gb) else ms.sgsn


def crowd(carrier, size=6):
    """The last of them leaves out its N-PDU numbers, on Gb, and the one before is rejected."""
    capture = Capture()
    mobiles = [carrier(capture, number).attach() for number in range(1, size + 1)]
    for ms in mobiles[:-2]:
        ms.move(RA2, after=3).update()
    mobiles[-2].move(RA2, after=3).request()
    mobiles[-2].reject(13)
    mobiles[-1].move(RA2, after=3).request()
    mobiles[-1].accept(ptmsi=0xC0000F01, npdu={5: 1} if carrier is Gb else None)
    mobiles[-1].complete()
    capture.idle(100)
    return mobiles[0]


def stepped(capture, first_frame, seconds):
    return capture.with_frames((time + 4000 + seconds * (number >= first_frame), data)
                               for number, (time, data) in enumerate(capture.frames, 1))


@pytest.mark.parametrize("carrier", [Gb, Iu])
@pytest.mark.parametrize("offset, early", [(-10, "downlink"), (-3, "downlink"), (-0.35, "downlink"), (0.35, "uplink"),
                                           (3, "uplink"), (10, "uplink")])
def test_the_two_directions_of_a_link(tshark, carrier, offset, early):
    ms = crowd(carrier)
    capture = ms.capture.shifted(sgsn_of(ms), offset)
    assert verdicts(tshark, capture) == verdicts(tshark, ms.capture)
    assert (("npdu_missing", "ms") in tshark.blame(capture)) == (carrier is Gb)
    line, = corrections(tshark, capture)
    assert abs(offset) - 0.25 <= float(re.search(f"the {early} is stamped at least ([0-9.]+) s early", line)[1]) <= abs(offset)


def test_a_sound_capture_is_not_corrected_and_not_held_back(tshark):
    capture = crowd(Gb).capture
    assert (corrections(tshark, capture), tshark.frames(capture, "gmm_rau.held_back")) == ([], [])
    assert tshark.frames(capture, "gmm_rau.expert.npdu_missing") == [len(capture.frames) - 1]


def test_a_held_frame_is_decoded_at_once_and_judged_in_the_second_pass(tshark):
    ms = crowd(Gb, 12)
    capture = ms.capture.shifted(sgsn_of(ms), -3)
    complete = tshark.records(capture)[-1]["complete_frame"]
    assert complete in tshark.frames(capture, "gmm_rau.held_back && gmm_rau.summary")
    assert tshark.frames(capture, "gmm_rau.expert.npdu_missing", ["-2"]) == [complete]


def test_the_times_that_are_shown_are_the_files(tshark):
    ms = crowd(Gb)
    for offset in (-5, 5):
        capture = ms.capture.shifted(sgsn_of(ms), offset)
        assert [record["start"] for record in tshark.records(capture)] == [
            record["start"] for record in tshark.records(ms.capture.shifted(sgsn_of(ms), 0))]


@pytest.mark.parametrize("answered, blame", [(True, set()), (False, {("no_response", "network")})])
def test_a_correction_does_not_answer_a_request(tshark, answered, blame):
    ms = crowd(Gb).move(RA1, after=1)
    ms.request()
    if answered:
        ms.accept()
    ms.capture.idle(100)
    assert {each for each in tshark.blame(ms.capture.shifted(sgsn_of(ms), -8)) if each[0] == "no_response"} == blame


@pytest.mark.parametrize("offset", [-9, -3, 3, 9])
def test_the_legs_of_another_probe_in_the_same_file(tshark, offset):
    capture = Capture()
    for ms in [Gb(capture, number).attach() for number in range(1, 4)]:
        ms.move(RA3, after=3).request()
        Core(ms).transfer().update_location(error=8)
        ms.reject(11)
    shifted = capture.with_frames(sorted((time + 10 + offset * (data[26] == 203), data) for time, data in capture.frames))
    assert verdicts(tshark, shifted) == verdicts(tshark, capture)
    assert [record["root_cause"]["party"] for record in tshark.records(shifted)] == 3 * ["hlr"]


@pytest.mark.parametrize("ranap, party", [(iu.security_mode_reject(iu.ALGORITHMS_NOT_SUPPORTED), "ran"),
                                          (iu.pdu(11, iu.cause(113)), "ran"), (iu.pdu(11, iu.cause(46)), "radio")],
                         ids=["Security Mode Reject", "O&M intervention", "radio connection lost"])
def test_the_rncs_word_is_stamped_before_the_connection_confirm(tshark, ranap, party):
    ms = crowd(Iu).move(RA3, after=1)
    ms.request()
    ms.secure()
    ms.send(iu.DATA, False, ranap)
    ms.release()
    last = tshark.records(ms.capture.shifted(ms.sgsn, 1))[-1]
    assert (last["outcome"], last["root_cause"]["party"]) == ("aborted", party)


def test_a_location_update_long_after_the_attach_is_not_late(tshark):
    capture = Capture()
    for number in range(1, 5):
        ms = Gb(capture, number).attach().move(RA2, after=15)
        ms.request()
        Core(ms).update_location(error=8)
        ms.reject(11)
    assert corrections(tshark, capture) == []


@pytest.mark.parametrize("seconds, words", [(-3600, "back by about 1 h 00 min"), (-20, "back by about 20."),
                                            (3600, "forward by about 1 h 00 min")])
def test_a_step_between_a_question_and_its_answer(tshark, seconds, words):
    capture = samples.inter_sgsn_gn()
    answer = tshark.frames(capture, "gsm_map")[1]
    moved = stepped(capture, answer, seconds - 0.1 * (seconds < 0))
    assert verdicts(tshark, moved) == verdicts(tshark, capture)
    line, = corrections(tshark, moved)
    assert f"The clock steps {words}" in line


def test_a_silence_is_no_step(tshark):
    ms = attached().update()
    ms.capture.wait(3300)
    ms.update(gmm.PERIODIC)
    assert corrections(tshark, ms.capture) == []


@pytest.mark.parametrize("step, due", [(0, {("periodic_early", "ms")}), (-1000, set())])
def test_no_timer_is_judged_across_a_step(tshark, step, due):
    ms = attached().update()
    ms.capture.wait(60)
    first = ms.request(gmm.PERIODIC)
    ms.accept()
    assert tshark.blame(stepped(ms.capture, first, step)) == due


@pytest.mark.parametrize("gap", [15, 60])
def test_an_accept_is_for_the_request_just_before_it(tshark, gap):
    ms = attached()
    ms.request()
    ms.repeat(gap)
    accept = ms.accept(ptmsi=NEW)
    ms.complete()
    last = tshark.records(ms.capture)[-1]
    assert (last["outcome"], last["response_frame"]) == ("accepted", accept) and accept - 1 in last["frames"]
