"""Explains a score's misses: what really happened to the handset, beside what the plugin made of it."""
from collections import defaultdict
from operator import attrgetter

from .links import Link
from .score import FRAME_KEYS

PROCEDURES_BEFORE, PROCEDURES_AFTER = 2, 1
LEGEND = """\
In a story, the columns are: the true time, the frame, its time in the capture, the true procedure, the link and direction.
`>` marks the place of the miss. In place of a frame number, `-` never crossed a tapped link, and `MISSED` escaped the tap.
A link is named peer/SGSN. In the core network, `<-` is from the SGSN to the peer, and `->` the other way."""


def explain(score, examples):
    """The counts of misses by kind, then the stories of the first few of each kind."""
    by_kind = defaultdict(list)
    for miss in score.misses:
        by_kind[miss.measure, miss.kind].append(miss)
    kinds = sorted(by_kind.items(), key=lambda item: (item[0][0], -len(item[1]), item[0][1]))
    lines = [f"{len(misses):7}  {measure}: {kind}" for (measure, kind), misses in kinds]
    if examples and kinds:
        lines += ["", LEGEND]
    for _, misses in kinds:
        for miss in misses[:examples]:
            lines += ["", f"=== {miss.measure}: {miss.kind}", *filter(None, [miss.detail]), *story(score, miss.event)]
    return "\n".join(lines)


def story(score, focus):
    handset = focus.handset
    events = around(sorted(handset.story, key=attrgetter("time")), focus)
    numbers = [number for event in events for number in event.frames]
    lines = [f"IMSI {handset.imsi}, {handset.profile}"]
    lines += flaws(score.tap, events)
    lines += [(">" if event is focus else " ") + describe(score.tap, event) for event in events]
    for procedure in dict.fromkeys(event.procedure for event in events if event.procedure):
        lines += compare(procedure, score.records[procedure])
    return lines + [f"filter: frame.number in {{{','.join(map(str, sorted(numbers)))}}}"]


def around(events, focus):
    """From a few procedures before the focus to the end of the one after it."""
    starts = [index for index, event in enumerate(events) if event.procedure and event is event.procedure.events[0]]
    place = events.index(focus)
    earlier = [index for index in starts if index <= place][:-PROCEDURES_BEFORE]
    later = [index for index in starts if index > place][PROCEDURES_AFTER:]
    return events[earlier[-1] if earlier else 0:later[0] if later else None]


def flaws(tap, events):
    first, last = events[0].time, events[-1].time
    links = dict.fromkeys(event.link for event in events if tap.skews.get(event.link))
    lines = [f"tap: the clock of what the SGSN sends on {link.name} is off by {tap.skews[link]:+.2f} s" for link in links]
    if tap.flaws.gap and first < tap.gap[1] and tap.gap[0] < last:
        lines.append(f"tap: off from {tap.gap[0]:.1f} to {tap.gap[1]:.1f}")
    return lines + [f"tap: cuts {spell.link.name} to {spell.snap} octets from {spell.start:.1f} to {spell.end:.1f}"
                    for spell in tap.spells if first < spell.end and spell.start < last]


def describe(tap, event):
    if not event.link:
        return f"{event.time:9.3f} {'':38} * {event.content}"
    frame = "+".join(map(str, event.frames)) or ("MISSED" if event.data else "-")
    stamp = f"{tap.stamp_of(event.frames[0]):.3f}" if event.frames else ""
    procedure = f"P{event.procedure.number}" if event.procedure else ""
    notes = [event.tlli and f"TLLI {event.tlli:08x}", event.snap and f"CUT to {event.snap} of {len(event.data)}",
             event.ciphered and "ciphered", event.handed_back and "HANDED BACK to the RAN",
             event.lost and f"NEVER ARRIVED: {event.lost}"]
    direction = event.link.direction(event.down) if isinstance(event.link, Link) else Link.direction(event.down)
    return (f"{event.time:9.3f} {frame:>8} {stamp:>9} {procedure:>7} {event.link.name:>7} {direction}  "
            f"{event.content}" + "".join(f"  [{note}]" for note in notes if note))


def compare(procedure, records):
    planted = f", planted {procedure.planted.fault.name}" if procedure.planted else ""
    origin = f" ({procedure.origin})" if procedure.origin else ""
    lines = [f"P{procedure.number} is truly {procedure.outcome}{origin}{', from LTE' * procedure.from_lte}{planted}"
             + ("" if records else "; no record names its frames")]
    for record in records:
        frames = "/".join(str(record[key] or "-") for key in FRAME_KEYS)
        lines.append(f"    record {record['procedure']}: {record['outcome']}, frames {frames}, {record['requests']} Requests, "
                     f"subscriber {record['subscriber']}, IMSI {record['imsi']}, from LTE {record['from_lte']}")
        if record.get("root_cause"):
            lines.append("        root cause: {party} ({basis}, node {node}): {text} Frames {frames}".format_map(
                {"basis": None, "node": None, **record["root_cause"]}))
        lines += [f"        {finding['frame']}: {finding['severity']}: {finding['name']} ({finding['side']}): {finding['text']}"
                  for finding in record["findings"]]
    return lines
