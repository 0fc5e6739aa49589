"""--pseudonyms"""
import re

import pytest
from builder import RA2, RA3, Capture, Core, Gb, gmm
from harness import command, json_lines

IMSI, OTHER_IMSI, TAC, SERIAL = "001010000000001", "001010000000002", "00440000", "654321"


def revealing():
    """An IMEI, a context that is another subscriber's, and a subscriber that loops."""
    capture = Capture()
    ms = Gb(capture, 1).attach()
    ms.imeisv = TAC + SERIAL + "01"
    ms.move(RA3).request()
    ms.identify(gmm.IMEISV)
    ms.imsi = OTHER_IMSI
    Core(ms).transfer()
    ms.imsi = IMSI
    ms.reject(17)
    for _ in range(3):
        ms.move(RA3, after=15).request()
        ms.reject(17)
    Gb(capture, 3).attach().move(RA2).update()
    return capture.pcap()


def identities_in(result):
    return set(re.findall(f"{IMSI}|{OTHER_IMSI}|{SERIAL}", result.stdout + result.stderr))


@pytest.mark.parametrize("arguments", [
    ["report"], ["report", "--json"], ["report", "--csv"], ["report", "--html"], ["check", "--notes"], ["check", "--json"],
    ["explain", "--imsi", IMSI]], ids=" ".join)
def test_no_identity_is_left(tmp_path, arguments):
    name = f"trace_{IMSI}.pcap"
    (tmp_path / name).write_bytes(revealing())
    plain, hidden = (command(*arguments, *option, name, f"absent_{OTHER_IMSI}", cwd=tmp_path)
                     for option in ([], ["--pseudonyms"]))
    assert identities_in(plain) and not identities_in(hidden)
    assert len(hidden.stdout.splitlines()) == len(plain.stdout.splitlines())


@pytest.mark.parametrize("arguments, given", [
    (["watch", "-"], revealing()), (["watch", "--json", "-"], revealing()),
    (["decode", gmm.identity_response(gmm.imsi(IMSI)).hex(), gmm.identity_response(gmm.imei(TAC + SERIAL + "01")).hex()], b"")],
    ids=["watch", "watch --json", "decode"])
def test_nor_in_streams_and_pasted_messages(arguments, given):
    assert identities_in(command(*arguments, input=given)) and not identities_in(command(*arguments, "--pseudonyms", input=given))


@pytest.mark.parametrize("extra", ["2306292610896745", "230829261089674523", "2308292610896f452301", "7e082926108967452301",
                                   "0000292610896745"], ids=["short", "cut", "garbled", "in an unknown IE", "as trailing data"])
def test_nor_a_damaged_one(extra):
    message = gmm.accept(RA2).hex() + extra
    assert [bool(re.search("2620198|2610896", command("decode", message, *option).stdout))
            for option in ([], ["--pseudonyms"])] == [True, False]


def test_a_file_name_keeps_only_its_time(tmp_path):
    (tmp_path / "4917112345_00001_20260101000000.pcap").write_bytes(revealing())
    record = json_lines(command("report", "--json", "--pseudonyms", ".", cwd=tmp_path).stdout)[0]
    assert re.fullmatch(r"\.[/\\]anon-\w{12}_00001_20260101000000\.pcap", record["file"])


def test_a_name_holds_for_one_run():
    records, again = (json_lines(command("report", "--json", "--pseudonyms", "-", input=revealing()).stdout) for _ in range(2))
    first, *same, other = records
    assert {record["imsi"] for record in same} == {first["imsi"]} != {other["imsi"]}
    assert first["imsi"] in str(first["findings"]) and first["imsi"] != again[0]["imsi"]
    assert first["imei"].startswith(TAC) and first["home_network"] == "001-01"


def test_an_extract_hides_them_only_in_its_comments(tmp_path, stock):
    result = command("extract", "--failed", "--pseudonyms", "-w", tmp_path / "part", "-", input=revealing())
    comments = "".join(stock.column(tmp_path / "part", "frame.comment"))
    assert "not anonymised" in result.stderr and "anon-" in comments and IMSI not in comments
