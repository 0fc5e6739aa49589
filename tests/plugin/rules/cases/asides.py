"""The MS's other traffic, and the SGSN's, around the update."""
from builder import RA1, RA2, Capture, Gb, Iu, gb, gmm
from samples import attached

from .common import NEW, case


@case("update_not_first", "note")
def data_from_a_new_area(wrong):
    ms = attached().move(RA2 if wrong else RA1)
    ms.user_data()
    return ms, ms.move(RA2, after=1).request()


def suspension_case(handed_over):
    @case("data_not_suspended", "note", "4.7.5]")
    def scenario(wrong):
        ms = attached()
        if handed_over and not wrong:
            ms.hand_over(RA2)
        ms.request()
        ms.capture.wait(2 if wrong or handed_over else 0.1)  # what was queued may pass the Request
        frame = ms.user_data()
        ms.accept()
        return ms, frame


suspension_case(False)
suspension_case(True)


def reject_case(faulty, right):
    """After an abnormal cause in its own routing area, the MS is in normal service again."""
    @case("data_not_suspended", "note", "4.7.5.1.4]")
    def scenario(wrong):
        cell, cause, wait = faulty if wrong else right
        ms = attached().move(cell)
        ms.request()
        ms.reject(cause)
        ms.capture.wait(wait)
        return ms, ms.user_data()


reject_case((RA2, 11, 5), (RA2, 11, 1))
reject_case((RA2, 17, 5), (RA1, 17, 5))


@case("ptmsi_mismatch", "note", "4.7.1.5.1]")
def old_tlli_after_the_complete(wrong):
    ms = attached()
    old = ms.ptmsi
    ms.update(ptmsi=NEW)
    ms.tlli = old if wrong else NEW
    ms.capture.wait(5)
    return ms, ms.user_data()


def cell_update_case(notification, frame):
    @case("null_frame_missing", "note")
    def scenario(wrong):
        ms = attached()
        ms.update(extra="8c" if wrong else notification)
        ms.capture.wait(10)
        ms.cell_id += 1
        return ms, ms.up(b"") if wrong or not frame else ms.up_frame(frame)


cell_update_case("8c", gb.with_fcs(b"\x01\xe0"))
cell_update_case("", None)


@case("null_frame_missing", "note")
def first_cell_update_applies_the_ready_timer(wrong):
    """That one must not be a NULL frame (4.7.2.1.1)."""
    ms = attached()
    ms.request()
    ms.accept(ready=0x21, extra="8c")
    ms.capture.wait(10 if wrong else 1)
    ms.cell_id += 1
    return ms, ms.up(b"")


def paging_case(faulty, right):
    """Each is the wait after the Accept, and what that says. The READY timer is 44 s unless it says otherwise."""
    @case("paging_while_ready", "note")
    def scenario(wrong):
        wait, accept = faulty if wrong else right
        ms = attached().update(**accept)
        ms.capture.wait(wait)
        return ms, ms.send(gb.paging(ms.imsi, RA2, ms.ptmsi), True)


paging_case((30, {}), (44, {}))
paging_case((30, {}), (30, {"standby": 1}))
paging_case((600, {"ready": 0xE0}), (30, {"ready": 0x0A}))


@case("paging_while_ready", "note")
def ready_timer_runs_from_the_last_uplink_frame(wrong):
    ms = attached()
    ms.request()
    ms.capture.wait(1 if wrong else 14)
    ms.accept()
    ms.capture.wait(31)
    return ms, ms.send(gb.paging(ms.imsi, RA2, ms.ptmsi), True)


def standby_case(says, act, excuse):
    """The READY timer is 44 s, and runs from the MS's user data. Both ends act a minute after that."""
    @case("ready_timer_expired", "note", says)
    def scenario(wrong):
        ms = attached().update()
        ms.capture.wait(30)
        if wrong or excuse:
            ms.user_data()
        ms.capture.wait(60)
        if not wrong and excuse:
            excuse(ms)
        return ms, act(ms)


def update_cell(ms):
    ms.cell_id += 1
    return ms.up_frame(gb.with_fcs(b"\x01\xe0"))


standby_case("[network", lambda ms: ms.user_data(down=True), lambda ms: ms.send(gb.paging(ms.imsi, RA2, ms.ptmsi), True))
standby_case("[network", lambda ms: ms.down(gmm.identity_request(gmm.IMSI)), lambda ms: ms.up(b""))
standby_case("[network", lambda ms: ms.down(gmm.identity_request(gmm.IMSI)), None)  # a capture of signalling alone
standby_case("[MS", update_cell, Gb.user_data)


@case("deactivation_signalled", "note")
def deactivation_of_a_dropped_context(wrong):
    ms = Gb(Capture()).attach()
    ms.activate(5, 3)
    ms.activate(6, 3)
    ms.move(RA2).request(pdp=[6] if wrong else [5, 6])
    ms.accept(pdp=[6] if wrong else [5, 6])
    return ms, ms.down(b"\x8a" + gmm.deactivate_request(5)[1:])


def connection_case(released_first):
    @case("connection_kept", "note")
    def scenario(wrong):
        ms = Iu(Capture()).attach()
        old = ms.references
        if released_first and not wrong:
            ms.release()
        ms.move(RA2).request()
        frame = ms.accept()
        if not (released_first or wrong):
            ms.references = old
            ms.release()
        ms.capture.idle(20)
        return ms, frame


connection_case(False)
connection_case(True)
