"""Ciphered Gb."""
import hashlib
import hmac
import tempfile
from functools import partial
from pathlib import Path

import pytest
import samples
from builder import RA2, Capture, Core, Gb, Quintuplet, Triplet, gmm
from builder.gb import xid
from harness import CAPTURES, Tshark, command
from samples import TEST_KC, attached

KC128 = bytes(range(16, 32))
IMSI = "001010000000001"


def key(value, imsi=IMSI):
    return ["-o", f'uat:gmm_rau_keys:"{imsi}","{value.hex()}"']


def owing(ms):
    ms.accept(ptmsi=0xC0000102, npdu={5: 1})
    ms.complete()
    ms.capture.idle(100)
    return ms.capture


def names(tshark, capture, *options):
    return [name for _, name, _ in tshark.verdicts(capture, *options)]


def test_plain_text_with_the_e_bit_set(tshark):
    ms = attached()
    ms.cipher_bit = True
    ms.request()
    assert names(tshark, owing(ms)) == ["npdu_missing"]
    assert tshark.run(ms.capture).splitlines()[4].endswith("Routing Area Update Accept (RA updated)")


@pytest.mark.parametrize("value", [TEST_KC, KC128], ids=["GEA3", "GEA4"])
@pytest.mark.parametrize("imsi", [IMSI, ""])
def test_the_right_key(tshark, value, imsi):
    capture = samples.ciphered(value)
    options = key(bytes(8), imsi) + key(value, imsi)
    assert names(tshark, capture, *options) == ["npdu_missing"]
    for passes in ([], ["-2"]):
        assert tshark.run(capture, "-x", *options, *passes).count("Deciphered LLC") == 2
    shown = tshark.run(capture, "-V", *options, *(f"-zgmm_rau,{name}" for name in ("summary", "json", "csv", "findings")))
    assert value.hex() not in shown


@pytest.mark.parametrize("algorithm, options, reason", [
    (3, [], "no key"), (3, key(TEST_KC, "001010000000002"), "no key"), (3, key(bytes(8)), "wrong key"),
    (1, key(bytes(8)), "GEA1"), (2, [], "GEA2")])
def test_an_unreadable_answer_is_ciphered_and_says_why(tshark, algorithm, options, reason):
    ms = attached()
    ms.request()
    ms.down(gmm.authentication_request(algorithm))
    ms.key = TEST_KC
    (record,) = tshark.records(owing(ms), *options)
    assert (record["outcome"], [finding["name"] for finding in record["findings"]]) == ("ciphered", ["ciphered"])
    assert reason in record["findings"][0]["text"]


def test_what_follows_a_ciphered_accept_is_not_held_against_the_ms(tshark):
    ms = attached()
    ms.key = TEST_KC
    ms.request()
    ms.accept(signature=2, t3312=0x21)
    ms.capture.wait(120)
    ms.request(gmm.PERIODIC)
    assert names(tshark, ms.capture) == ["ciphered"]


def test_iov_ui_and_reset(tshark):
    ms = attached()
    ms.key = TEST_KC
    for iov_ui in (0x12345678, None):
        ms.request()
        ms.reset_llc(iov_ui)
        ms.accept(ptmsi=ms.ptmsi + 1)
        ms.complete()
        ms.move(gmm.RA3)
    assert [(record["outcome"], record["findings"]) for record in tshark.records(ms.capture, *key(TEST_KC))] == [
        ("accepted", [])] * 2


@pytest.mark.parametrize("sapi", [1, 3])
def test_an_xid_on_any_sapi_gives_the_iov_ui(tshark, sapi):
    ms = attached()
    ms.key, ms.iov_ui = TEST_KC, 0x12345678
    ms.request()
    frame = ms.down_frame(xid(reset=False, iov_ui=ms.iov_ui, sapi=sapi))
    assert names(tshark, owing(ms), *key(TEST_KC)) == ["npdu_missing"]
    assert names(tshark, ms.capture.without(frame), *key(TEST_KC)) == ["ciphered"]


@pytest.mark.parametrize("iov_ui", [0, 0x12345678], ids=["default", "kept"])
def test_iov_ui_after_a_new_attach(tshark, iov_ui):
    ms = attached()
    ms.key = TEST_KC
    ms.reset_llc(0x12345678)
    ms.up(gmm.detach_request(9))
    ms.iov_ui = iov_ui
    ms.attach().move(gmm.RA3).request()
    assert names(tshark, owing(ms), *key(TEST_KC)) == ["npdu_missing"]


def test_the_overflow_counter_follows_the_wraps(tshark):
    ms = Gb(Capture())
    ms.key, ms.sequences = TEST_KC, [500, 127 * 512]
    ms.request()
    for _ in range(4):
        ms.sequences[1] += 400
        ms.down(b"\x08\x21")
    ms.sequences[0] += 30
    assert "npdu_missing" in names(tshark, owing(ms), *key(TEST_KC))
    assert len(tshark.frames(ms.capture, "gmm_rau.deciphered", key(TEST_KC))) == 6


def test_deciphered_context_messages_count(tshark):
    ms = Gb(Capture())
    ms.key = TEST_KC
    ms.attach().activate(5, 2)
    ms.move(RA2).request(pdp=[5], signature=5)
    Core(ms).transfer_v2(signature=5)
    ms.accept()
    assert names(tshark, ms.capture, *key(TEST_KC)) == ["signature_mismatch", "npdu_missing_in_accept"]
    assert tshark.column(ms.capture, "gsm_a.dtap.msg_gmm_type", key(TEST_KC))[:3] == ["0x01", "0x02", "0x03"]


CK_IK = bytes(range(100, 132))


@pytest.mark.parametrize("security, in_use", [
    ({"kc": TEST_KC}, TEST_KC),
    ({"ck_ik": CK_IK[::-1][:31] + b"\1"}, None),
    ({"ck_ik": CK_IK}, hmac.digest(CK_IK, b"\x32", hashlib.sha256)[:16]),  # TS 33.102 B.5
], ids=["Kc", "Kc from CK and IK", "Kc128 from CK and IK"])
def test_keys_from_a_gn_transfer(tshark, security, in_use):
    ms = Gb(Capture()).move(RA2)
    ms.request()
    Core(ms).transfer(algorithm=3, **security)
    both = security.get("ck_ik")
    ms.key = in_use or bytes(both[i] ^ both[i + 8] ^ both[i + 16] ^ both[i + 24] for i in range(8))  # conversion c3
    assert names(tshark, owing(ms)) == ["npdu_missing"]


SPARE_KC = bytes.fromhex("5a" * 8)
TRIPLETS = [Triplet(kc=b"\1" * 8), Triplet(kc=SPARE_KC), Triplet(kc=b"\2" * 8)]
QUINTUPLETS = [Quintuplet(ck=b"\1" * 16, ik=b"\2" * 16), Quintuplet(ck=SPARE_KC + bytes(8)), Quintuplet(ck=b"\3" * 16)]
CK_IK_OF_TEST_KC = TEST_KC + bytes(24)  # by conversion c3
CONTEXTS = {
    "Gn, Kc and triplets": lambda core: core.transfer(algorithm=3, kc=TEST_KC, vectors=TRIPLETS),
    "Gn, Kc and quintuplets": lambda core: core.transfer(algorithm=3, kc=TEST_KC, vectors=QUINTUPLETS),
    "Gn, CK and quintuplets": lambda core: core.transfer(algorithm=3, ck_ik=CK_IK_OF_TEST_KC, vectors=QUINTUPLETS),
    "S16, Kc and quintuplets": lambda core: core.transfer_v2(algorithm=3, kc=TEST_KC, vectors=QUINTUPLETS),
    "S16, CK and quintuplets": lambda core: core.transfer_v2(algorithm=3, ck_ik=CK_IK_OF_TEST_KC, vectors=QUINTUPLETS),
}
FETCHES = {
    "Gr, triplets": lambda core: core.authentication_info(TRIPLETS),
    "Gr, version 2": lambda core: core.authentication_info(TRIPLETS, fallback=True),
    "Gr, quintuplets": lambda core: core.authentication_info(QUINTUPLETS),
    "S6d, triplets": lambda core: core.s6d_authentication_info(TRIPLETS),
    "S6d, quintuplets": lambda core: core.s6d_authentication_info(QUINTUPLETS),
    "GSUP, triplets": lambda core: core.gsup_auth_info(TRIPLETS),
    "GSUP, quintuplets": lambda core: core.gsup_auth_info(QUINTUPLETS),
}


def authenticate(ms, kc):
    ms.challenge(algorithm=3)
    ms.respond()
    ms.key = kc


def key_in_use(ms, context):
    ms.move(RA2).request()
    context(Core(ms))
    ms.key = TEST_KC


def spare_of_the_context(ms, context):
    key_in_use(ms, context)
    authenticate(ms, SPARE_KC)


def fetched_in_the_update(ms, fetch, kc=SPARE_KC):
    ms.move(RA2).request()
    fetch(Core(ms).transfer(algorithm=3, kc=TEST_KC))
    authenticate(ms, kc)


def fetched_in_the_attach(ms, fetch, **whose):
    ms.attach_request()
    fetch(Core(ms, **whose))
    ms.attach_accept()
    ms.up(gmm.ATTACH_COMPLETE)
    ms.move(RA2, after=600).request()
    authenticate(ms, SPARE_KC)


@pytest.mark.parametrize("story, sources, outcome", [
    (key_in_use, CONTEXTS, "accepted"),
    (spare_of_the_context, CONTEXTS, "accepted"),
    (fetched_in_the_update, FETCHES, "accepted"),
    (fetched_in_the_attach, FETCHES, "accepted"),
    (partial(fetched_in_the_update, kc=b"\7" * 8), FETCHES, "ciphered"),
    (partial(fetched_in_the_attach, imsi=IMSI), FETCHES, "ciphered"),
], ids=["in use", "spare", "from the HLR", "from the attach", "in no vector", "another subscriber's"])
def test_keys_among_vectors(tshark, story, sources, outcome):
    capture = Capture()
    Gb(capture).attach()
    for number, source in enumerate(sources.values(), 2):
        ms = Gb(capture, number)
        story(ms, source)
        ms.accept()
    assert dict(zip(sources, tshark.outcomes(capture), strict=True)) == dict.fromkeys(sources, outcome)


@pytest.mark.parametrize("text", [
    b"0123456789abcdef", b"001010000000001 0123456789ABCDEF\n", b'"001010000000001","01:23:45:67:89:ab:cd:ef"\n',
    b"\xef\xbb\xbfIMSI;Key\r\n\r\n001010000000001;0x0123456789abcdef;; # lab\r\n", b",01 23 45 67 89 ab cd ef\r",
    "001010000000001\t0123456789abcdef\r\n".encode("utf-16"), (CAPTURES / "ciphered-gea3.keys").read_bytes()])
def test_key_file_forms(tshark, text):
    assert tshark.outcomes(CAPTURES / "ciphered-gea3.pcap", "-o", f"gmm_rau.key_file:{tshark.stage(text)}") == ["accepted"]


@pytest.mark.parametrize("line, cause", [("001010000000001,fedcba987654321", "16 hex digits"),
                                         ("001010000000001,fedcba987654321g", "not a hex digit"),
                                         ("1.0101E+12,fedcba9876543210", "IMSI")])
def test_a_malformed_key_is_refused_and_the_others_are_used(tmp_path, line, cause):
    keys = tmp_path / "lab keys"
    keys.write_text(f"# lab\n{line}\n{TEST_KC.hex()}\n")
    result = command("check", "--keys", keys, CAPTURES / "ciphered-gea3.pcap")
    assert (result.returncode, "npdu_missing" in result.stdout) == (2, True)
    assert f"{keys}, line 2: " in result.stderr and cause in result.stderr and "fedcba" not in result.stderr


@pytest.mark.parametrize("content, cause", [(b"# nothing yet\n", "holds no key"), (b"01\0", "is not text"),
                                            (None, "No such file")])
def test_a_key_file_with_nothing_to_use(tmp_path, content, cause):
    if content:
        (tmp_path / "keys").write_bytes(content)
    result = command("--keys", tmp_path / "keys", "report", CAPTURES / "ciphered-gea3.pcap")
    assert result.returncode == 2 and cause in result.stderr


def test_the_key_table_refuses_a_malformed_key(tshark):
    result = tshark.call("-o", 'uat:gmm_rau_keys:"","0123"', "-r", tshark.stage(Capture()))
    assert result.returncode != 0 and b"16 hex digits" in result.stderr


def test_a_stored_key_table_opens():
    with tempfile.TemporaryDirectory() as home:
        Path(home, "gmm_rau_keys").write_text(f'# comment\n"{IMSI}","{TEST_KC.hex()}"\n')
        assert Tshark(Path(home)).outcomes(CAPTURES / "ciphered-gea3.pcap") == ["accepted"]
