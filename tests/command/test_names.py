"""Names for nodes, areas, cells and models."""
import csv
import io
import os

import pytest
import samples
from builder import Core, gmm
from builder.core import Node
from harness import CAPTURES, command, json_lines

OUTAGE = CAPTURES / "hlr-outage.pcap"
NAME_KEYS = "sgsn_name", "ran_node_name", "area_name", "cell_name", "model_name"
ROWS = [("192.0.2.2", "Süd"), ("192.0.2.1", "BSC, west"), ("001-01-1-2", "Harbour"), ("001-01-1-2-7", "Pier"),
        ("00440000", "Meter"), ("9990003", "HLR One")]
DUE = [name for _, name in ROWS]


@pytest.fixture(scope="module")
def refused(tmp_path_factory):
    ms = samples.attached()
    ms.request()
    ms.identify(gmm.IMEISV)
    Core(ms, hlr=Node(303, 6, "9990003")).update_location(error=8)
    ms.reject(11)
    path = tmp_path_factory.mktemp("names") / "refused.pcap"
    path.write_bytes(ms.capture.pcap())
    return path


def sheet(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def named(capture, table, *options):
    (capture.parent / "table").write_bytes(table)
    return command(*options or ("report", "--json"), "--names", capture.parent / "table", capture)


TABLES = {
    "plain": sheet(ROWS).encode(),
    "with a byte-order mark and semicolons": sheet(ROWS, delimiter=";").encode("utf-8-sig"),
    "as Unicode text": sheet(ROWS, delimiter="\t").encode("utf-16"),
    "with a title, a header and more columns": sheet([("Our network",), (), ("Name", "Owner", "Value"),
                                                      *((name, "core", value) for value, name in ROWS), ("", "", "")]).encode(),
    "without leading zeros": sheet((value.replace("00440000", "440000"), name) for value, name in ROWS).encode(),
}


@pytest.mark.parametrize("table", TABLES)
def test_a_record_keeps_its_values_and_gains_names(refused, table):
    [record] = json_lines(named(refused, TABLES[table]).stdout)
    assert [*(record[key] for key in NAME_KEYS), record["root_cause"]["node_name"]] == DUE
    assert (record["sgsn"], record["cell_rai"], record["legs"][0]["node_name"]) == ("192.0.2.2", "001-01-1-2", "HLR One")


@pytest.mark.parametrize("table, cause", [
    ("192.0.2.2,Süd\n".encode("cp1252"), "line 1: it is not UTF-8"),
    (b"192.0.2.2,One\n9.99E+11,HLR\n", "line 2: \"9.99E+11\" has been rounded"),
    (b"192.0.2.300,One\n", "line 1: \"192.0.2.300\" is no address"),
])
def test_a_row_that_cannot_be_read_is_named(refused, table, cause):
    result = named(refused, table)
    assert result.returncode == 2 and cause in result.stderr


def test_json_is_utf8_in_any_locale(refused):
    (refused.parent / "table").write_bytes(TABLES["plain"])
    result = command("report", "--json", "--names", refused.parent / "table", refused,
                     env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert json_lines(result.stdout)[0]["sgsn_name"] == "Süd"


def test_a_name_stays_text(refused):
    table = sheet([("192.0.2.2", "=1+1"), ("9990003", "<script>x</script>\x1b[2J\u202e")]).encode()
    [row] = csv.DictReader(io.StringIO(named(refused, table, "report", "--csv").stdout))
    assert row["sgsn_name"] == "'=1+1"
    page = named(refused, table, "report", "--html").stdout
    assert "&lt;script&gt;x" in page and "<script>" not in page
    for words in ("report",), ("explain", "--failed"):
        text = named(refused, table, *words).stdout
        assert "<script>x</script> [2J" in text and not {"\x1b", "\u202e"} & set(text)


def test_wiresharks_files_name_nodes_and_the_table_overrides_them(tmp_path):
    (tmp_path / "hosts").write_text("192.0.2.2 sgsn-a alias  # ours\n192.0.2.1 bsc-a\n203.0.113.20 stp\n")
    (tmp_path / "ss7pcs").write_text("2-313 hlr-b\n")
    (tmp_path / "table").write_text("192.0.2.1,West\n")
    records = json_lines(command("report", "--json", "--names", tmp_path / "table", OUTAGE,
                                 env={**os.environ, "WIRESHARK_CONFIG_DIR": str(tmp_path)}).stdout)
    assert (records[0]["sgsn_name"], records[0]["ran_node_name"]) == ("sgsn-a", "West")
    # The other HLR lies behind the same STP, whose name is not its own.
    assert [record["legs"][0]["node_name"] for record in records[:2]] == ["hlr-b", None]


def test_an_incident_has_its_nodes_name():
    assert "  HLR South (203.0.113.20 PC 313): 18 updates of 18 subscribers fail (100 %" in command(
        "incidents", "--names", CAPTURES / "names.csv", OUTAGE).stdout


def test_a_diameter_host_names_its_node(tshark):
    ms = samples.attached()
    ms.request()
    Core(ms).s6d_update_location()
    ms.accept()
    [[leg]] = [record["legs"] for record in tshark.records(ms.capture)]
    assert leg["node_name"].startswith("hss.") and leg["node"].endswith(leg["node_name"])


def test_a_home_network_has_the_name_that_wireshark_gives_it(tshark, stock):
    ms = samples.attached()
    ms.imsi = "262010000000001"
    ms.capture.frames.clear()
    ms.attach().move(gmm.RA3).update()
    [record] = tshark.records(ms.capture)
    assert f"Mobile Network Code (MNC): {record['home_network_name']} (01)" in stock.run(ms.capture, "-V")
