"""A handset's messages on Iu: SCCP connections and RANAP's procedures."""
from builder import gmm, iu

from .clock import Timer
from .messages import ANSWERS, REGISTRATIONS, ServiceRequest
from .origins import HASTY_RELEASE, LOST_CONNECTION
from .radio import ABSENT, CUT_OFF, DOWN, GONE, UP
from .rerouting import Rerouting

# RANAP's procedure codes and causes (TS 25.413).
RELEASE, SECURITY_MODE, RELEASE_REQUEST, PAGING, COMMON_ID, INITIAL_UE, DIRECT_TRANSFER = 1, 6, 11, 14, 15, 19, 20
RELEASED_BY_UE, RADIO_CONNECTION_LOST = 40, 46
SECURITY_MODE_COMMAND = iu.pdu(SECURITY_MODE, (12, b"\0\0" + bytes(16)), (75, b"\x40"))
SECURITY_MODE_COMPLETE = iu.security_mode_complete()
RELEASE_COMMAND, RELEASE_COMPLETE = iu.pdu(RELEASE, iu.cause()), iu.pdu(RELEASE, outcome=True)
RANAP_ADDRESS = gmm.lv(b"\x42\x8e")
REQUEST_DATA_LIMIT = 128  # the octets that a Connection Request can carry (Q.713 4.2)
AT_ONCE = 0.002
LINGER = 0.6, 2  # seconds from the end of a procedure to the release


def permanent_identity(imsi):
    return 23, b"\x50" + gmm.bcd(imsi)


def initial_ue(cell, nas, number, extensions):
    rai = bytes(cell.area.rai)
    lai = b"\0" + rai[:5]
    return iu.pdu(INITIAL_UE, (3, iu.PS_DOMAIN), (15, lai), (55, rai[5:]), (58, lai + cell.number.to_bytes(2, "big")),
                  (16, iu.per_length(nas)), (79, number), (86, rai[:3] + cell.area.node.number.to_bytes(2, "big")),
                  extensions=extensions)


class IuBearer:
    """The MS's end."""

    def __init__(self, world, handset):
        self.world, self.handset = world, handset
        self.connection = None

    def send(self, message, procedure=None):
        ms = self.handset
        event = self.world.truth.event(ms, message, ms.cell.area.node, UP, procedure)
        event.lost = ms.radio.loss(UP)
        if not event.lost:
            if not self.connection:
                ptmsi = ms.identity.ptmsi
                self.connection = Connection(self, ms.cell, ms.cell.area.node.select(ptmsi), ptmsi)
                ms.t3312.stop()  # 4.7.2.2
            ms.radio.carry("iu", UP, self.connection.reach_sgsn, event)
        return event

    def send_data(self):
        """Only the signalling is on the link."""
        if not self.connection:
            self.send(ServiceRequest(self.handset.ptmsi))

    def change_cell(self):
        """The RNC keeps this to itself."""

    def leave(self):
        self.connection = None

    def release(self):
        if self.connection:
            self.handset.radio.carry("iu", UP, self.connection.release, RELEASED_BY_UE)
            self.leave()

    def page(self):
        ms, link = self.handset, self.handset.cell.area.node.select(self.handset.ptmsi)
        ranap = iu.pdu(PAGING, (3, iu.PS_DOMAIN), permanent_identity(ms.imsi), (64, b"\x40" + ms.ptmsi.to_bytes(4, "big")))
        unitdata = b"\x09\x00\x03\x05\x07" + 2 * RANAP_ADDRESS + gmm.lv(ranap)
        self.world.truth.cross(self.world.truth.event(ms, "Paging", link, DOWN), link.frame(DOWN, unitdata))


class Connection:
    """An SGSN's way to the MS."""

    needs_security, ciphers = True, False

    def __init__(self, bearer, cell, link, ptmsi):
        self.bearer, self.cell, self.area, self.link = bearer, cell, cell.area, link
        self.ptmsi = ptmsi  # under which the MS asked the RNC for it
        self.world, self.handset = bearer.world, bearer.handset
        self.references = None  # indexed by the direction in which their owner sends
        self.rerouting = None
        self.secured = self.imsi_shown = self.broken = self.released = self.handed_back = False
        self.linger = Timer(self.world.clock)

    @property
    def reaches_ms(self):
        return self.bearer.connection is self and not self.broken

    def data_form(self, down, ranap):
        return b"\x06" + self.references[not down] + b"\x00\x01" + gmm.lv(ranap)

    def put(self, content, down, sccp, procedure=None):
        event = self.world.truth.event(self.handset, content, self.link, down, procedure)
        self.world.truth.cross(event, self.link.frame(down, sccp))
        return event

    def put_ranap(self, content, down, ranap, procedure=None):
        return self.put(content, down, self.data_form(down, ranap), procedure)

    def reach_sgsn(self, event):
        if self.released or self.broken or self.handed_back:
            event.lost = GONE
            return
        event.link = self.link
        if self.references:
            ranap = iu.pdu(DIRECT_TRANSFER, (16, iu.per_length(bytes(event.content))))
            self.world.truth.cross(event, self.link.frame(UP, self.data_form(UP, ranap)))
        elif isinstance(event.content, REGISTRATIONS) and self.area.node.must_guess_operator(self.ptmsi):
            self.rerouting = Rerouting(self, event)
            self.open(event, [iu.REDIRECT_ATTEMPT])
        else:
            self.open(event)
        self.link.sgsn.receive(event, self)

    def open(self, event, extensions=()):
        rnc, sgsn = self.references = self.area.node.new_references()
        self.area.node.live[self] = None
        ranap = initial_ue(self.cell, bytes(event.content), rnc, extensions)
        fits = len(ranap) <= REQUEST_DATA_LIMIT
        if fits:
            request = b"\x01" + rnc + b"\x02\x02\x04" + RANAP_ADDRESS + gmm.tlv(0x0F, ranap) + b"\0"
            self.world.truth.cross(event, self.link.frame(UP, request))
        else:
            self.put("SCCP Connection Request", UP, b"\x01" + rnc + b"\x02\x02\x00" + RANAP_ADDRESS, event.procedure)
        self.put("SCCP Connection Confirm", DOWN, b"\x02" + rnc + sgsn + b"\x02\x00", event.procedure)
        if not fits:
            self.world.truth.cross(event, self.link.frame(UP, self.data_form(UP, ranap)))
        self.handset.bearers["gb"].llc_peer = self.handset.bearers["gb"].key = None

    def send(self, message, procedure=None, knows_imsi=True, spoil=None):
        extensions = ()
        if self.rerouting and isinstance(message, ANSWERS):
            self.rerouting, extensions = None, [iu.REDIRECTION_COMPLETED]
        event = self.put_ranap(message, DOWN, iu.downlink_transfer(bytes(message), extensions), procedure)
        event.lost = GONE if self.broken else CUT_OFF if spoil else self.handset.radio.loss(DOWN)
        if event.lost is CUT_OFF:
            self.world.clock.after(AT_ONCE, self.release, None, HASTY_RELEASE)
        elif not event.lost:
            self.handset.radio.carry("iu", DOWN, self.reach_ms, event, self.secured)
        elif self.handset.radio.maybe_report(event, lambda _: self.release(RADIO_CONNECTION_LOST, LOST_CONNECTION)):
            self.broken = True

    def hand_back(self, reject, procedure):
        """From here on the RNC passes nothing between this SGSN and the MS."""
        rerouting, self.rerouting = self.rerouting, None
        self.handed_back = True
        ranap = iu.redirection(bytes(reject), bytes(rerouting.event.content), reject.cause, self.handset.imsi)
        rerouting.on_handed_back(self, self.put_ranap(reject, DOWN, ranap, procedure))

    @property
    def awaits_rerouting(self):
        return self.reaches_ms and not self.released

    def reroute(self, rerouting, event):
        """The MS keeps its RRC connection, and notices nothing."""
        successor = self.bearer.connection = Connection(self.bearer, self.cell, event.link, self.ptmsi)
        successor.rerouting = rerouting
        successor.open(event, [permanent_identity(self.handset.imsi), iu.REDIRECT_ATTEMPT])
        event.link.sgsn.receive(event, successor)

    def reach_ms(self, event, protected=False):
        if self.bearer.connection is self:
            self.handset.receive(event, protected)
        else:
            event.lost = ABSENT

    def show_imsi(self):
        if not self.imsi_shown:
            self.imsi_shown = True
            self.put_ranap("Common ID", DOWN, iu.pdu(COMMON_ID, permanent_identity(self.handset.imsi)))

    def command_security(self):
        self.put_ranap("Security Mode Command", DOWN, SECURITY_MODE_COMMAND)

    def secure(self, then, procedure=None, reject_cause=None):
        self.command_security()
        self.handset.radio.carry("iu", DOWN, self.finish_securing, then, procedure, reject_cause)

    def finish_securing(self, then, procedure, reject_cause):
        if not self.reaches_ms:
            if procedure:
                procedure.security_failed = True
            self.release(RADIO_CONNECTION_LOST, LOST_CONNECTION)
        elif not self.released:
            self.secured = not reject_cause
            if reject_cause:
                self.put_ranap(f"Security Mode Reject, cause {reject_cause}", UP, iu.security_mode_reject(reject_cause))
            else:
                self.put_ranap("Security Mode Complete", UP, SECURITY_MODE_COMPLETE)
            then()

    def hold(self):
        self.linger.stop()

    def let_go(self, linger=None):
        self.linger.start(self.world.between(linger or LINGER), self.release)

    def release(self, rnc_cause=None, origin=None):
        if self.released:
            return
        self.released = True
        self.area.node.live.pop(self, None)
        if rnc_cause:
            self.put_ranap(f"Iu Release Request, cause {rnc_cause}", UP, iu.pdu(RELEASE_REQUEST, iu.cause(rnc_cause)))
        self.put_ranap("Iu Release Command", DOWN, iu.pdu(RELEASE, iu.cause(rnc_cause)) if rnc_cause else RELEASE_COMMAND)
        self.link.sgsn.lose(self, origin)
        self.handset.radio.carry("iu", DOWN, self.finish_release, origin)

    def vanish(self, origin):
        """A Reset ends it with no message of its own."""
        self.released = True
        del self.area.node.live[self]
        self.link.sgsn.lose(self, origin)
        self.handset.radio.carry("iu", DOWN, self.tell_ms, origin)

    def finish_release(self, origin):
        rnc, sgsn = self.references
        self.put_ranap("Iu Release Complete", UP, RELEASE_COMPLETE)
        self.put("SCCP Released", DOWN, b"\x04" + rnc + sgsn + b"\x00\x00")
        self.put("SCCP Release Complete", UP, b"\x05" + sgsn + rnc)
        self.tell_ms(origin)

    def tell_ms(self, origin):
        if self.bearer.connection is self:
            self.bearer.leave()
            self.handset.start_t3312()
            self.handset.lower_layer_failure(origin)
