"""A flaw of the capture excuses what it could have hidden, on that link at that time, and the summary states it."""
import re

import pytest
from builder import RA2, RA3, Capture, Gb, Handset, Iu, gmm
from builder.capture import pcap_header, pcap_record
from samples import attached

NEW = 0xC0000102
NO_RESPONSE = {("no_response", "network")}


def quality(tshark, capture):
    summary = tshark.report(capture, "summary")
    return summary.partition("Quality of the capture\n")[2].partition("\n\n")[0].rstrip()


def sender_of(ms):
    return ms.sgsn[0] if isinstance(ms, Gb) else ms.sgsn


def unanswered(ms):
    ms.request()
    ms.capture.idle(100)
    return ms.capture


def chatter(ms, seconds):
    for _ in range(seconds):
        ms.capture.wait(0.95)
        ms.down(gmm.IDENTITY_REQUEST)
        ms.up(gmm.identity_response(gmm.imsi(ms.imsi)))


def test_a_sound_capture_has_no_flaw_and_no_excuse(tshark):
    capture = unanswered(attached())
    assert (quality(tshark, capture), tshark.blame(capture)) == ("", NO_RESPONSE)


def test_one_direction(tshark):
    capture = unanswered(attached()).without(2)
    assert tshark.blame(capture) == set()
    assert quality(tshark, capture) == "  192.0.2.1 <-> 192.0.2.2: only one direction is captured"


@pytest.mark.parametrize("bss, blame", [("192.0.2.1", set()), ("192.0.2.9", NO_RESPONSE)])
def test_lost_frames_excuse_only_their_link(tshark, bss, blame):
    other = Gb(Capture(), 2, bss=bss).attach()
    lost = [other.down(gmm.IDENTITY_REQUEST) for _ in range(100)][50]
    capture = unanswered(Gb(other.capture).attach().move(RA2, after=1)).without(lost)
    assert tshark.blame(capture) == blame
    assert re.search(f"{bss}.*: about 1 % of frames are missing on this link \\(1 of 100 ", quality(tshark, capture))


@pytest.mark.parametrize("lost, blame", [(True, set()), (False, {("signature_mismatch", "ms")})])
def test_gaps_in_both_directions_hide_a_reallocation(tshark, lost, blame):
    ms = attached().update()
    ms.sequences[0] += 1  # the radio loses uplink frames as a matter of course
    ms.sequences[1] += lost
    ms.move(RA3).request(signature=0x444444)
    ms.accept()
    assert tshark.blame(ms.capture) == blame


@pytest.mark.parametrize("lost, side", [(True, "capture"), (False, "network")])
def test_a_gap_in_the_tsn_hides_a_security_mode_command(tshark, lost, side):
    ms = attached(Iu)
    ms.secures = lost
    ms.request()
    accept = ms.accept()
    capture = ms.capture.without(accept - 1) if lost else ms.capture
    assert tshark.blame(capture, notes=True) == {("unprotected", side)}


@pytest.mark.parametrize("chunks", [1, 3])
@pytest.mark.parametrize("lost", [[], [3]])
def test_each_chunk_of_a_packet_has_its_tsn(tshark, chunks, lost):
    ms = Iu(Capture())
    ms.up(gmm.IDENTITY_REQUEST)
    chunk = ms.capture.frames.pop()[1][62:]
    for count in (1, chunks, 2, 1):
        ms.capture.sctp(ms.rnc, ms.sgsn, 2905, 3, *[chunk] * count)
    missing = re.findall(r"missing on this link \((\d+) of (\d+)", quality(tshark, ms.capture.without(*lost)))
    assert [int(count) for count, _ in missing] == [2] * len(lost)


@pytest.mark.parametrize("silence, blame", [(60, set()), (1, NO_RESPONSE)])
def test_a_gap_in_time(tshark, silence, blame):
    ms = Gb(Capture()).attach().move(RA2, after=1)
    other = Gb(ms.capture, 2).attach()
    chatter(other, 30)
    ms.request()
    ms.capture.wait(silence)
    other.down(gmm.IDENTITY_REQUEST)
    chatter(other, 30)
    assert tshark.blame(ms.capture) == blame
    assert ("silent 1 time, for up to 60 s" in quality(tshark, ms.capture)) == (silence == 60)


@pytest.mark.parametrize("before, blame", [(-0.1, set()), (100, NO_RESPONSE)])
def test_a_snapped_frame_excuses_only_its_moment(tshark, before, blame):
    ms = attached()
    ms.capture.wait(200)
    asked = ms.capture.now
    capture = unanswered(ms)
    other = Gb(Capture(), 2)
    other.down(gmm.IDENTITY_REQUEST)
    frames = [(*frame, None) for frame in capture.frames] + [(asked - before, other.capture.frames[0][1], 48)]
    cut = pcap_header(capture.link) + b"".join(pcap_record(*frame) for frame in sorted(frames, key=lambda each: each[0]))
    assert tshark.blame(cut) == blame
    assert "a snap length of 48 cuts 1 signalling frame" in quality(tshark, cut)


@pytest.mark.parametrize("covered", [True, False])
def test_an_area_outside_the_tap(tshark, covered):
    ms = attached()
    if covered:
        Gb(ms.capture, 2, cell=RA3).attach()
    ms.request(old_rai=RA3)
    assert tshark.blame(ms.capture) == ({("old_rai_mismatch", "ms")} if covered else set())
    assert quality(tshark, ms.capture) == ("" if covered else "  1 update comes from 1 routing area outside the capture")


def test_both_sides_of_a_proxy(tshark):
    near, far = attached().update(), Gb(Capture(), bss="192.0.2.2", sgsn="192.0.2.3").attach().move(RA2).update()
    frames = near.capture.frames + [(time + 0.001, data) for time, data in far.capture.frames]
    capture = near.capture.with_frames(sorted(frames))
    assert (tshark.outcomes(capture), tshark.blame(capture)) == (["accepted"], set())
    assert "192.0.2.2 <-> 192.0.2.3: 6 messages are also seen on another link" in quality(tshark, capture)


@pytest.mark.parametrize("kind, rate", [(gmm.PERIODIC, "100.0%"), (gmm.RA, "-")])
def test_no_rate_for_a_scope_that_only_an_accept_reveals(tshark, kind, rate):
    ms = Handset(Capture())
    ms.request(kind)
    ms.accept()
    assert re.search(r"intra_sgsn .* (\S+) \|", tshark.report(ms.capture, "summary"))[1] == rate


def test_an_early_answer_to_the_next_attempt_does_not_rescue_the_last(tshark):
    ms = attached().update().move(RA3)
    ms.request()
    for gap in (None, 14.95, 14.95, 14.95, 14.95):
        if gap:
            ms.repeat(gap)
        ms.accept(ptmsi=NEW + 9, heard=False)
    ms.capture.wait(30)
    ms.request()
    ms.accept(ptmsi=NEW + 9)
    ms.complete()
    assert tshark.outcomes(ms.capture.shifted(sender_of(ms), -1)) == ["accepted", "incomplete", "accepted"]


def test_an_early_complete_is_not_held_against_the_next_areas_accept(tshark):
    first = attached().update()
    second = Gb(first.capture, bss="192.0.2.8", sgsn="192.0.2.9").take_over(first).move(RA3, after=1)
    second.request()
    second.accept(ptmsi=NEW + 9, npdu={5: 1})
    second.complete(npdu={5: 1})
    capture = first.capture.shifted(sender_of(first), 1.5).shifted(sender_of(second), -0.9)
    assert tshark.blame(capture) == set()


@pytest.mark.parametrize("lossy, side", [(True, "network"), (False, "radio")])
def test_a_lossy_link_may_hide_the_authentication_response(tshark, lossy, side):
    ms = attached()
    ms.sequences[1] += lossy
    ms.request()
    ms.down(gmm.authentication_request())
    for _ in range(4):
        ms.repeat()
    ms.capture.idle(100)
    assert tshark.blame(ms.capture) == {("no_response", side)}


@pytest.mark.parametrize("asks_first, due", [(False, []), (True, ["cause_missing"])])
def test_a_request_after_an_accept_is_not_the_one_that_it_answers(tshark, asks_first, due):
    """The capture lacks the first Request, and the next follows at once on the same connection."""
    ms = attached(Iu)
    lost = ms.request()
    for asks in (asks_first, not asks_first):
        if asks:
            ms.up(gmm.request(gmm.COMBINED_ATTACH, old_rai=ms.rai, ptmsi=ms.ptmsi))
        else:
            ms.accept(ptmsi=0xC0000102)
    assert [name for _, name, severity in tshark.verdicts(ms.capture.without(lost)) if severity == "error"] == due


@pytest.mark.parametrize("ptmsi", [0xC0000102, 0xC0000103])
def test_a_late_stamp_does_not_excuse_an_accept(tshark, ptmsi):
    ms = attached(Iu).update(ptmsi=0xC0000102)
    ms.move(RA2, after=100).request(gmm.COMBINED_ATTACH)
    ms.accept(ptmsi=ptmsi)
    ms.complete()
    assert [found[2] for found in tshark.verdicts(ms.capture.shifted(ms.sgsn, 1)) if found[1] == "cause_missing"] == ["error"]


@pytest.mark.parametrize("lost, alarms", [((), {"complete_missing"}), ((10, 20), set())], ids=["sound", "lossy"])
def test_a_quiet_gb_link_shows_its_losses_by_replies_to_nothing(tshark, lost, alarms):
    """Each MS is seen once, so no N(U) has a gap. Hours lie between the losses and the Complete that is missing."""
    capture = Capture()
    for number in range(1, 60):
        capture.wait(300)
        Gb(capture, number).update()
    ms = Gb(capture, 60)
    ms.request()
    ms.accept(ptmsi=ms.ptmsi + 1)
    capture.idle(100)
    capture = capture.without(*(3 * update + 1 for update in lost))
    assert {name for name, _ in tshark.blame(capture)} == alarms
    assert ("frames are missing" in quality(tshark, capture)) == bool(lost)
