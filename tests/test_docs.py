"""The docs and the public names stay in step with the plugin."""
import os
import re
import shutil
import socket
import subprocess
import time

import pytest
import samples
from builder import RA2, Capture, Gb, gmm
from harness import BUILD, CAPTURES, ROOT, UNPRIVILEGED, command, json_lines, preferences

NAMES = b"192.0.2.1,A\n192.0.2.2,B\n303,C\n001-01-1-2,D\n001-01-1-2-7,E\n00440000,F\n"


def public_names(tshark):
    """One line for each name, with its type."""
    fields = re.findall(r"^F\t.*?\t(gmm_rau\.\S+)\t(FT_\w+)", tshark.run(None, "-G", "fields"), re.M)
    names = {f"field {name} {kind}" for name, kind in fields}
    names |= {f"preference {name}" for name in re.findall(r"^#?(gmm_rau\.\w+):", tshark.run(None, "-G", "defaultprefs"), re.M)}
    names |= {f"option {name}" for name in tshark.call("-z", "help").stderr.decode().split() if "gmm_rau" in name}

    def keys(prefix, record):
        for key, value in record.items():
            if value is not None:
                names.add(f"key {prefix}{key} {type(value).__name__}")
            for member in value if isinstance(value, list) else []:
                if isinstance(member, dict):
                    keys(f"{key}.", member)

    ms = Gb(Capture())
    ms.imsi = "262010000000001"  # Wireshark has no name for the test network
    ms.attach().move(RA2).request()
    ms.identify(gmm.IMEISV)
    ms.reject(10)
    ms.attach()
    for capture in (CAPTURES / "troubled-network.pcap", CAPTURES / "inter-sgsn-gn.pcap", CAPTURES / "shared-ran.pcap",
                    ms.capture):
        for record in json_lines(tshark.report(capture, "json", *preferences(names_file=tshark.stage(NAMES)))):
            keys("", record)
    return names


def test_no_public_name_goes_or_changes_type(tshark):
    promised = set((ROOT / "tests/public_names.txt").read_text().splitlines())
    present = public_names(tshark)
    assert sorted(promised - present) == [], "users' filters and scripts rely on these"
    assert sorted(present - promised) == [], "add these to public_names.txt"


def test_the_findings_page_lists_what_the_code_has():
    source = (ROOT / "plugin/finding/findings.def").read_text()
    defined = re.findall(r'^FINDING\(\w+, "(\w+)", (\w+), "(.*?)", "(.*)"\)', source, re.M)
    listed = re.findall(r"^\| `(\w+)` \| (\w+) \| (.*?) \| (.*?) \| .+ \|$", (ROOT / "docs/findings.md").read_text(), re.M)
    assert [(name, severity.upper(), *rest) for name, severity, *rest in listed] == defined != []


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for name, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if heading else [""]
            assert heading in {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}, (page, heading)


def test_the_first_run_shows_what_the_commands_print():
    examples = re.findall(r"```text\n\$ gmm-rau (.*?)\n(.*?)```", (ROOT / "docs/first-run.md").read_text(), re.S)
    assert len(examples) >= 2
    for arguments, shown in examples:
        assert command(*arguments.split(), cwd=ROOT).stdout == shown


def recipe(heading):
    return re.search(rf"## {heading}.*?```sh\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.S)[1]


@pytest.fixture(scope="module")
def shell(tshark):
    """How to run a recipe as an ordinary user."""
    folder = tshark.home / "recipes"
    shutil.copytree(CAPTURES, folder)
    for name in ("gmm-rau", "gmm_rau.so"):
        shutil.copy(BUILD / name, folder)
    whole = samples.troubled_network()
    for site in ("site1", "site2"):
        whole = whole.with_frames((second + 1, data) for second, data in whole.frames)
        (folder / site).mkdir()
        (folder / site / "gb.pcap").write_bytes(whole.without(*range(61, 66)).pcap())
        (folder / site / "core.pcap").write_bytes(whole.with_frames(whole.frames[60:65]).pcap())
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o777)
    environment = {**tshark.environment, "PATH": f"{folder}:/usr/bin:/bin", "HOME": str(folder)}
    return {"cwd": folder, "env": environment, "text": True, "stdout": subprocess.PIPE, **UNPRIVILEGED}


@pytest.mark.parametrize("heading, due", [
    ("What is wrong", r"01:12:10 to 01:17:50.*\n.*HLR South(.|\n)*Procedure 72: "),
    ("Why do updates fail", r"Procedures: 4, failed: 4(.|\n)*3  HLR: roaming not allowed"),
    ("Following one IMSI", r"Attach Request(.|\n)*updateGprsLocation(.|\n)*#11 PLMN not allowed"),
    ("Evidence for a ticket", r"IMSI anon-(.|\n)*Root cause: hlr"),
    ("Many probes", r"^6\|hlr\|001-01-2-3\n2\|sgsn\|001-01-2-3\n2\|vlr\|001-01-1-2\n$"),
])
def test_recipe(shell, heading, due):
    assert re.search(due, subprocess.run(["bash", "-eo", "pipefail", "-c", recipe(heading)], check=True, **shell).stdout)


def test_the_database_counts_an_update_once(shell):
    """It starts as an earlier recipe left it. Two of the updates start at one time, in one cell."""
    capture = Capture()
    for number in (1, 2):
        ms = Gb(capture, number).move(RA2)
        capture.at(5)
        ms.request()
        ms.reject(22)
    (shell["cwd"] / "twins.pcap").write_bytes(capture.with_frames(sorted(capture.frames)).pcap())
    script = f"""mkdir -p again/site1; cd again; cp ../twins.pcap site1
        gmm-rau report --json site1 | sed "s/'/''/g; s/.*/INSERT INTO updates VALUES ('&');/" > old.sql
        sqlite3 rau.db 'CREATE TABLE updates (record TEXT UNIQUE)' '.read old.sql'
        gzip site1/*; cp -r site1 site2\n{recipe("Many probes")}"""
    assert subprocess.run(["bash", "-eo", "pipefail", "-c", script], check=True, **shell).stdout == "2|sgsn|001-01-1-2\n"


@pytest.mark.skipif(os.geteuid() != 0, reason="capturing needs root")
def test_recipe_for_a_live_capture(shell):
    # The ordinary user gets the right to capture, as the wireshark group would give it.
    capabilities = "+net_raw,+net_admin"
    as_user = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", f"--inh-caps={capabilities}",
               f"--ambient-caps={capabilities}"]
    options = {name: value for name, value in shell.items() if name not in UNPRIVILEGED}
    with subprocess.Popen([*as_user, "bash", "-c", recipe("A live capture")], stderr=subprocess.PIPE, **options) as process:
        assert any("Watching lo" in line for line in process.stderr)
        time.sleep(3)
        with socket.socket(type=socket.SOCK_DGRAM) as link:
            link.bind(("127.78.0.1", 23000))
            for _, frame in samples.npdu_missing().frames:
                link.sendto(frame[42:], link.getsockname())
        output = process.communicate()[0]
    assert "error: npdu_missing" in output and "Errors: 1," in output
