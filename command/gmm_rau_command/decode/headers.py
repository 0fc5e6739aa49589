"""A logger's header that states no length, or that has lines of its own."""
from . import pdus
from .framing import Framings
from .hextext import Bond
from .pdus import Pdu
from .wrapping import Reading

SHORTEST = 5  # with its header. Less is more likely another protocol's message


def tails_of(pdu: Pdu) -> list[Pdu]:
    """Of octets that are nothing known, the ends that might be a message."""
    if pdu.dissector or len(pdu.octets) < SHORTEST:
        return []
    return [Pdu(pdus.NAS, pdu.octets[skipped:], skipped=skipped)
            for skipped in range(1, min(len(pdu.octets), pdus.LONGEST_HEADER)) if pdus.opens_nas(pdu.octets[skipped:])]


def with_tail(reading: Reading, framings: Framings) -> Reading:
    return reading._replace(pdu=next((tail for tail in tails_of(reading.pdu) if framings[tail].flawless), reading.pdu))


def joined(readings: list[Reading]) -> list[Reading]:
    """Each run of lines that are nothing known, as one."""
    runs: list[Reading] = []
    for reading in readings:
        if runs and goes_on(runs[-1], reading) and not reading.pdu.dissector and reading.pdu.octets:
            last = runs.pop()
            reading = Reading(last.pieces + reading.pieces, last.pdu._replace(octets=last.pdu.octets + reading.pdu.octets))
        runs.append(reading)
    return runs


def goes_on(unknown: Reading, reading: Reading) -> bool:
    return (not unknown.pdu.dissector and bool(unknown.pdu.octets) and reading.pieces[0].bond is Bond.OPEN
            and unknown.place.source == reading.place.source)


def skip(readings: list[Reading], framings: Framings) -> list[Reading]:
    """Only a flawless message shows where such a header ends."""
    framings.learn(tail for reading in readings for tail in tails_of(reading.pdu))
    alone = [with_tail(reading, framings) for reading in readings]
    runs = joined(alone)
    framings.learn(tail for run in runs for tail in tails_of(run.pdu))
    found: list[Reading] = []
    for run in (with_tail(run, framings) for run in runs):
        if found and run.pdu.skipped and goes_on(found[-1], run):
            header = found.pop()
            run = Reading(header.pieces + run.pieces, run.pdu._replace(skipped=len(header.pdu.octets) + run.pdu.skipped))
        found.append(run)
    by_piece = {reading.pieces[0]: reading for reading in alone}
    return [each for run in found
            for each in ([run] if run.pdu.dissector else [by_piece[piece] for piece in run.pieces if piece in by_piece])]
