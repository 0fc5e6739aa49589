"""The ways in which people write a message down. These call the command's own modules, to spare a tshark for each."""
import random
import shutil
import subprocess
import sys
import textwrap

import pytest
from builder import gb, gmm
from harness import BUILD, PLUGIN

sys.path.insert(0, str(BUILD / "gmm-rau"))
from gmm_rau_command import system  # noqa: E402
from gmm_rau_command.decode import pasted, wrapping  # noqa: E402
from gmm_rau_command.decode.framing import Framings  # noqa: E402
from gmm_rau_command.wireshark.tshark import Tshark  # noqa: E402

ACCEPT = gmm.accept(signature=0x080A08, ptmsi=0xC0080B0A, npdu={5: 1}, ready=0x16, t3302=0x2C, pdp=[5])
REQUEST = gmm.request(signature=1, early="270a00", ptmsi=0xC0000102, pdp=[5], extra=gmm.UE_CAPABILITY)
COMPLETE, REJECT = gmm.complete(), gmm.reject(11)
# Their columns of text hold hex, comment signs, quotes and blanks, and one has rows that repeat.
AWKWARD = [gmm.complete(extra=gmm.tlv(0x27, text)) for text in (
    b"twelve octet12 34 ab", b"twelve octet12", b"twelve octetcafe", b'/* # "a\\ // */ |} 08 0a\'', b"twelve octet    ",
    bytes(70))]
SPACED = ACCEPT.hex(" ")


def read(text):
    """The octets of each piece, or its fault."""
    pieces = pasted.from_data(text if isinstance(text, bytes) else text.encode(), "")
    return [reading.pdu.fault or reading.pdu.octets for reading in map(wrapping.read_alone, pieces)]


def output_of(tool, octets, *arguments):
    if not shutil.which(tool.split()[0]):
        pytest.skip(f"{tool} is not installed")
    return subprocess.run([*tool.split(), *arguments], input=octets, capture_output=True, check=True).stdout.decode()


@pytest.mark.parametrize("tool", ["hexdump -C", "hexdump -Cv", "xxd", "xxd -g1", "xxd -g4", "xxd -u -c8", "xxd -a", "xxd -c32",
                                  "xxd -i -n pdu", "od -Ax -tx1z", "od -tx1", "od -Ad -tx1", "od -Ax -tx1"])
def test_the_dumps_of_common_tools(tool):
    messages = [ACCEPT, COMPLETE, *AWKWARD]
    text = "".join(output_of(tool, message) for message in messages)
    assert read(text) == read(text.replace("\n", "\r\n")) == read(textwrap.indent(text, "    ")) == messages


def rows(message):
    return [(start, message[start:start + 16]) for start in range(0, len(message), 16)]


def as_text(octets):
    return "".join(chr(octet) if 32 <= octet < 127 else "." for octet in octets)


def copied_dump(message, start=0):
    return "".join(f"{start + offset:04x}   {row.hex(' '):47}   {as_text(row)}\n" for offset, row in rows(message))


def exported_array(message):
    lines = [", ".join(f"0x{octet:02x}" for octet in row) + f", /* {as_text(row)} */\n"
             for row in (message[start:start + 8] for start in range(0, len(message), 8))]
    return (f"/* Frame ({len(message)} bytes) */\nstatic const unsigned char pkt8[{len(message)}] = {{\n{''.join(lines)}}};\n\n"
            "/* Deciphered LLC (2 bytes) */\nstatic const unsigned char pkt8_1[2] = {\n0x08, 0x0a  /* .. */\n};\n\n")


def c_string(message):
    named = {34: '\\"', 92: "\\\\", **{7 + index: "\\" + letter for index, letter in enumerate("abtnvfr")}}
    return '"' + "".join(named.get(octet) or (chr(octet) if 32 <= octet < 127 else f"\\{octet:03o}") for octet in message) + '"'


def escapes(octets):
    return "".join(f"\\x{octet:02x}" for octet in octets)


FORMS = {
    "Wireshark's dump": copied_dump,
    "its later rows": lambda message: copied_dump(message, 0x40) + "\n" + copied_dump(b""),
    "its dump without text": lambda message: "".join(f"{offset:04x}   {row.hex(' ')}\n" for offset, row in rows(message)),
    "its dump in a mail": lambda message: "".join(f"> {' '.join(row.split())}\n\n" for row in copied_dump(message).splitlines()),
    "its dump in a log": lambda message: textwrap.indent(copied_dump(message), "Mar  8 08:10:22 sgsn[18]: "),
    "its exported array": exported_array,
    "its copied array": lambda message: f"unsigned char bytes[] = {{{', '.join(map(hex, message))}}};",
    "its Go literal": lambda message: f"[]byte{{{', '.join(map(hex, message))}}}",
    "its escaped string": lambda message: " \\\n".join(f'"{escapes(row)}"' for _, row in rows(message)),
    "its C string": c_string,
    "Python's bytes": repr,
    "bare escapes": escapes,
    "dashes": lambda message: message.hex("-").upper(),
    "a list": lambda message: str([*map(hex, message)]).replace("'", ""),
    "a bracket over lines": lambda message: "[\n" + textwrap.fill(message.hex(" "), 12) + "\n]",
    "a bracket for each": lambda message: "".join(f"[{octet:02x}]" for octet in message),
    "ASN.1": lambda message: f"nas-PDU '{message.hex().upper()}'H",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    for message in [ACCEPT, REQUEST, COMPLETE, *AWKWARD]:
        assert read(FORMS[form](message)) == [message]
    assert read(FORMS[form](COMPLETE) + "\n" + FORMS[form](REJECT)) == [COMPLETE, REJECT]


@pytest.mark.parametrize("line", [
    "<{}>", "({})", '"{}",', "{} # the Accept", "{} #11 is not 08 0b", "{} // 08 0a", "/* 08 0a\n */ {}", "{} ; the Accept",
    "{} (RAU Accept)", "{} (36 bytes)", "Accept:\n{}", "```text\n{}\n```", "-----\n{}\n-----", "# 08 0a\n{}", "RX: {}", "DL {}",
    "08:10:22 {}", "18:05:33.120 {}", "2024-08-10 08:09:01,123 {}", "2024-08-10T08:09:01+02:00 {}", "2024-08-10 {}",
    "[  808.0801] gmm: len=36 {}", "len 18 {}", "GMM 36 bytes: {}", "frame #18: {}", "18: {}", "18\t{}", "7\t0.050000\t{}",
    "08-10 08:09:01.123  1808  2805 D RILJ    : {}", "Dec 08 08:09:01 bsc osmo-sgsn[808]: <0002> gprs_gmm.c:1810 data={}",
    "\x1b[1;33mDMM\x1b[0;m tlli=0x0a41c0de IMSI(080910000000001) {}", "MAC-A: {}", '{{"time": 18, "pdu": "{}"}}',
    "08:10:21 the SGSN has started\n08:10:22 {}", "1700000000 {}", "E1: {}", "ts0 {}"])
def test_words_around_the_hex(line):
    for digits in (SPACED, ACCEPT.hex(), ACCEPT.hex(":")):
        assert read(line.format(digits)) == [ACCEPT]


@pytest.mark.parametrize("text, cause", [
    ("RX: 08 09 0g 08 0a", "'g' is not a hex digit"), ("RX: 08 0b 0b 0O", "'O' is not"), ("08 0b zz 00 01", "'z' is not"),
    ("05 0g 08 0a", "'g' is not"), ("O8 0b 0b 00", "'O' is not"), ("RX: 08 0b 0b 0", "odd number"),
    ("08 09 00 49 ...", "left out"),
    ("08 09 00 49 [...] 01 02", "in two"), ("UL 08 0a DL 08 0b 0b 00", "both"), ("MM: 05 08 0a", "starts with 05"),
    ("{0x08, 0x0b, 11, 00}", "decimal"), ("hello", "'h' is not"), ("08:10:22 RX 08 0b 0g 00", "'g' is not"),
    (copied_dump(ACCEPT).replace("0010", "0020"), "missing"), (copied_dump(ACCEPT).replace(" f4", " g4"), "'g' is not"),
    (gb.llc(ACCEPT)[:-3].hex(), "FCS does not hold"), (gb.llc(b"\x65\0\0", sapi=3).hex(), "SAPI 3")])
def test_what_cannot_be_read_has_its_cause_named(text, cause):
    (fault,) = read(text)
    assert cause in fault


def test_swapped_octets_are_refused():
    assert "hexdump -C" in read(output_of("hexdump", ACCEPT))[0] == read(output_of("od -x", ACCEPT))[0]


def test_an_octet_changed_by_hand_need_not_agree_with_the_text():
    for dump in (copied_dump(ACCEPT), output_of("hexdump -C", ACCEPT)):
        assert read(dump.replace(" 49", " 21")) == [ACCEPT.replace(b"\x49", b"\x21")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    assert read(f"# r\u00e9ponse\r\n{SPACED}\r\n".replace(" ", "\u00a0").encode(encoding)) == [ACCEPT]


def test_raw_octets_and_headers_before_llc():
    frame = gb.llc(ACCEPT, downlink=True)
    assert read(ACCEPT) + read(frame) == [ACCEPT, frame]
    assert read(gb.ns(gb.downlink(1, frame)).hex()) == [frame]


@pytest.fixture(scope="module")
def unwrap():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GMM_RAU_PLUGIN", str(BUILD / PLUGIN))
        with system.until_the_end:
            system.until_the_end.callback(system.guardian.cache_clear)
            tshark = Tshark(["gmm_rau.duplicate_window:0"], None)

            def run(lines):
                readings, remarks = wrapping.unwrap(pasted.from_text("\n".join(lines)), Framings(tshark))
                return [reading.pdu.fault or reading.pdu.octets for reading in readings], remarks
            yield run


def fold(text, width):
    return [text[start:start + width] for start in range(0, len(text), width)]


OTHERS = [gmm.attach_request(gmm.imsi("001010000000001")), gmm.authentication_request(autn=gmm.AUTN), gmm.activate_request(5),
          gb.llc(ACCEPT, downlink=True), gmm.complete({5: 1}), gmm.reject(22, t3302=0x2C, t3346=0x21)]


@pytest.mark.parametrize("separator, widths", [("", [2, 8, 15, 16, 20, 32, 33, 60]), (" ", [12, 24, 40, 48, 76, 80])])
def test_wrapped_at_any_width(unwrap, separator, widths):
    messages = [REQUEST, ACCEPT, COMPLETE, *OTHERS]
    texts = [message.hex(" ").replace(" ", separator) for message in messages]
    assert unwrap([line for width in widths for text in texts for line in fold(text, width)])[0] == messages * len(widths)


def test_broken_at_any_octet(unwrap):
    faulty = [ACCEPT + gmm.pdp_status([5]), gmm.complete(extra="26025f21"), ACCEPT + gmm.tlv(0x71, "0102") + b"\x38\x01\x49"]
    cases = [(message, cut) for message in [REQUEST, ACCEPT, *OTHERS, *faulty] for cut in range(2, len(message))]
    lines = [line for message, cut in cases for line in (f"08:10:22 RX {message[:cut].hex(' ')}", message[cut:].hex(" "))]
    assert unwrap(lines)[0] == [message for message, _ in cases]


def test_a_log_that_wraps_repeats_its_prefix(unwrap):
    lines = [*(f"08:10:22 RX: {row.hex(' ')}" for _, row in rows(ACCEPT)), "08:10:23 cell 90", "08:10:24 TX: 08 0a"]
    assert unwrap(lines) == ([ACCEPT, COMPLETE], [])


def test_messages_on_lines_of_their_own_stay_apart(unwrap):
    chance = random.Random(1)
    whole = [REQUEST, ACCEPT, COMPLETE, REJECT, b"\x18\x0a", *OTHERS[:3]]
    messages = [part for message in whole for cut in range(2, len(message) + 1)
                for part in (message[:cut], chance.choice(whole[:4]))]
    assert unwrap([message.hex() for message in messages + whole])[0] == messages + whole


def test_a_foreign_line_is_not_swallowed(unwrap):
    found, _ = unwrap([SPACED, "05 08 70 00 f1 10 00 01 33", gb.llc(COMPLETE).hex(), "26 02 51 20", "08 0a", "41 01 aa"])
    assert [isinstance(item, bytes) for item in found] == [True, False] * 3


@pytest.mark.parametrize("lines, count, remark", [
    (["0809004900f11000", "080a"], 2, "lines 1-2: read as separate messages"),
    (["0809004900f11000", "080a 1805f4c0000102"], 1, "line 2 could start another"),
    (["0809004900f11000", "", "080a 1805f4c0000102"], 2, None),
    (["0809004900f110000102", "1805f4c0"], 1, "not whole even so"),
    (["0809004900f11000", "01 0g"], 2, "line 1: the message may only seem cut short"),
    (["0809004900f110000102", "710100"], 2, "line 1: judged without line 2"),
    (["0809004900f11000", "", "0102"], 1, None),
    (["0809004900f110000102", "1805f4c0000102"], 1, None)])
def test_another_reading_is_named(unwrap, lines, count, remark):
    found, remarks = unwrap(lines)
    assert (len(found), [remark in text for text in remarks]) == (count, [True] if remark else [])
