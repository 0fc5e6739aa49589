"""The HTML report, as Chromium shows it."""
import html
import json
import os
import re
import subprocess
import sys

import pytest
from builder import RA2, Capture, Gb
from builder.capture import pcap_header
from harness import BUILD, CAPTURES, WINDOWS_ZIP, command, json_lines

TROUBLED = CAPTURES / "troubled-network.pcap"
CHROMIUM = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
            "--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
            *["--no-sandbox"] * bool(os.geteuid() == 0 or WINDOWS_ZIP)]  # it does not start with one as root, or in a chroot
# The page allows no script of its own, so a frame around it takes the measures.
AROUND = """<iframe src="page.html" style="width:%dpx;height:%dpx;border:0"></iframe><pre></pre><script>
onload = () => {
    const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
    const texts = selector => all(selector).map(each => each.innerText);
    document.querySelector("pre").textContent = JSON.stringify({
        width: page.documentElement.scrollWidth, text: page.body.innerText,
        first_screen: all("h1, .facts, .card").filter(each => each.getBoundingClientRect().bottom <= frames[0].innerHeight)
            .map(each => each.innerText).join("\\n"),
        charts: all("svg").filter(each => each.getBoundingClientRect().width > 300).length,
        tags: [...new Set(all("*").map(each => each.localName))], filters: texts("dd code"), ladders: texts("article h3"),
        links: all("[href], [src]").map(each => each.getAttribute("href")), anchors: all("[id]").map(each => "#" + each.id)});
};</script>"""


def chromium(folder, *options):
    return subprocess.run([*CHROMIUM, f"--user-data-dir={folder}/profile", *options], capture_output=True, text=True,
                          check=True, timeout=300).stdout


def shown(folder, *files, size=(1280, 720)):
    result = command("report", "--html", *files, cwd=folder)
    assert result.returncode == 0
    (folder / "page.html").write_text(result.stdout)
    (folder / "around.html").write_text(AROUND % size)
    document = chromium(folder, "--allow-file-access-from-files", "--dump-dom", (folder / "around.html").as_uri())
    return json.loads(html.unescape(re.search("<pre>(.*)</pre>", document, re.DOTALL)[1]))


@pytest.mark.parametrize("size", [(1280, 720), (390, 844)], ids=["desktop", "phone"])
def test_the_first_screen_says_what_since_when_where_and_for_how_many(tmp_path, size):
    page = shown(tmp_path, TROUBLED, size=size)
    assert re.search(r"5 of 16 updates failed(.|\n)*roaming not allowed\s+Shown, 203.0.113.13 PC 303\n"
                     r"Since 2026-01-01 00:00:25.*\nWhere: 001-01-2-3\s+3 subscribers",
                     page["first_screen"])
    assert page["width"] <= size[0] and page["charts"] == 2


def test_each_root_cause_and_error_has_a_ladder_and_its_filters(tmp_path, stock):
    page = shown(tmp_path, TROUBLED)
    assert [title.split()[0] for title in page["ladders"]] == ["HLR", "SGSN", "MSC/VLR", "error"]
    assert set(page["links"]) <= set(page["anchors"]) and "script" not in page["tags"]
    assert stock.frames(TROUBLED, page["filters"][0]) == list(range(60, 67))
    assert [[record["procedure"] for record in json_lines(command("report", "--json", "-Y", each, TROUBLED).stdout)]
            for each in page["filters"][1::2]] == [[5, 6, 7], [14], [9], [8]]


def test_a_file_name_stays_text(tmp_path):
    name = "{{7+7}}&amp;.pcap" if WINDOWS_ZIP else '<img src=x><script>alert("{{7*7}}")&amp;.pcap'  # Windows allows no more
    (tmp_path / name).write_bytes(TROUBLED.read_bytes())
    page = shown(tmp_path, name, CAPTURES / "shared-ran.pcap")
    assert name in page["text"] and "6 of 18 updates failed" in page["text"] and not {"img", "script"} & set(page["tags"])


@pytest.mark.parametrize("capture, due", [(pcap_header(1), "No routing area update was found"),
                                          (Gb(Capture()).move(RA2).update().capture.pcap(), "None of 1 update is seen to fail"),
                                          ((CAPTURES / "ciphered-gea3.pcap").read_bytes(), "1 not judged (1 ciphered)")],
                         ids=["empty", "healthy", "ciphered"])
def test_a_capture_with_no_failure(tmp_path, capture, due):
    (tmp_path / "quiet.pcap").write_bytes(capture)
    assert due in shown(tmp_path, "quiet.pcap")["first_screen"]


def test_it_prints_on_a_few_pages(tmp_path):
    (tmp_path / "page.html").write_text(command("report", "--html", TROUBLED).stdout)
    chromium(tmp_path, f"--print-to-pdf={tmp_path}/page.pdf", (tmp_path / "page.html").as_uri())
    assert 2 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "page.pdf").read_bytes())) <= 7


def test_its_size_does_not_follow_the_procedures():
    def size(count):
        capture = Capture()
        for number in range(1, count + 1):
            ms = Gb(capture, number).move(RA2._replace(lac=number), after=3000 / count)
            ms.request()
            ms.reject(15)
        return len(command("report", "--html", "-", input=capture.pcap()).stdout)

    assert size(10_000) < 1.1 * size(500)


def test_only_the_page_needs_its_libraries():
    def without_libraries(*arguments):
        return command("-S", BUILD / "gmm-rau", *arguments, TROUBLED, program=sys.executable, env={"PATH": os.environ["PATH"]})

    assert "Procedures: 16" in without_libraries("report").stdout
    result = without_libraries("report", "--html")
    assert result.returncode == 2 and "python3-jinja2" in result.stderr and len(result.stderr.splitlines()) == 1
