"""The cheap look changes no record and no frame number."""
import pytest
import samples
from benchmark import neighbours
from builder import RA2, RA3, Capture, Core, Gb, Iu
from builder.capture import ipv4, tcp
from builder.core import diameter
from builder.forms import FORMS
from harness import CAPTURES, FRAME_RELAY_GB, preferences
from simulator import SETTINGS, simulate

SKIP = preferences(skip_user_data="TRUE")
SKIP_ALL = preferences(skip_user_data="TRUE", skip_gb="TRUE", skip_lower_layers="TRUE")
REPORTS = ["-q", "-zgmm_rau,json", "-zgmm_rau,findings", "-zgmm_rau,summary"]
DOWNLOAD = ipv4("198.18.0.1", "10.0.0.1", 6, tcp(443, 40000, 1, 1, bytes(150)))


def is_the_same(tshark, capture, *options):
    whole = tshark.run(capture, *REPORTS, *options)
    return all(tshark.run(capture, *REPORTS, *options, *skip) == whole for skip in (SKIP, SKIP_ALL))


def skipped(tshark, capture, skip=SKIP):
    return [number for number, line in enumerate(tshark.run(capture, *skip).splitlines(), 1) if "Not dissected" in line]


def with_user_data():
    """Only user data shows that the first Accept arrived, and that the second MS goes on after its Reject."""
    capture = Capture()
    first, second, third = Gb(capture, 1).attach(), Gb(capture, 2).attach(), Iu(capture, 3).attach()
    first.move(RA2).request()
    first.accept(ptmsi=0xC0000102)
    first.user_data(bytes(150))
    first.user_data(bytes(150), down=True)
    capture.gtp_u(DOWNLOAD)
    second.move(RA3).request()
    second.reject(7)
    capture.wait(5)
    second.user_data(bytes(150))
    capture.gtp_u(DOWNLOAD, extended=True)
    third.move(RA2).update()
    capture.idle(60)
    return capture


def test_it_is_off_by_default_and_takes_only_user_data(tshark):
    capture = with_user_data()
    assert skipped(tshark, capture, []) == []
    assert skipped(tshark, capture) == tshark.frames(capture, "sndcp || gtp") != []


def test_user_data_is_still_evidence(tshark):
    capture = with_user_data()
    without = capture.without(*skipped(tshark, capture))
    assert tshark.blame(capture, *SKIP) != tshark.blame(without, *SKIP)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_link(tshark, form):
    capture = FORMS[form](with_user_data())
    assert len(tshark.records(capture)) == 3 and is_the_same(tshark, capture)
    assert len(skipped(tshark, capture)) >= 5 or form in ("small fragments", "fragments, last first")


@pytest.mark.parametrize("snap", [60, 72, 96, 128])
def test_a_snap_length(tshark, snap):
    assert is_the_same(tshark, with_user_data().pcap(snap))
    assert is_the_same(tshark, FORMS["fragments"](with_user_data()).pcap(snap))


def test_two_passes(tshark):
    assert is_the_same(tshark, with_user_data(), "-2")


@pytest.mark.parametrize("path", sorted(CAPTURES.glob("*.pcap")), ids=lambda path: path.name)
def test_every_sample(tshark, path):
    assert is_the_same(tshark, path)


def test_every_real_capture(tshark, outside):
    paths = sorted(outside.rglob("*.*cap*"))
    assert paths and [path.name for path in paths if not is_the_same(tshark, path, *FRAME_RELAY_GB)] == []


def test_a_simulated_network(tshark):
    assert is_the_same(tshark, simulate(SETTINGS["flawed"], 600).tap.pcap())


@pytest.mark.parametrize("carrier, port", [(Gb, 2157), (Gb, 40123), (Iu, None)])
def test_signalling_in_a_tunnel_is_passed_on(tshark, carrier, port):
    ms = carrier(Capture(), **({"port": port} if port else {})).attach().move(RA2).update()
    capture = Capture()
    for _, frame in ms.capture.frames:
        capture.gtp_u(DOWNLOAD)
        capture.gtp_u(frame[14:])
    assert tshark.outcomes(capture, *SKIP_ALL) == ["accepted"]


def test_a_datagram_that_only_resembles_gb_is_passed_on(tshark):
    ms = samples.attached()
    ms.bss = ms.sgsn = ("192.0.2.77", 5060)
    ms.user_data()
    assert skipped(tshark, ms.capture) == []


def among_neighbours():
    frames = [frame for _, frame in with_user_data().frames]
    mixed = neighbours.among(neighbours.among(frames, neighbours.others_signalling(), 0.8), neighbours.mirrored_tcp(), 0.5)
    return Capture().with_frames((number / 100, frame) for number, frame in enumerate(mixed))


def test_others_signalling_and_a_mirror_port(tshark):
    capture = among_neighbours()
    assert len(tshark.records(capture)) == 3 and is_the_same(tshark, capture) and is_the_same(tshark, capture, "-2")
    assert set(tshark.frames(capture, "tcp")) <= set(skipped(tshark, capture))
    unwanted = "s1ap || isup || diameter || tcp || sctp || m3ua || gsm_a.dtap.msg_mm_type"
    assert tshark.frames(capture, unwanted, SKIP_ALL) == [] != tshark.frames(capture, "ranap", SKIP_ALL)


def test_with_no_gmm_the_summary_names_the_same_layer(tshark):
    for tell in neighbours.s1ap, neighbours.isup, neighbours.iu_cs, neighbours.own_chunks:
        capture = Capture()
        tell(capture, 1)
        assert is_the_same(tshark, capture)


def with_legs(**values):
    ms = Iu(Capture(), **values).attach().move(RA2)
    ms.request()
    Core(ms).update_location(error=8)
    ms.reject(11)
    return ms.capture


@pytest.mark.parametrize("options", [
    [], ["-o", "sctp.tsn_analysis:FALSE"], ["-o", "sctp.ulp_dissection:FALSE"], ["-o", "mtp3.standard:ANSI"],
    ["-d", "sctp.ppi==3,s1ap"], ["-d", "sctp.port==2905,diameter"], ["--disable-protocol", "ranap"],
    ["-o", 'uat:sccp_users:"2","200","142","Data"']], ids=" ".join)
def test_wiresharks_settings_still_count_with_chunks_that_come_again(tshark, options):
    capture = with_legs()
    assert is_the_same(tshark, capture.with_frames(each for frame in capture.frames for each in [frame] * 2), *options)


@pytest.mark.parametrize("port, options", [(3868, []), (7001, ["-d", "tcp.port==7001,diameter"]),
                                           (7001, ["--enable-heuristic", "diameter_tcp"])])
def test_diameter_on_tcp_is_passed_on(tshark, port, options):
    ms = Gb(Capture()).attach().move(RA2)
    ms.request()
    session, ends = diameter.Session(diameter.UPDATE_LOCATION, 1, "sgsn", "hss"), (("203.0.113.1", 40001), ("203.0.113.13", port))
    ms.capture.tcp(*ends, session.request(ms.imsi, b""))
    answer = session.answer(experimental=diameter.ROAMING_NOT_ALLOWED)
    for part in answer[:40], answer[40:]:
        ms.capture.tcp(*ends[::-1], part)
    ms.reject(11)
    assert [record["root_cause"]["party"] for record in tshark.records(ms.capture, *options, *SKIP_ALL)] == ["hlr"]
