"""The check command, and what a filter selects."""
import pytest
import samples
from builder import RA2, Capture, Gb, Iu, gmm
from builder.capture import pcap_header
from harness import CAPTURES, command, json_lines

MISSING = CAPTURES / "npdu-missing.pcap"
TROUBLED = CAPTURES / "troubled-network.pcap"
CIPHERED = CAPTURES / "ciphered-gea3.pcap"


@pytest.mark.parametrize("arguments, status, lines", [
    ([MISSING], 1, 1), ([CAPTURES / "combined-gs.pcap", "-W"], 0, 0),
    ([CAPTURES / "combined-gs.pcap", "--fail-on-unjudged"], 0, 0),
    ([CAPTURES / "conformance-ra-only-cause-2.pcap"], 0, 1), ([CAPTURES / "conformance-ra-only-cause-2.pcap", "-W"], 1, 1),
    ([CAPTURES / "conformance-ra-only-cause-2.pcap", "--fail"], 1, 1),
    ([CIPHERED], 0, 0), ([CIPHERED, "--notes"], 0, 1), ([CIPHERED, "--fail-on-unjudged"], 1, 0),
    ([CIPHERED, "--keys", CAPTURES / "ciphered-gea3.keys"], 1, 1),
    ([TROUBLED, "-Y", "gmm_rau.cause == 11"], 0, 3), ([MISSING, "-o", "gmm_rau.release:r15"], 1, 3)])
def test_exit_status(arguments, status, lines):
    result = command("check", *arguments)
    assert (result.returncode, len(result.stdout.splitlines()), len(result.stderr.splitlines())) == (status, lines, 1)


def unanswered():
    ms = samples.attached()
    ms.request()
    return ms.capture.pcap()


def without_gmm():
    capture = Capture()
    capture.idle(0)
    return capture.pcap()


@pytest.mark.parametrize("capture, due", [
    (CIPHERED.read_bytes(), "0 procedures judged, 1 ciphered, 0 open. Ciphered ones need their keys"),
    (unanswered(), "0 procedures judged, 0 ciphered, 1 open."), (without_gmm(), "No frame has a GMM message"),
    (samples.attached().capture.pcap(), "No routing area update was found."),
    (pcap_header(1), "No routing area update was found."),
], ids=["ciphered", "open", "no GMM", "only an attach", "empty"])
def test_the_last_line_says_why_nothing_was_judged(capture, due):
    result = command("check", "-", input=capture)
    assert result.returncode == 0 and due in result.stderr
    assert command("check", "--fail-on-unjudged", "-", input=capture).returncode == 1


def test_json():
    finding, = json_lines(command("check", "--json", MISSING).stdout)
    assert finding == {"file": str(MISSING), "frame": 6, "severity": "error", "name": "npdu_missing", "side": "ms",
                       "clause": "TS 24.008 9.4.16.1", "procedure": 0, "text": finding["text"]}


def test_keys_that_open_nothing_are_mentioned(tmp_path):
    (tmp_path / "keys").write_text("001010000000001,ffffffffffffffff\n")
    assert "No key opened anything" in command("check", "--keys", tmp_path / "keys", CIPHERED).stderr


def too_many_chunks(ms):
    return ms.capture.sctp(ms.rnc, ms.sgsn, 2905, 3, *[ms.capture.frames[0][1][62:]] * 400)


def test_the_frame_after_one_that_wireshark_gives_up_on_is_read_whole():
    ms = Iu(Capture()).attach()
    ms.release()
    ms.capture.udp(("192.0.2.8", 40000), ("192.0.2.9", 40001), b"nothing for the plugin")
    too_many_chunks(ms)
    frame = ms.move(RA2).request()
    (record,) = json_lines(command("report", "--json", "-", input=ms.capture.pcap()).stdout)
    assert (record["request_frame"], record["access"], record["cell_rai"]) == (frame, "iu", "001-01-1-2")


def test_a_frame_that_wireshark_gives_up_on():
    ms = Iu(Capture()).attach().move(RA2).update()
    frame = too_many_chunks(ms)
    result = command("check", "-", input=ms.capture.pcap())
    assert result.returncode == 2
    assert f"gave up on 1 frame with too many layers or chunks, first on frame {frame}" in result.stderr


def selected(display_filter, capture):
    result = command("report", "--json", "-Y", display_filter, "-", input=capture.pcap())
    return [record["outcome"] for record in json_lines(result.stdout)]


@pytest.mark.parametrize("display_filter", ["gmm_rau.expert.no_response", 'gmm_rau.root_cause.party == "sgsn"',
                                            "frame.number == 99"])
def test_a_filter_sees_a_timeout(display_filter):
    assert selected(display_filter, samples.troubled_network()) == ["no_response"]


def test_a_filter_sees_an_imsi_that_is_learnt_later():
    ms = Gb(Capture()).move(RA2)
    ms.request()
    ms.reject(17)
    ms.move(RA2, after=15).request()
    ms.identify(gmm.IMSI)
    ms.accept()
    Gb(ms.capture, 2).move(RA2).update()
    assert selected(f'gmm_rau.imsi == "{ms.imsi}"', ms.capture) == ["rejected", "accepted"]


def test_a_filter_sees_other_protocols():
    assert selected("udp.port == 2157 && gsm_a.gm.gmm.cause == 11", samples.troubled_network()) == ["rejected"] * 3
