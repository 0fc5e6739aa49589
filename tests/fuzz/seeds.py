"""Writes the sample captures, the IE cases and the rule cases as inputs for fuzz_tracker.c."""
import sys
from pathlib import Path

import samples
from plugin.ie import element_cases
from plugin.rules import cases as rule_cases

GB_UPLINK, GB_DOWNLINK, NAMED, ETHERNET = 0, 1, 2, 5


def record(frame, wait):
    carrier, setting, payload = ETHERNET, 0, frame
    if frame[23] == 17 and frame[36:38] == (2157).to_bytes(2, "big"):
        bssgp = frame[46:]
        uplink = bssgp[0] == 1
        llc = bssgp[20 if uplink else 14:]
        if llc[1] & 0xE0 == 0xC0 and not llc[2] & 2:
            setting = bssgp[4] & 3 | (bssgp[1] < 0xC0) << 2 | (bssgp[15] & 3) * uplink << 3
            carrier, payload = GB_UPLINK if uplink else GB_DOWNLINK, llc[3:-3]
    return bytes([carrier, setting, 255 if wait > 249 else max(round(wait), 0), len(payload[:255])]) + payload[:255]


def main(folder):
    captures = [make() for make in samples.SAMPLES.values()] + [case[2](True)[0].capture for case in rule_cases.CASES]
    for number, capture in enumerate(captures):
        times = [time for time, _ in capture.frames]
        (folder / f"capture{number}").write_bytes(b"".join(
            record(frame, time - before) for before, (time, frame) in zip([0, *times], capture.frames)))
    for number, (_, message, *_) in enumerate(element_cases.CASES):
        (folder / f"message{number}").write_bytes(bytes([NAMED, 0, 0, len(message)]) + message)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
