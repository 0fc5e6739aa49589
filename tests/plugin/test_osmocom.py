"""Against a real SGSN: Debian's osmo-sgsn, and osmo-hlr for GEA3."""
import pytest
from harness import CAPTURES
from peers import osmocom

IMSI = "001010000000001"
STORY = [("periodic", "accepted", 0, IMSI), ("ra", "accepted", 0, IMSI), ("ra", "rejected", 1, None)]


def check_story(tshark, capture, *options):
    records = tshark.records(capture, *options)
    assert [(record["update_type"], record["outcome"], record["subscriber"], record["imsi"]) for record in records] == STORY
    assert records[0]["complete_frame"] and records[1]["rai"] == "001-01-1-2"
    assert [name for _, name, _ in tshark.verdicts(capture, *options, above="note")] == ["rejected"]


def test_an_attach_and_three_updates(tshark):
    check_story(tshark, osmocom.exchange(ciphered=False).capture)


def test_gea3_opens_with_the_right_key_only(tshark):
    ms = osmocom.exchange(ciphered=True)
    right, wrong = (["-o", f'uat:gmm_rau_keys:"{IMSI}","{key.hex()}"'] for key in (ms.key, bytes([ms.key[0] ^ 1]) + ms.key[1:]))
    check_story(tshark, ms.capture, *right)
    assert tshark.outcomes(ms.capture, *wrong) == ["ciphered", "ciphered", "rejected"]
    assert "wrong key" in tshark.report(ms.capture, "findings", *wrong)


@pytest.mark.parametrize("name", ["osmo-sgsn", "osmo-sgsn-gea3"])
def test_the_recordings(tshark, name):
    check_story(tshark, CAPTURES / f"{name}.pcap", "-o", f"gmm_rau.key_file:{tshark.stage(CAPTURES / 'osmo-sgsn-gea3.keys')}")
