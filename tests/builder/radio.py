"""RLC/MAC blocks in GSMTAP (TS 44.060), as a PCU logs them."""
import struct
from typing import NamedTuple

from . import gmm
from .gb import Gb

AGCH, PACCH, PDTCH = 0x04, 0x0B, 0x0D
FILLER = b"\x2b"
# The octets of data in a block, and the length of the radio block: uplink, downlink.
SCHEMES = {"CS-1": (20, 23, 23), "CS-2": (30, 34, 34), "CS-3": (36, 40, 40), "CS-4": (50, 54, 54), "MCS-1": (22, 27, 27),
           "MCS-2": (28, 33, 33), "MCS-3": (37, 42, 42), "MCS-4": (44, 49, 49), "MCS-5": (56, 61, 60), "MCS-6": (74, 79, 78),
           "MCS-7": (56, 119, 118), "MCS-8": (68, 143, 142), "MCS-9": (74, 155, 154)}
CPS = {"MCS-1": 11, "MCS-2": 9, "MCS-3": 3, "MCS-4": 0, "MCS-5": 4, "MCS-6": 0, "MCS-7": 20, "MCS-8": 11, "MCS-9": 0}
PADDED_CPS = {"MCS-3": 6, "MCS-6": 2}


class Block(NamedTuple):
    bsn: int
    has_lengths: bool
    has_tlli: bool
    is_final: bool
    octets: bytes


def fill(frames, room, egprs, lengths):
    """Takes one block's worth off `frames`. Returns the data, and whether a frame has ended exactly with it."""
    data = b""
    while frames and (free := room - len(lengths) - len(data)) > 0:
        frame = frames[0]
        if len(frame) < free:
            lengths.append(len(frame))
        elif len(frame) == free and not egprs and len(frames) > 1:
            lengths.append(0)
        taken = min(len(frame), room - len(lengths) - len(data))
        data, frames[0] = data + frame[:taken], frame[taken:]
        if not frames[0]:
            frames.pop(0)
            if len(frame) == free:
                return data, True
    if egprs and lengths and len(lengths) + len(data) < room:
        lengths.append(127)
    return data, False


def segment(frames, scheme, tlli=None):
    """The blocks of a whole flow. The first has the TLLI, if one is given."""
    frames, egprs, size = list(frames), scheme in CPS, SCHEMES[scheme][0]
    blocks, was_exact = [], False
    while frames:
        name = tlli.to_bytes(4, "little" if egprs else "big") if tlli and not blocks else b""
        lengths = [0] * was_exact
        data, was_exact = fill(frames, size - len(name), egprs, lengths)
        has_rest = len(data) > sum(lengths) and lengths[-1:] != [0]
        head = bytes((length << 1 if egprs else length << 2 | (index < len(lengths) or has_rest) << 1) | (index == len(lengths))
                     for index, length in enumerate(lengths, 1))
        blocks.append(Block(len(blocks), bool(lengths), bool(name), not frames, (head + name + data).ljust(size, FILLER)))
    return blocks


def gprs_block(block, scheme, tfi, down):
    first, flag = (0, block.is_final) if down else (0 if block.is_final else 15 << 2, block.has_tlli)
    head = bytes([first, tfi << 1 | flag, block.bsn % 128 << 1 | (not block.has_lengths)])
    return (head + block.octets).ljust(SCHEMES[scheme][1], b"\0")


def egprs_block(blocks, scheme, tfi, down, split=0, padded=False):
    """MCS-7 to MCS-9 take two blocks. The fields follow each other from the least significant bit on."""
    first, last, cps = blocks[0], blocks[-1], (PADDED_CPS if padded else CPS)[scheme]
    fields = [(0, 7), (tfi, 5), (0, 2)] if down else [(0, 2), (0 if last.is_final else 15, 4), (tfi, 5)]
    fields.append((first.bsn % 2048, 11))
    if scheme >= "MCS-7":
        fields += [(last.bsn - first.bsn, 10), (cps, 5), (0, 0 if down else 9)]
    else:
        fields += [(cps, 3), (0, 0 if down else 12)] if scheme >= "MCS-5" else [(cps, 4), (split, 2), (0, 0 if down else 3)]
    fields.append((0, 48 * padded))
    for block in (first, last)[:1 + (scheme >= "MCS-7")]:
        fields += [(not block.has_lengths, 1), (block.is_final if down else block.has_tlli, 1),
                   (int.from_bytes(block.octets, "little"), 8 * len(block.octets))]
    value = 0
    for field, width in reversed(fields):
        value = value << width | field
    return value.to_bytes(SCHEMES[scheme][1 + down], "little")


def radio_blocks(blocks, scheme, tfi, down):
    if scheme not in CPS:
        return [gprs_block(block, scheme, tfi, down) for block in blocks]
    step = 1 + (scheme >= "MCS-7")
    return [egprs_block(blocks[index:index + step], scheme, tfi, down) for index in range(0, len(blocks), step)]


def control(text):
    return (b"\x40" + gmm.bits(text)).ljust(23, FILLER)


class Air(Gb):
    """Each LLC frame has a flow of its own. With `on_gb` it is captured there too."""

    def __init__(self, capture, number=1, scheme="CS-1", timeslots=(7,), on_gb=False, **values):
        super().__init__(capture, number, **values)
        self.scheme, self.timeslots, self.on_gb = scheme, timeslots, on_gb
        self.tfi, self.arfcn = number % 32, 871
        self.fate = "acknowledged"  # of a downlink frame; or "sent", or "withheld"

    def log(self, channel, down, payload, timeslot=None):
        header = struct.pack(">BBBBHHIB3x", 2, 4, 1, self.timeslots[0] if timeslot is None else timeslot,
                             self.arfcn | 0x4000 * (not down), 0, 0, channel)
        return self.capture.udp(("127.0.0.1", 13337), ("127.0.0.9", 4729), header + payload)

    def assign(self, down, by_uplink_tfi=False):
        name = f"00 {self.tfi:05b}" if by_uplink_tfi else f"10 {self.tlli:032b}"
        used = [slot in self.timeslots for slot in range(8)]
        if down:
            slots = "".join(str(int(each)) for each in used)
            return self.log(PACCH, True, control(f"000010 00 0 {name} 0 00 0 0 {slots} 00 0 0 1 {self.tfi:05b} 0 0 0 0"))
        slots = "".join("1000" if each else "0" for each in used)
        return self.log(PACCH, True, control(f"001010 00 0 {name} 0 00 1 00 0 01 0 0 0 1 {self.tfi:05b} 0 0 0 {slots} 0"))

    def assign_on_ccch(self):
        """An Immediate Assignment of a downlink flow (TS 44.018 9.1.18)."""
        rest = gmm.bits(f"11 01 {self.tlli:032b} 1 {self.tfi:05b} 0 0 00000 0 0 0 0 0")
        message = b"\x2d\x06\x3f\x30" + bytes([0x08 | self.timeslots[0]]) + self.arfcn.to_bytes(2, "big") + bytes(5) + rest
        return self.log(AGCH, True, message.ljust(23, FILLER), 0)

    def acknowledge(self):
        return self.log(PACCH, False, control(f"000010 {self.tfi:05b} 1 0000001 {'1' * 64} 0 {'0' * 24}"))

    def transmit(self, payloads, down):
        """Returns the frames."""
        return [self.log(PDTCH, down, payload, self.timeslots[index % len(self.timeslots)])
                for index, payload in enumerate(payloads)]

    def blocks_of(self, frames, down):
        return radio_blocks(segment(frames, self.scheme), self.scheme, self.tfi, down)

    def flow(self, frames, down):
        self.assign(down)
        return self.transmit(self.blocks_of(frames, down), down)[-1]

    def up_frame(self, frame):
        last = self.flow([frame], False)
        return super().up_frame(frame) if self.on_gb else last

    def down_frame(self, frame, **values):
        first = self.on_gb and super().down_frame(frame, **values)
        last = self.fate != "withheld" and self.flow([frame], True)
        if self.fate == "acknowledged":
            self.acknowledge()
        return first or last
