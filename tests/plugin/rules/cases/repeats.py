"""Retransmissions."""
from builder import RA3
from samples import attached

from .common import NEW, case


@case("retry_early", "warning")
def retransmission_before_t3330(wrong):
    ms = attached()
    ms.request()
    return ms, ms.repeat(10 if wrong else 14)


@case("too_many_retransmissions", "warning")
def sixth_request(wrong):
    ms = attached()
    ms.request()
    return ms, [ms.repeat(gap) for gap in (15, 15, 15, 15, 15 if wrong else 30)][-1]


@case("too_many_retransmissions", "warning")
def sixth_accept(wrong):
    ms = attached()
    ms.request()
    for count in range(6):
        if count == 3 and not wrong:
            ms.repeat(3)
        ms.capture.wait(6 if count else 0.1)
        frame = ms.accept(ptmsi=NEW, heard=False)
    return ms, frame


@case("answer_not_received", "note")
def reject_lost_on_the_radio(wrong):
    ms = attached()
    ms.request()
    ms.reject(11 if wrong else 17)
    return ms, ms.repeat()


@case("ptmsi_conflict", "warning")
def two_accepts(wrong):
    ms = attached()
    ms.request()
    ms.accept(ptmsi=NEW, heard=False)
    ms.capture.wait(6)
    return ms, ms.accept(ptmsi=NEW + wrong)


@case("llc_sequence_restarted", "warning")
def answer_on_a_restarted_sequence(wrong):
    ms = attached()
    ms.request()
    ms.sequences[1] = 0
    if not wrong:
        ms.reset_llc()
    ms.reject(10)
    return ms, ms.repeat()


@case("llc_sequence_restarted", "warning", "The MS starts")
def request_on_a_restarted_sequence(wrong):
    ms = attached()
    if wrong:
        ms.sequences[0] = 0
    frame = ms.request()
    for _ in range(4):
        ms.repeat()
    return ms, frame


@case("llc_reset_ignored", "note")
def request_that_counts_on(wrong):
    ms = attached()
    ms.request()
    following = ms.sequences[0]
    ms.reset_llc()
    if wrong:
        ms.sequences[0] = following
    frame = ms.repeat()
    ms.accept()
    return ms, frame


@case("accept_misaddressed", "warning", "TLLI")
def accept_on_the_new_tlli(wrong):
    ms = attached()
    ms.request()
    own, ms.shows_imsi = ms.tlli, True
    ms.tlli = NEW if wrong else own
    frame = ms.accept(ptmsi=NEW, heard=False)
    ms.tlli = own
    ms.repeat()
    return ms, frame


@case("answer_late", "note")
def slow_sgsn(wrong):
    ms = attached()
    ms.request()
    ms.capture.wait(16 if wrong else 14)
    return ms, ms.accept()


@case("accept_repeated", "note")
def accept_on_t3350(wrong):
    ms = attached()
    ms.request()
    frame = ms.accept(ptmsi=NEW, heard=not wrong)
    if wrong:
        ms.capture.wait(6)
        frame = ms.accept(ptmsi=NEW)
    ms.complete()
    return ms, frame


@case("incomplete", "warning")
def old_values_in_the_next_request(wrong):
    ms = attached()
    ms.request()
    frame = ms.accept(signature=2, heard=not wrong)
    ms.move(RA3, after=100).request()
    return ms, frame
