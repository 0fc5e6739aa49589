"""The plugin finds GMM wherever Wireshark does, and leaves Wireshark's own output alone."""
import random
import re

import pytest
import samples
from builder import RA2, Bare, Capture, Gb, Handset, Iu, Iuh, Rrc, Sua, gmm
from builder.capture import EXPORTED_PDU, FRAME_RELAY, USER_0, ethernet, ipv4, pcap_header, pcap_record, udp
from builder.gb import llc, ns, uplink, with_fcs
from builder.iu import DATA, downlink_transfer
from harness import FRAME_RELAY_GB, USER_DLT

CARRIERS = {
    "Gb over IP": (lambda: Gb(Capture()), [], "gb"),
    "Gb over Frame Relay": (lambda: Gb(Capture(FRAME_RELAY)), [], "gb"),
    "Frame Relay by Wireshark's preference": (lambda: Gb(Capture(FRAME_RELAY)), FRAME_RELAY_GB, "gb"),
    "Gb on any port": (lambda: Gb(Capture(), port=23000), [], "gb"),
    "M3UA": (lambda: Iu(Capture()), [], "iu"),
    "SUA": (lambda: Sua(Capture()), [], "iu"),
    "Iuh": (lambda: Iuh(Capture()), [], "iu"),
    "UMTS RRC": (lambda: Rrc(Capture()), [], "iu"),
    "GSMTAP": (lambda: Handset(Capture()), [], None),
    "exported DTAP": (lambda: Bare(Capture(EXPORTED_PDU), dissector="gsm_a_dtap"), [], None),
    "exported by name": (lambda: Bare(Capture(EXPORTED_PDU)), [], None),
    "user DLT": (lambda: Bare(Capture(USER_0)), USER_DLT, None),
    "GMM in UDP": (lambda: Bare(Capture()), [], None),
    "Decode As": (lambda: Bare(Capture()), ["--disable-heuristic", "gmm_rau_udp", "-d", "udp.port==40100,gmm_rau"], None),
    "LLC in UDP": (lambda: Bare(Capture(), in_llc=True), [], "gb"),
}


def owing_a_list(ms):
    ms.attach().move(RA2).request()
    ms.accept(ptmsi=0xC0000102, npdu={5: 1})
    return ms.complete()


@pytest.mark.parametrize("carrier", CARRIERS)
def test_npdu_missing_on_every_carrier(tshark, carrier):
    make, options, access = CARRIERS[carrier]
    ms = make()
    complete = owing_a_list(ms)
    assert tshark.verdicts(ms.capture, *options, above="note") == [(complete, "npdu_missing", "error")]
    assert tshark.frames(ms.capture, "gmm_rau.expert.npdu_missing", options) == [complete]
    assert [kind for kind in tshark.column(ms.capture, "msg_type", options) if kind] == ["0x08", "0x09", "0x0a"]
    assert [(record["access"], record["imsi"]) for record in tshark.records(ms.capture, *options)] == [(access, ms.imsi)]


def test_lua_can_call_the_named_dissector(tshark):
    script = tshark.stage(b'''local wrapper = Proto("wrapper", "Wrapper")
        function wrapper.dissector(tvb, pinfo, tree)
            Dissector.get("gmm_rau"):call(tvb(1, 4):tvb(), pinfo, tree)
            Dissector.get("gmm_rau"):call(tvb(5):tvb(), pinfo, tree)
        end
        DissectorTable.get("udp.port"):add(7777, wrapper)''')
    capture = Capture()
    capture.udp(("192.0.2.1", 7777), ("192.0.2.2", 7777), b"\xff" + gmm.reject(11) + gmm.reject(12))
    for passes in ([], ["-2"]):
        assert tshark.column(capture, "cause", ["-X", f"lua_script:{script}", *passes]) == ["11,12"]


def test_several_subscribers_in_one_frame(tshark):
    capture = Capture()
    mobiles = [Iu(capture, number).move(RA2) for number in (1, 2)]
    for ms in mobiles:
        ms.request()
    answers = [mobiles[1].wrap(DATA, True, downlink_transfer(gmm.reject(13))),
               mobiles[0].wrap(DATA, True, downlink_transfer(gmm.accept()))]
    capture.sctp(mobiles[0].sgsn, mobiles[0].rnc, 2905, 3, *answers)
    for passes in ([], ["-2"]):
        assert tshark.fields(capture, "msg_type", "subscriber", options=passes)[-1] == ["0x0b,0x09", "1,0"]
    assert tshark.outcomes(capture) == ["accepted", "rejected"]


@pytest.mark.parametrize("switch, make", [("gmm_rau_udp", "GMM in UDP"), ("gmm_rau_llc_udp", "LLC in UDP"),
                                          ("gmm_rau_gb_udp", "Gb on any port")])
def test_each_heuristic_has_its_own_switch(tshark, switch, make):
    ms = CARRIERS[make][0]()
    owing_a_list(ms)
    others = [part for name in ("gmm_rau_udp", "gmm_rau_llc_udp", "gmm_rau_gb_udp") if name != switch
              for part in ("--disable-heuristic", name)]
    assert tshark.frames(ms.capture, "gmm_rau", ["--disable-heuristic", switch]) == []
    assert tshark.frames(ms.capture, "gmm_rau", others) == [1, 2, 3, 4, 5, 6]


def test_frame_relay_is_gb_only_on_a_circuit_that_proves_it(tshark):
    ms = Gb(Capture(FRAME_RELAY))
    ms.request()
    for address in b"\x04\x01", b"\x04\x11":
        ms.capture.add(address + b"\x0a")
    ms.capture.add(b"\x04\x21\x03\xcc" + ipv4("192.0.2.1", "192.0.2.2", 17, udp(9, 9, b"data")))
    assert [tshark.frames(ms.capture, "gprs-ns", passes) for passes in ([], ["-2"])] == [[1, 2]] * 2


def test_a_bare_complete_needs_its_conversation(tshark):
    ms = Bare(Capture())
    ms.complete()
    ms.request()
    ms.complete()
    assert [tshark.frames(ms.capture, "gmm_rau", passes) for passes in ([], ["-2"])] == [[2, 3]] * 2


def near_misses(rng):
    """Payloads that are one step from something that a heuristic claims, and are not it."""
    request, accept = gmm.request(signature=1), gmm.accept(signature=1, ptmsi=0xC0000001)
    frame = llc(request)
    header = len(ns(uplink(1, RA2, frame))) - len(frame)

    def flipped(octets, start=0):
        bit = rng.randrange(8 * start, 8 * len(octets))
        return (int.from_bytes(octets, "little") ^ 1 << bit).to_bytes(len(octets), "little")

    return [
        lambda: rng.randbytes(rng.randint(1, 80)),
        lambda: rng.randbytes(rng.randint(1, 8)),
        lambda: flipped(frame),
        lambda: frame[:rng.randrange(1, len(frame))],
        lambda: flipped(ns(uplink(1, RA2, frame)), header + 3),
        lambda: ns(uplink(1, RA2, llc(request, cipher_bit=True)[:-1])) + rng.randbytes(rng.randint(1, 9)),
        lambda: ns(b"\x01" + rng.randbytes(rng.randint(0, 60))),
        lambda: with_fcs(bytes([rng.choice([0x80, 0x20, 0x10]) | 1]) + frame[1:-3]),
        lambda: request[:rng.randint(1, 14)],
        lambda: rng.choice([request, accept]) + b"\x7f\xff" + rng.randbytes(rng.randint(0, 9)),
        lambda: bytes([rng.randrange(9, 256)]) + rng.choice([request, accept])[1:],
        lambda: bytes([8, rng.randint(8, 11)]) + rng.randbytes(rng.randint(40, 80)),
        lambda: b"\x08\x0a",
    ]


def test_heuristics_claim_none_of_a_million_payloads(tshark):
    rng = random.Random(24008)
    makers = near_misses(rng)
    head = ethernet(ipv4("192.0.2.1", "192.0.2.2", 17, b""))

    def frame(payload):
        return pcap_record(0, head[:16] + (28 + len(payload)).to_bytes(2, "big") + head[18:] + udp(40001, 40002, payload))

    # The last frame shows that the count can be other than zero.
    payloads = [makers[number % len(makers)]() for number in range(1_000_000)] + [gmm.request()]
    capture = pcap_header(1) + b"".join(map(frame, payloads))
    only_ours = [part for name in re.findall(r"^udp\t(\S+)\tT", tshark.run(None, "-G", "heuristic-decodes"), re.M)
                 if name != "gmm_rau" for part in ("--disable-protocol", name)]
    assert tshark.frames(capture, 'frame.protocols != "eth:ethertype:ip:udp:data"', only_ours) == [1_000_001]


def builtin_fields(runner, capture, *options):
    return re.findall(r'<field name="(?:gsm_a|e212|3gpp|rrc)\..*', runner.run(capture, "-T", "pdml", *options))


@pytest.mark.parametrize("passes", [[], ["-2"]])
@pytest.mark.parametrize("carrier", ["Gb over IP", "M3UA", "Iuh", "UMTS RRC", "GSMTAP", "exported DTAP"])
def test_builtin_fields_stay_the_same(tshark, stock, carrier, passes):
    ms = CARRIERS[carrier][0]()
    ms.attach().move(RA2).request()
    ms.accept(npdu={5: 1, 6: 2}, extra="a8")
    ms.complete(extra="27020000")
    assert builtin_fields(tshark, ms.capture, *passes) == builtin_fields(stock, ms.capture, *passes) != []


def test_every_way_of_asking_gives_the_same(tshark):
    capture = samples.npdu_missing()
    names = ["msg_type", "procedure", "old_rai", ".npdu.number", "time", "attempt_counter"]
    expected = [["0x08", "0", "001-01-1-1", "", "", "0"], ["0x09", "0", "", "18,52", "0.050000000", ""],
                ["0x0a", "0", "", "", "", ""]]
    for passes in ([], ["-2"]):
        assert tshark.fields(capture, *names, options=[*passes, "-Y", "gmm_rau.msg_type"]) == expected
        assert tshark.frames(capture, "_ws.expert.severity == error", passes) == [6]
        columns = tshark.run(capture, *passes, "-o", 'gui.column.format:"n","%Cus:gmm_rau.npdu.number"')
        assert columns.split() == ["18,52"]
        assert tshark.run(capture, *passes).splitlines()[-1].endswith("Complete [npdu_missing]")
        assert "one was due" in tshark.run(capture, *passes, "-V")
        assert "one was due" in tshark.run(capture, *passes, "-q", "-z", "expert,error")


def test_a_read_filter_leaves_no_trace_of_dropped_frames(tshark):
    rows = tshark.fields(samples.npdu_missing(), "frame.number", "msg_type", options=["-2", "-R", "gmm_rau.msg_type"])
    assert rows == [["1", "0x08"], ["2", "0x09"], ["3", "0x0a"]]
