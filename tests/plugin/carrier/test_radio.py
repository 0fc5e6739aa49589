"""LLC out of RLC/MAC blocks, and the radio beside Gb."""
import random

import pytest
import samples
from builder import RA2, Capture, gmm
from builder.gb import llc
from builder.radio import SCHEMES, Air, egprs_block, radio_blocks, segment
from harness import CAPTURES, command, json_lines
from simulator import SETTINGS, simulate
from simulator.air import on_air, on_gb
from stories import blamed


def status(number, length=3):
    """A GMM STATUS with that cause, in an LLC frame that is six octets longer than `length`."""
    return llc(bytes([8, 0x20, number]).ljust(length, b"\0"), True, number)


def causes(tshark, capture):
    """Of each GMM STATUS that Wireshark's own dissector is given."""
    return [int(cause) for row in tshark.column(capture, "gsm_a.gm.gmm.cause", ["-E", "occurrence=a"])
            for cause in row.split(",") if cause]


def in_every_scheme():
    capture = Capture()
    for number, scheme in enumerate(SCHEMES, 1):
        Air(capture, number, scheme).attach().move(RA2).update()
    return capture


def test_an_update_in_each_scheme(tshark):
    records = tshark.records(in_every_scheme())
    assert [(record["outcome"], record["imsi"], record["findings"]) for record in records] == [
        ("accepted", f"00101{number:010}", []) for number in range(1, len(SCHEMES) + 1)]


def test_stock_wireshark_reads_the_blocks_as_they_are_built(stock):
    capture = in_every_scheme()
    ms = Air(capture, 21, timeslots=(5,))
    frame = ms.assign_on_ccch()
    assert stock.frames(capture, "_ws.malformed || gsm_a.dtap.msg_gmm_type") == []
    assignment = f"gsm_a.rr.tlli == {ms.tlli} && gsm_a.rr.tfi_assignment == 21 && gsm_a.rr.timeslot == 5"
    assert stock.frames(capture, assignment) == [frame]
    named = {tuple(row) for row in stock.fields(capture, "gsmtap.uplink", "gsm_rlcmac.ul.tfi", "gsm_rlcmac.dl.tfi",
                                                options=["-Y", "gsm_rlcmac.bsn == 0"])}
    assert named == {row for tfi in map(str, range(1, len(SCHEMES) + 1)) for row in (("1", tfi, ""), ("0", "", tfi))}


@pytest.mark.parametrize("down", [False, True])
def test_frames_of_every_length_share_their_blocks(tshark, down):
    """In CS-1 and MCS-1 the sequence number wraps too."""
    capture, lengths = Capture(), range(3, 120)
    for number, scheme in enumerate(SCHEMES, 1):
        rounds = 7 if scheme == "MCS-1" else 1
        Air(capture, number, scheme).flow([status(length, length) for length in lengths] * rounds, down)
    assert causes(tshark, capture) == [*lengths] * (len(SCHEMES) + 6)


@pytest.mark.parametrize("scheme", ["CS-1", "MCS-2"])
def test_repeated_blocks_in_any_order_give_each_frame_once(tshark, scheme):
    ms, chance = Air(Capture(), scheme=scheme, timeslots=(2, 3, 4)), random.Random(1)
    blocks = ms.blocks_of([status(number, chance.randrange(3, 50)) for number in range(1, 21)], True) * 3
    chance.shuffle(blocks)
    ms.assign(True)
    ms.transmit(blocks, True)
    assert sorted(causes(tshark, ms.capture)) == list(range(1, 21))


@pytest.mark.parametrize("missing, due", [(0, [2, 3]), (2, [3]), (3, [1, 3]), (6, [1, 2])])
def test_a_frame_that_lacks_a_block_is_left_out(tshark, missing, due):
    ms = Air(Capture())
    blocks = ms.blocks_of([status(number, 40) for number in (1, 2, 3)], True)
    ms.assign(True)
    ms.transmit(blocks[:missing] + blocks[missing + 1:], True)
    assert causes(tshark, ms.capture) == due


@pytest.mark.parametrize("down", [False, True])
def test_a_block_that_is_sent_again_in_a_lower_scheme(tshark, down):
    capture = Capture()
    pairs = [("MCS-4", "MCS-1"), ("MCS-5", "MCS-2"), ("MCS-9", "MCS-3"), ("MCS-8", "MCS-3"), ("MCS-8", "MCS-6")]
    for number, (scheme, lower) in enumerate(pairs, 1):
        ms, half, padded = Air(capture, number, scheme), SCHEMES[lower][0], scheme == "MCS-8"
        first, *rest = segment([status(number, 150)], scheme)
        again = [egprs_block([first], lower, ms.tfi, down, padded=True)] if lower == "MCS-6" else [
            egprs_block([first._replace(octets=first.octets[-half:])], lower, ms.tfi, down, split=3),
            egprs_block([first._replace(octets=first.octets[:-half])], lower, ms.tfi, down, split=2, padded=padded)]
        ms.assign(down)
        ms.transmit([*radio_blocks(rest, scheme, ms.tfi, down), *again, *again], down)
    assert causes(tshark, capture) == [1, 2, 3, 4, 5]


def test_handsets_share_timeslots_and_use_a_tfi_again(tshark):
    """Eight at a time send their blocks in turn. Those on other timeslots have the same TFI."""
    capture = Capture()
    for first in range(1, 97, 8):
        group = [Air(capture, number, timeslots=(number % 2, 2 + number % 2)).move(RA2, 1) for number in range(first, first + 8)]
        flows = []
        for ms in group:
            ms.tfi, start = ms.number % 8 // 2, len(capture.frames)
            ms.request()
            flows.append(capture.frames[start:])
            del capture.frames[start:]
        for turn in zip(*flows):
            for _, frame in turn:
                capture.add(frame)
        for ms in group:
            ms.reject(11) if ms.number % 3 == 0 else ms.accept()
    records = tshark.records(capture)
    assert [record["outcome"] for record in records] == ["accepted", "accepted", "rejected"] * 32
    assert len({record["subscriber"] for record in records}) == 96


def test_each_way_of_naming_a_flows_ms(tshark):
    ms = Air(Capture())
    ms.transmit(radio_blocks(segment([status(1, 40)], "CS-1", ms.tlli), "CS-1", ms.tfi, False), False)
    ms.assign(True, by_uplink_tfi=True)
    ms.transmit(ms.blocks_of([status(2)], True), True)
    ms.tfi = 9
    ms.assign_on_ccch()
    ms.transmit(ms.blocks_of([status(3)], True), True)
    assert causes(tshark, ms.capture) == [1, 2, 3]
    assert set(tshark.column(ms.capture, "subscriber", ["-Y", "gsm_a.gm.gmm.cause"])) == {"0"}


def test_a_flow_without_its_assignment_is_nobodys(tshark):
    ms = Air(Capture())
    ms.flow([status(1)], True)
    ms.transmit(ms.blocks_of([status(2)], True), True)
    assert causes(tshark, ms.capture) == [1]
    assert "blocks whose MS is not known (1 with data)" in tshark.report(ms.capture, "summary")


@pytest.mark.parametrize("passes", [[], ["-2"]])
def test_the_message_shows_on_its_last_block(tshark, passes):
    ms = Air(Capture()).move(RA2)
    last = ms.request()
    rows = tshark.fields(ms.capture, "frame.number", "block_in", "llcgprs.sapib", "msg_type",
                         options=[*passes, "-Y", "gmm_rau.blocks"])
    assert rows == [[str(last), ",".join(map(str, range(2, last + 1))), "1", "0x08"]] and last > 2


def test_a_ciphered_answer_opens_with_its_key(tshark):
    ms = Air(Capture()).attach().move(RA2)
    ms.request()
    ms.key = samples.TEST_KC
    ms.accept()
    assert tshark.outcomes(ms.capture) == ["ciphered"]
    assert tshark.outcomes(ms.capture, "-o", f'uat:gmm_rau_keys:"","{samples.TEST_KC.hex()}"') == ["accepted"]


def test_an_extract_has_the_blocks_and_their_assignments(tmp_path):
    sample = CAPTURES / "radio-blocks.pcap"
    assert command("extract", "--failed", "-w", tmp_path / "part", sample).returncode == 0
    whole, part = (json_lines(command("report", "--json", "--failed", path).stdout) for path in (sample, tmp_path / "part"))
    assert [(each["outcome"], each["cause"]) for each in part] == [(each["outcome"], each["cause"]) for each in whole] != []


@pytest.mark.parametrize("area, warnings", [(gmm.RA1, set()), (RA2, {("update_type_wrong", "ms")})])
def test_the_accept_shows_a_periodic_update_in_a_new_area(tshark, area, warnings):
    ms = Air(Capture()).attach().move(area, 3300)
    ms.request(gmm.PERIODIC)
    ms.accept()
    assert tshark.blame(ms.capture) == warnings


def test_an_offload_is_no_new_area(tshark):
    ms = Air(Capture()).attach().move(gmm.RA1, 3300)
    ms.request(gmm.PERIODIC)
    ms.accept(rai=RA2, ptmsi=0xC0000777, t3312=0x02)
    ms.complete()
    ms.capture.wait(4)
    ms.request(gmm.PERIODIC)
    ms.accept()
    assert tshark.blame(ms.capture) == set()


def test_beside_gb_an_update_is_one_procedure_with_its_cell(tshark):
    ms = Air(Capture(), on_gb=True).move(RA2)
    request = ms.request()
    ms.accept(ptmsi=0xC0000777)
    ms.complete()
    [record] = tshark.records(ms.capture)
    assert (record["outcome"], record["request_frame"], record["requests"], record["cell_rai"], record["sgsn"]) == (
        "accepted", request, 1, "001-01-1-2", "192.0.2.2")
    assert tshark.blame(ms.capture) == set()


@pytest.mark.parametrize("fate, due", [("withheld", ("ran", "shown")), ("sent", ("radio", "shown")),
                                       ("acknowledged", ("radio", "inferred"))])
def test_beside_gb_the_blocks_show_where_an_accept_is_lost(tshark, fate, due):
    ms = Air(Capture(), on_gb=True).attach().move(RA2)
    ms.fate = fate
    ms.request()
    for _ in range(4):
        ms.accept(heard=False)
        ms.repeat()
    ms.accept(heard=False)
    ms.capture.wait(30)
    ms.request()
    assert blamed(tshark.records(ms.capture)[0]) == due


def test_beside_gb_a_complete_that_only_the_air_has_is_lost_in_the_bss(tshark):
    ms = Air(Capture(), on_gb=True).attach().move(RA2)
    ms.request()
    for _ in range(5):
        ms.on_gb = True
        ms.accept(ptmsi=0xC0000777)
        ms.on_gb = False
        ms.complete()
        ms.capture.wait(6)
    ms.capture.idle(60)
    assert blamed(tshark.records(ms.capture)[0]) == ("ran", "shown")


@pytest.mark.parametrize("on_gb", [False, True])
def test_beside_gb_the_summary_counts_the_requests_that_only_the_air_has(tshark, on_gb):
    capture = Air(Capture(), on_gb=True).move(RA2).update().capture
    Air(capture, 2, on_gb=on_gb).move(RA2).request()
    assert ("Requests that Gb lacks (1)" in tshark.report(capture, "summary")) != on_gb


def test_the_radio_alone_blames_no_silent_sgsn(tshark):
    ms = Air(Capture()).attach().move(gmm.RA1, 3300)
    ms.request(gmm.PERIODIC)
    for _ in range(4):
        ms.repeat()
    ms.capture.idle(60)
    assert blamed(tshark.records(ms.capture)[0]) == ("unknown", None)


def test_a_hundred_handsets_have_the_outcomes_that_they_have_on_gb(tshark):
    """Only Gb has the cell, the IMSI beside a TLLI and the BSS's reports, so a few failures must differ."""
    capture = on_gb(simulate(SETTINGS["perfect"], 2500))
    gb, air = ({record["start"]: record for record in tshark.records(each)} for each in (capture, on_air(capture)))
    differing = [record for start, record in gb.items() if air.get(start, {}).get("outcome") != record["outcome"]]
    answered_at_once = [record for record in differing if record["start"] in air and record["requests"] == 1
                        and record["outcome"] in ("accepted", "ra_only", "rejected")]
    assert len(gb) > 1000 and len(differing) <= 0.02 * len(gb) and answered_at_once == []
