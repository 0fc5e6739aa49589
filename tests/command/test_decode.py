"""gmm-rau decode."""
import re
import subprocess

import pytest
from builder import RA2, gb, gmm, iu
from harness import CAPTURES, command
from samples import TEST_KC

OWING = gmm.accept(ptmsi=0xC0000102, npdu={5: 1})


@pytest.mark.parametrize("text", [b"080b0b00", b"08 0B 0B 00\r\n", b"\xef\xbb\xbf\n08:0b:0b:00\n\n", b"0x08, 0x0b, 0xB, 0x0,",
                                  b"0X080B0B00", "08 0b 0b 00\r\n".encode("utf-16"), "08\u00a00b\t0b00".encode()])
def test_decode_takes_hex_as_pasted(text):
    result = command("decode", input=text)
    assert (result.returncode, result.stderr) == (0, "")
    assert "GMM cause: #11 PLMN not allowed" in result.stdout


def test_decode_judges_across_arguments():
    result = command("decode", "0809004900f110000102" "26025120", "08 0a")
    assert result.returncode == 1 and "argument 2: error: npdu_missing" in result.stdout
    assert "#11" in command("decode", "08", "0b", "0b", "00").stdout


def test_decode_names_the_line_and_the_cause():
    result = command("decode", input=b"080a\n\n080g\n080\n0508\n0848\n")
    assert result.returncode == 2 and "Complete" in result.stdout
    assert [line[9:34] for line in result.stderr.splitlines()] == [
        "line 3: 'g' is not a hex ", "line 4: '080' has an odd ", "line 5: not a GMM message", "line 6: 48 is not a GMM m"]
    assert command("decode", input=b"\n").returncode == 2


def verdicts(result):
    return re.findall(r"^(.*): (?:error|warning): (\w+)", result.stdout, re.M)


def test_a_wrapped_message_is_judged_whole():
    result = command("decode", input=f"{OWING[:10].hex()}\n{OWING[10:].hex()}\n080a\n".encode())
    assert (result.returncode, result.stderr, verdicts(result)) == (1, "", [("line 3", "npdu_missing")])
    assert f"lines 1-2 (frame 1): {OWING.hex()}" in result.stdout
    result = command("decode", input=f"{OWING[:6].hex()}\n{OWING[6:].hex()}\n080a\n26025010\n".encode())
    assert (result.returncode, result.stderr, verdicts(result)) == (0, "", [])


@pytest.mark.parametrize("arguments", ["0809 0049 00f1 1000 0102 1805 f4c0 0001 02", "RX: len=4 08 0b 0b 00", "[08 0b 0b 00]",
                                       "{0x08, 0x0b, 0x0b, 0x00};"])
def test_a_message_pasted_without_quotes(arguments):
    result = command("decode", *arguments.split())
    assert (result.returncode, result.stderr, result.stdout.count("(frame ")) == (0, "", 1)


def test_a_log_that_cut_its_line():
    result = command("decode", f"len={len(OWING)} {OWING[:8].hex()}")
    assert result.returncode == 1 and f"a length of {len(OWING)} and has 8 octets" in result.stderr


def test_files_by_name(tmp_path):
    (tmp_path / "the accept\x9b").write_text(f"# from the lab\n{OWING.hex()}\n")
    (tmp_path / "complete.bin").write_bytes(b"\x08\x0a")
    (tmp_path / "empty").touch()
    result = command("decode", "the accept\x9b", "complete.bin", cwd=tmp_path)
    assert verdicts(result) == [("complete.bin, octets 1-2", "npdu_missing")]
    assert result.stdout.startswith("the accept\ufffd, line 2 (frame 1)")
    result = command("decode", "absent.txt", "empty", ".", CAPTURES / "npdu-missing.pcap", "-", cwd=tmp_path, input=b"080a")
    assert result.returncode == 2 and "Complete" in result.stdout
    assert [line.split(": ")[2][:16] for line in result.stderr.splitlines()] == [
        "No such file or ", "holds no message", "Is a directory", "a capture or an "]


def test_llc_frames_are_judged_beside_bare_messages():
    result = command("decode", gb.llc(OWING, downlink=True).hex(), "080a")
    assert (result.returncode, result.stderr, verdicts(result)) == (1, "", [("argument 2", "npdu_missing")])


def test_a_ciphered_frame_is_named_or_opened():
    frame = gb.cipher(gb.llc(OWING, True, 0, True), TEST_KC, 0, 0x12345678, 1)
    lines = [gb.llc(gmm.request()), gb.xid(iov_ui=0x12345678), frame[:12], frame[12:], gmm.complete()]
    text = "\n".join(part.hex() for part in lines).encode()
    result = command("decode", input=text)
    assert result.returncode == 2 and result.stderr.startswith("gmm-rau: lines 3-4: a ciphered LLC frame")
    result = command("decode", "--keys", CAPTURES / "ciphered-gea3.keys", input=text)
    assert (result.returncode, result.stderr, verdicts(result)) == (1, "", [("line 5", "npdu_missing")])


def test_whole_packets_as_wireshark_prints_them(tshark):
    keys = CAPTURES / "ciphered-gea3.keys"
    capture = CAPTURES / "ciphered-gea3.pcap"
    k12 = subprocess.run(["editcap", "-F", "k12text", capture, "-"], capture_output=True, text=True, check=True).stdout
    for text in (k12, tshark.run(capture, "-Px", "-o", f"gmm_rau.key_file:{tshark.stage(keys)}"),
                 tshark.run(capture, "-Vx", "--hexdump", "delimit")):
        result = command("decode", "--keys", keys, input=text.encode())
        assert (result.returncode, result.stderr, result.stdout.count("(frame ")) == (1, "", 8)
    assert "a ciphered LLC frame" in command("decode", input=k12.encode()).stderr


def test_a_packet_with_no_gmm():
    result = command("decode", "4500001d00000000401100000a0000010a000002000900090009000000")
    assert result.returncode == 2 and "finds no GMM" in result.stderr


def test_ranap_is_judged_as_iu():
    result = command("decode", iu.initial_ue_message(RA2, gmm.request()).hex(), iu.downlink_transfer(OWING).hex(), "080a")
    assert (result.stderr, verdicts(result)) == ("", [("argument 1", "ptmsi_missing"), ("argument 3", "npdu_missing")])
    assert "a RANAP PDU, in which Wireshark finds no GMM" in command("decode", iu.security_mode_complete().hex()).stderr


def test_messages_behind_a_loggers_headers():
    request, header = gmm.request(), "7e 21 00 90 3c 55"
    text = (f"Modem log\nDirection = uplink\n  Head: {header}\n  Body: 01 {len(request):02x} 00 {request.hex(' ')}\n\n"
            f"Direction = downlink\n{header} {OWING[:9].hex(' ')}\n{OWING[9:].hex(' ')}\n\n{header} 08 0a\n")
    result = command("decode", input=text.encode())
    assert (result.returncode, verdicts(result)) == (1, [("line 10", "npdu_missing")])
    assert re.findall(r"(lines? [-\d]+): skipped a header of (\d+) octets", result.stderr) == [
        ("lines 3-4", "9"), ("lines 7-8", "6"), ("line 10", "6")]
    assert command("decode", f"{header} {OWING[:-1].hex(' ')}").returncode == 2


def test_a_ciphered_frame_in_bssgp_is_named():
    frame = gb.cipher(gb.llc(OWING, True, 0, True), TEST_KC, 0, 0x12345678, 1)
    assert "a ciphered LLC frame" in command("decode", gb.downlink(1, frame).hex()).stderr
