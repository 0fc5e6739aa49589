"""A run's LLC frames on Gb as a PCU would log them: in blocks, on timeslots that the handsets share."""
import random
from operator import itemgetter

from builder import Capture
from builder.radio import SCHEMES, Air

BSSGP = 46  # its offset in a frame
LLC_PDU = 0x0E
SHARED_BSS = "bss2"
TIME_ON_AIR = 0.4  # of an LLC frame
REPEATED_SHARE = 0.3
TIMESLOTS = (7,), (6, 7), (5, 6), (4, 5, 6, 7)
TFIS = 32


def llc_in(frame):
    """Its TLLI and LLC frame. None for any other PDU."""
    offset = BSSGP + 8
    while frame[BSSGP - 4] == 0 and frame[BSSGP] < 2:
        is_short = frame[offset + 1] & 0x80
        start = offset + (2 if is_short else 3)
        end = start + (frame[offset + 1] & 0x7F if is_short else int.from_bytes(frame[offset + 1:start], "big"))
        if frame[offset] == LLC_PDU:
            return int.from_bytes(frame[BSSGP + 1:BSSGP + 5], "big"), frame[start:end]
        offset = end
    return None


def on_gb(run):
    """Without the shared BSS, whose Gb does not show what it sends on the air."""
    return Capture().with_frames((time, event.data) for time, event in run.tap.frames
                                 if event.link.access == "gb" and not event.link.name.startswith(SHARED_BSS))


def on_air(capture, seed=1):
    """Each frame's last block has the time that the frame has on Gb."""
    chance, blocks, flows = random.Random(seed), [], [0, 0]
    for time, frame in capture.frames:
        if not (found := llc_in(frame)):
            continue
        down = frame[BSSGP] == 0
        flows[down] += 1
        ms = Air(Capture(), scheme=chance.choice(list(SCHEMES)), timeslots=chance.choice(TIMESLOTS))
        ms.tlli, ms.tfi = found[0], flows[down] % TFIS
        *first, last = ms.blocks_of([found[1]], down)
        ms.assign(down)
        ms.transmit([*first, *(each for each in first if chance.random() < REPEATED_SHARE), last], down)
        count = len(ms.capture.frames)
        blocks += [(time - TIME_ON_AIR * (count - number) / count, data) for number, (_, data) in enumerate(ms.capture.frames, 1)]
    return capture.with_frames(sorted(blocks, key=itemgetter(0)))
