"""The generated files in captures/."""
from builder import GUTI, RA1, RA2, RA3, Capture, Core, Gb, Iu, Rai, gmm
from builder.core import Node
from builder.radio import Air

TEST_KC = bytes.fromhex("0123456789abcdef")
UNBROADCAST = Rai("001", "01", 0x7FF0, 0xF0)
FOUR_SECONDS = 0x02
HLRS = [Node(code, 6, address="203.0.113.20") for code in (303, 313)]  # behind one STP


def attached(carrier=Gb, **values):
    """An MS that has attached in RA1 and has just entered RA2."""
    return carrier(Capture()).attach(**values).move(RA2)


def npdu_missing():
    ms = attached()
    ms.request(pdp=[5, 6])
    ms.accept(ptmsi=0xC0000102, signature=0x222222, npdu={5: 18, 6: 52}, pdp=[5, 6])
    ms.complete()
    return ms.capture


def ra_only_attempt(ms, kind, cause, ptmsi=0xC0000101):
    ms.request(kind, early="90")
    ms.accept(ptmsi=ptmsi, signature=ptmsi and 0x010101, cause=cause)
    if ptmsi:
        ms.complete()


def conformance(cause, last_gives_ptmsi=True):
    """TS 51.010-1 44.2.3.2.3: procedure 1 with cause 2, else procedure 2."""
    ms = attached(kind=3)
    ra_only_attempt(ms, gmm.COMBINED, cause)
    for attempt in range(0 if cause == 2 else 4):
        ms.capture.wait(15)
        ra_only_attempt(ms, gmm.COMBINED_ATTACH, cause, 0xC0000101 if last_gives_ptmsi or attempt < 3 else None)
    ms.capture.wait(30)
    ms.up(gmm.detach_request(9))
    return ms.capture


def inter_sgsn_gn():
    ms = Gb(Capture())
    ms.signature = 0x111111
    ms.move(RA3).request(pdp=[5, 6])
    core = Core(ms).transfer([(5, 2, 20, 18), (6, 3, 255, 255)])
    core.update_pdp(5)
    core.update_pdp(6)
    core.update_location()
    ms.accept(ptmsi=0xC0000102, signature=0x222222, npdu={5: 18}, pdp=[5, 6])
    ms.complete(npdu={5: 17})
    return ms.capture


def inter_sgsn_s16():
    ms = Iu(Capture())
    ms.signature = 0x111111
    ms.move(RA3).request(pdp=[5])
    core = Core(ms).transfer_v2()
    core.bearer()
    core.update_location()
    ms.accept(ptmsi=0xC0000102, signature=0x222222, pdp=[5])
    ms.complete()
    return ms.capture


def combined_gs():
    ms = attached(kind=3).move(RA3)
    ms.request(gmm.COMBINED)
    core = Core(ms)
    core.gs_update(tmsi=0x01020304)
    ms.accept(result=gmm.RESULT_COMBINED, ptmsi=0xC0000102, identity=gmm.tmsi(0x01020304))
    ms.complete()
    core.gs_complete()
    return ms.capture


def from_iu():
    """An MS with an acknowledged-mode context moves from Iu to Gb, and has just asked."""
    on_iu = Iu(Capture()).attach()
    on_iu.activate(5, 2)
    ms = Gb(on_iu.capture, sgsn=on_iu.sgsn).take_over(on_iu).move(RA2)
    ms.request(pdp=[5])
    on_iu.transfer_srns_contexts({5: (0x0114, 0x0212)})
    return ms


def iu_to_gb():
    ms = from_iu()
    ms.accept(ptmsi=0xC0000102, npdu={5: 0x12}, pdp=[5])
    ms.complete(npdu={5: 0x10})
    return ms.capture


def ciphered(key=TEST_KC):
    ms = attached()
    ms.request(pdp=[5])
    ms.down(gmm.authentication_request(3 if len(key) == 8 else 4))
    ms.up(gmm.AUTHENTICATION_RESPONSE)
    ms.key = key
    ms.accept(ptmsi=0xC0000102, npdu={5: 18}, pdp=[5])
    ms.complete()
    return ms.capture


def offload(carrier=Gb, kind=gmm.RA):
    ms = attached(carrier)
    ms.update(rai=UNBROADCAST, t3312=FOUR_SECONDS, standby=carrier is Gb)
    ms = carrier(ms.capture, sgsn="192.0.2.3").take_over(ms).move(RA2, after=4)
    ms.request(kind)
    Core(ms).transfer()
    if carrier is Gb:
        ms.reset_llc()
    ms.accept(ptmsi=0xC0800102, signature=0x333333)
    ms.complete()
    return ms.capture


def shared_ran():
    """On Gb the second operator takes the MS. On Iu both refuse."""
    capture = Capture()
    on_gb, on_iu = Gb(capture, 1).move(RA2), Iu(capture, 2).move(RA2)
    for ms, second_sgsn in (on_gb, "192.0.2.3"), (on_iu, "198.51.100.3"):
        ms.shared = True
        ms.request()
        ms.down(gmm.IDENTITY_REQUEST)
        ms.up(gmm.identity_response(gmm.imsi(ms.imsi)))
        ms.hand_back(15 if ms is on_iu else 11)
        ms.reroute(second_sgsn)
    on_gb.accept(ptmsi=0xC0800102, signature=0x222222)
    on_gb.complete()
    on_iu.hand_back(11)
    capture.idle(20)
    return capture


def fallback_from_lte():
    ms = attached(Iu, kind=3)
    for call in range(3):
        ms.come_from_lte(GUTI._replace(m_tmsi=GUTI.m_tmsi + call), gmm.COMBINED)
        Core(ms).transfer_v2()
        ms.accept(result=gmm.RESULT_COMBINED, ptmsi=0xC0000110 + call, signature=0x222220 + call)
        ms.complete()
        ms.capture.wait(60)
        ms.release()
        ms.capture.wait(120)
    return ms.capture


def troubled_network():
    """Twelve subscribers. RA3 is behind an SGSN whose HLR refuses roamers."""
    capture = Capture()
    mobiles = [Gb(capture, number).attach(kind=3) for number in range(1, 11)]
    mobiles += [Iu(capture, number).attach() for number in (11, 12)]
    for ms in mobiles[:3] + mobiles[10:]:
        ms.move(RA2, after=4).update()
    for ms in mobiles[3:6]:
        ms.move(RA3, after=3).request()
        Core(ms).transfer().update_location(error=8)
        ms.reject(11)
    mobiles[6].move(RA2, after=2).request(pdp=[5])
    mobiles[6].accept(ptmsi=0xC0000701, npdu={5: 18})
    mobiles[6].complete()
    mobiles[7].move(RA2, after=2).request(gmm.COMBINED)
    Core(mobiles[7]).gs_request()
    capture.wait(10)
    mobiles[7].accept(cause=16)
    for cell in (RA2, RA1, RA2, RA1):
        mobiles[8].move(cell, after=5).update()
    mobiles[9].move(RA3, after=2).request()
    for _ in range(4):
        mobiles[9].repeat()
    capture.wait(3300)
    mobiles[0].update(gmm.PERIODIC)
    return capture


def radio_blocks():
    capture = Capture()
    first, second = Air(capture, 1).attach(), Air(capture, 2, "MCS-3", timeslots=(6, 7)).attach()
    first.move(RA2).update()
    second.move(RA2, after=2).request()
    second.reject(15)
    return capture


def steady_arrivals(answer, count=180, spacing=10):
    """Each subscriber comes once. `answer` gets it after its Request, with the time of that."""
    capture = Capture()
    for number in range(1, count + 1):
        ms = Gb(capture, number).move(RA2)
        capture.at(number * spacing)
        ms.request()
        ms.identify()
        answer(ms, number * spacing)
    return capture.with_frames(sorted(capture.frames, key=lambda frame: frame[0]))


def hlr_outage(start=720, end=1080, **values):
    """The HLR of the odd subscribers is silent for a while. Each 23rd is a roamer, who is always refused."""
    def answer(ms, time):
        core = Core(ms, hlr=HLRS[ms.number % 2])
        core.update_location_request()
        if ms.number % 2 and start <= time < end:
            ms.capture.wait(9)
            ms.reject(17)
        elif ms.number % 23 == 0:
            core.map_error(8)
            ms.reject(11)
        else:
            core.update_location_result()
            ms.accept()

    return steady_arrivals(answer, **values)


SAMPLES = {
    "npdu-missing.pcap": npdu_missing,
    "troubled-network.pcap": troubled_network,
    "hlr-outage.pcap": hlr_outage,
    "conformance-ra-only-cause-2.pcap": lambda: conformance(2),
    "conformance-ra-only-cause-16.pcap": lambda: conformance(16),
    "conformance-ra-only-cause-17.pcap": lambda: conformance(17, last_gives_ptmsi=False),
    "conformance-ra-only-cause-22.pcap": lambda: conformance(22),
    "inter-sgsn-gn.pcap": inter_sgsn_gn,
    "inter-sgsn-s16.pcap": inter_sgsn_s16,
    "combined-gs.pcap": combined_gs,
    "iu-to-gb.pcap": iu_to_gb,
    "shared-ran.pcap": shared_ran,
    "pool-offload.pcap": offload,
    "fallback-from-lte.pcap": fallback_from_lte,
    "radio-blocks.pcap": radio_blocks,
    "ciphered-gea3.pcap": ciphered,
}
