"""What the command takes from the user's Wireshark."""
import os
import re
import subprocess
from pathlib import Path

import samples
from builder import Core
from builder.core import Node
from harness import CAPTURES, command, json_lines

MISSING = CAPTURES / "npdu-missing.pcap"
CIPHERED = CAPTURES / "ciphered-gea3.pcap"


def configured(folder, **files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    return {**os.environ, "WIRESHARK_CONFIG_DIR": str(folder)}


def test_what_is_needed_is_switched_on(tmp_path, tshark):
    protocols = [line.split("\t")[2] for line in tshark.run(None, "-G", "protocols").splitlines()]
    environment = configured(tmp_path, disabled_protos="".join(f"{name}\n" for name in protocols),
                             heuristic_protos="ranap_sccp,0\ngmm_rau_gb_udp,0\n")
    captures = [CAPTURES / f"{name}.pcap" for name in ("troubled-network", "iu-to-gb", "inter-sgsn-s16", "osmo-sgsn")]
    result = command("report", "--json", *captures, env=environment)
    assert result.returncode == 0 and result.stdout == command("report", "--json", *captures).stdout != ""


def test_a_protocol_that_would_take_the_port_stays_off(tmp_path):
    capture = samples.npdu_missing().pcap().replace((2157).to_bytes(2, "big") * 2, (123).to_bytes(2, "big") * 2)
    assert command("check", "-", input=capture).returncode == 0
    assert command("check", "-", input=capture, env=configured(tmp_path, disabled_protos="ntp\n")).returncode == 1


def test_frames_that_do_not_reach_the_plugin_are_a_fault(tshark):
    """The administrator's list of disabled protocols is not the user's."""
    folders = subprocess.run(["tshark", "-G", "folders"], capture_output=True, text=True).stdout
    data = tshark.home / "disabled for all"
    configured(data, disabled_protos="gmm_rau\n")
    for path in Path(re.search(r"Global configuration:\s*(.*)", folders)[1]).iterdir():
        (data / path.name).symlink_to(path)
    result = command("check", MISSING, env={**os.environ, "WIRESHARK_DATA_DIR": str(data)})
    assert result.returncode == 2 and "6 of 6 frames" in result.stderr and "GMM-RAU is disabled" in result.stderr


def test_the_table_of_sccp_users(tmp_path):
    ms = samples.attached()
    ms.request()
    Core(ms, sgsn=Node(301, 220), hlr=Node(303, 221)).update_location(error=8)
    ms.reject(11)
    table = "".join(f'"{network}","301-303","220-221","TCAP"\n' for network in range(4))
    outputs = [command("report", "--json", "-", input=ms.capture.pcap(), env=environment).stdout
               for environment in (None, configured(tmp_path, sccp_users=table))]
    assert [json_lines(output)[0]["root_cause"]["party"] for output in outputs] == ["unknown", "hlr"]


def test_a_profile(tmp_path):
    configured(tmp_path / "profiles/table", gmm_rau_keys='"001010000000001","0123456789abcdef"\n')
    configured(tmp_path / "profiles/file", preferences=f"gmm_rau.key_file: {CIPHERED.with_suffix('.keys')}\n")
    environment = configured(tmp_path)
    assert [command("check", "-C", name, CIPHERED, env=environment).returncode
            for name in ("Default", "table", "file", "Classic", "absent")] == [0, 1, 1, 0, 2]
