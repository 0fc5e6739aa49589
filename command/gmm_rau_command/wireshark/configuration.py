"""The part of the user's Wireshark configuration that decides how a capture is read."""
import os
import re
import sys
from pathlib import Path

from .. import CannotRun, system

# Any dissector may have a table, so all files are taken but the windows' and most of name resolution. Lua's have a suffix.
TABLE = re.compile(r"(?!recent|colorfilters|cfilters|dfilters|dfilter_buttons|io_graphs|language|maxmind_|smi_|addr_resolve"
                   r"|ethers|manuf|services|subnets|vlans)[\w-]+")
NAME_FILES = ("hosts", "ss7pcs")
SWITCH_LISTS = ("disabled_protos", "heuristic_protos")
# What may carry an update or a leg, with its parts and heuristics. Any other may have been switched off to free a port.
NEEDED = """gmm_rau data
    eth ethertype llc vlan ieee8021ad ieee8021ah macsec mpls pwethcw pwethnocw pwethheuristic pwfr sll raw null ppp pppoes chdlc
    fr atm sscop sscf erf nettl k12 dct2000 juniper nflog pktap ppi user_dlt exported_pdu gsmtap
    ip ipv6 esp ah udpencap gre erspan vxlan geneve l2tp tzsp udp tcp sctp tls dtls
    gprs bssgp llcgprs sndcp gsm_a gsm_rlcmac rrc ranap rua hnbap nas per ber e164 e212
    m2pa m2ua m3ua mtp2 mtp3 mtp3b sua sccp tcap gsm_map camel bssap gtp gtpv2 diameter dns gsm_ipa gsup""".split()
NEEDED_LINE = re.compile(rb"(?m)^[ \t]*(%s)(?![a-z0-9]).*\n?" % "|".join(NEEDED).encode())


def personal_folder() -> Path:
    return Path(os.environ.get("WIRESHARK_CONFIG_DIR") or system.personal_configuration())


def global_folder(tshark: str) -> Path | None:
    found = re.search(r"^Global configuration:\s*(.*\S)", system.output_of(tshark, "-G", "folders")[0], re.MULTILINE)
    return Path(found[1]) if found and os.path.isdir(found[1]) else None


def folder_of(profile: str | None, tshark: str) -> Path:
    """The user's own copy of a profile comes first, as in Wireshark."""
    if profile in (None, "Default"):
        return personal_folder()
    name = f"profiles/{profile}"
    if profile and (personal_folder() / name).is_dir():
        return personal_folder() / name
    for base in (global_folder(tshark), Path(sys.argv[0]).resolve().parent.parent / "share/wireshark"):
        if profile and base and (base / name).is_dir():
            return base / name
    raise CannotRun(f"-C: Wireshark has no profile {profile!r}, in {personal_folder() / 'profiles'} or for all users")


def tables_in(folder: Path) -> list[Path]:
    """A profile with no names of its own has those of the default one."""
    names = [personal_folder() / name for name in NAME_FILES if not (folder / name).exists()]
    return [path for path in [*folder.glob("*"), *names] if TABLE.fullmatch(path.name) and path.is_file()]


def copy_tables(tables: list[Path], target: Path) -> None:
    target.mkdir()
    for path in tables:
        with path.open("rb") as file:
            if b"\0" not in (start := file.read(512)):
                text = start + file.read()
                (target / path.name).write_bytes(NEEDED_LINE.sub(b"", text) if path.name in SWITCH_LISTS else text)


def values_in(folder: Path, preference: str) -> list[str]:
    path = folder / "preferences"
    text = os.fsdecode(path.read_bytes()) if path.exists() else ""
    return re.findall(rf"^{re.escape(preference)}: *(.*\S)", text, re.MULTILINE)
