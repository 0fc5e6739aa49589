"""Writes the first inputs of a harness. Arguments: message, radio, skim or tracker, and a folder."""
import itertools
import sys
from pathlib import Path

import samples
from benchmark import neighbours
from builder import Capture, Gb, gmm
from builder.capture import LINUX_COOKED, ipv4, udp
from builder.forms import FORMS, LINUX_COOKED_2, RAW_IP
from builder.radio import SCHEMES, radio_blocks, segment
from plugin.ie import element_cases
from plugin.rules import cases as rule_cases

GB_UPLINK, GB_DOWNLINK, NAMED, ETHERNET = 0, 1, 2, 5
LINKS = [Capture().link, LINUX_COOKED, LINUX_COOKED_2, RAW_IP]  # in the order of packet_encapsulations


def record(frame, wait):
    carrier, setting, payload = ETHERNET, 0, frame
    if frame[23] == 17 and frame[36:38] == (2157).to_bytes(2, "big"):
        bssgp = frame[46:]
        uplink = bssgp[0] == 1
        llc = bssgp[20 if uplink else 14:]
        if llc[1] & 0xE0 == 0xC0 and not llc[2] & 2:
            setting = bssgp[4] & 3 | (bssgp[1] < 0xC0) << 2 | (bssgp[15] & 3) * uplink << 3
            carrier, payload = GB_UPLINK if uplink else GB_DOWNLINK, llc[3:-3]
    return bytes([carrier, setting, 255 if wait > 199 else max(round(wait), 0), len(payload[:255])]) + payload[:255]


def tracker_seeds():
    captures = [make() for make in samples.SAMPLES.values()] + [case[2](True)[0].capture for case in rule_cases.CASES]
    for capture in captures:
        times = [time for time, _ in capture.frames]
        yield b"".join(record(frame, time - before) for before, (time, frame) in zip([0, *times], capture.frames))
    for frames in neighbours.others_signalling(), neighbours.mirrored_tcp():
        yield b"".join(record(frame, 0) for frame in itertools.islice(frames, 20))
    for _, message, *_ in element_cases.CASES:
        yield bytes([NAMED, 0, 0, len(message)]) + message


def message_seeds():
    others = [gmm.attach_request(gmm.tmsi(1)), gmm.attach_accept(gmm.RA1, 1, 1), gmm.detach_request(2, 2),
              gmm.authentication_request(), gmm.activate_request(5), gmm.activate_accept(5, 2)]
    return [b"\0" + message for message in [case[1] for case in element_cases.CASES] + others]


def radio_seeds():
    for scheme in SCHEMES:
        for down in (False, True):
            blocks = radio_blocks(segment([bytes(9), bytes(90), bytes(20)], scheme, None if down else 1), scheme, 1, down)
            yield b"".join(bytes([down | 16 * (index == 0), len(block)]) + block for index, block in enumerate(blocks))


def skim_seeds():
    """A message teaches the flow, and user data follows."""
    ms = Gb(Capture())
    ms.request()
    ms.user_data(bytes(40))
    ms.user_data(down=True)
    ms.request()
    for extended in (False, True):
        ms.capture.gtp_u(ipv4("10.0.0.1", "198.18.0.1", 17, udp(9, 9, b"data")), extended)
    for capture in [ms.capture, *(form(ms.capture) for form in FORMS.values())]:
        for setting in (0, 16):
            yield b"".join(bytes([setting | LINKS.index(capture.link), len(frame)]) + frame for _, frame in capture.frames)


if __name__ == "__main__":
    seeds = {"message": message_seeds, "radio": radio_seeds, "skim": skim_seeds, "tracker": tracker_seeds}[sys.argv[1]]
    for number, seed in enumerate(seeds()):
        (Path(sys.argv[2]) / f"seed{number}").write_bytes(seed)
