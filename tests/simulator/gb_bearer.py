"""A handset's messages on Gb: LLC, TLLIs and the BSS's signals."""
from builder import gb, gmm
from builder.capture import ipv4, udp

from .identities import PTMSI_BITS
from .messages import ANSWERS, NEVER_CIPHERED, REGISTRATIONS, AttachRequest, IdentityRequest, Reject
from .origins import LOST_CONNECTION
from .radio import ABSENT, DOWN, DUPLICATE, MISADDRESSED, SHED, UP
from .rerouting import Rerouting

SIGNALLING_BVCI = 0
LLC_NULL = gb.with_fcs(b"\x01\xe0")
XID_RESET, XID_RESPONSE = gb.xid(), gb.xid(reset=False)
PACKET = ipv4("192.0.2.100", "192.0.2.101", 17, udp(9, 9, b"data"))
DATA_NSAPI, DATA_SAPI = 5, 3
SUSPEND_ACK, RESUME_ACK = b"\x0c", b"\x0f"
DUPLICATE_WINDOW = 32
IMSI_IEI = 0x0D
PROCESSOR_OVERLOAD, QUOTED_OCTETS = 0, 8


class UserData:
    def __str__(self):
        return "user data"


class GbBearer:
    """The MS's end, what the BSS keeps of it, and the LLC state of both ends."""

    def __init__(self, world, handset):
        self.world, self.handset = world, handset
        self.paths = {}
        self.bindings = {}  # for each BSS, the TLLI of the last request and the link that it took
        self.llc_peer = None  # the SGSN whose LLC is in step with the MS's
        self.sent_up = self.sent_down = self.sent_data = 0
        self.numbered = []  # the events of the first frames since the last reset, by N(U)
        self.key = None  # while ciphering is on

    def ciphers(self, content):
        return bool(self.key) and not isinstance(content, (str, *NEVER_CIPHERED))

    def frame(self, octets, down, sequence, ciphered, sapi=1):
        """IOV-UI stays 0. The builder ciphers for SAPI 1, and another SAPI only changes these bits of the input."""
        frame = gb.llc(octets, down, sequence, ciphered, sapi)
        return gb.cipher(frame, self.key, sequence, (sapi ^ 1) << 27, down) if ciphered else frame

    def route(self, node, tlli, registers=False):
        """A TLLI that names none of the BSS's SGSNs follows the last request, so that a procedure stays with one SGSN."""
        bound_tlli, bound_link = self.bindings.get(node, (None, node.links[0]))
        if not registers:
            return node.owner(tlli) or bound_link
        link = bound_link if tlli == bound_tlli else node.select(tlli)
        self.bindings[node] = tlli, link
        return link

    def path(self, link, cell, tlli):
        """The SGSN answers to the cell and the TLLI that it heard last."""
        if (link, cell.area) not in self.paths:
            self.paths[link, cell.area] = GbPath(self, link, cell.area)
        path = self.paths[link, cell.area]
        path.cell, path.tlli = cell, tlli
        return path

    def reset_llc(self):
        self.sent_up = self.sent_data = 0
        self.numbered = []

    def restart_llc(self):
        self.reset_llc()
        self.llc_peer = self.key = None

    def send(self, message, procedure=None):
        # A frame that the radio loses has used its N(U) all the same.
        self.sent_up += 1
        frame = self.frame(bytes(message), UP, self.sent_up - 1, self.ciphers(message))
        event = self.transmit(message, frame, procedure, self.handset.radio.loss(UP))
        if self.sent_up <= len(self.numbered):
            event.lost = DUPLICATE  # TS 44.064 8.4.2
        elif self.sent_up <= DUPLICATE_WINDOW:
            self.numbered.append(event)
        return event

    def send_data(self, procedure=None):
        if DATA_NSAPI in self.handset.contexts:
            sndcp = bytes([0x60 | DATA_NSAPI, 0]) + (self.sent_data % 4096).to_bytes(2, "big") + PACKET
            frame = self.frame(sndcp, UP, self.sent_data, bool(self.key), DATA_SAPI)
            self.sent_data += 1
            self.transmit(UserData(), frame, procedure, self.handset.radio.loss(UP))

    def change_cell(self):
        if self.handset.ready:
            self.transmit("LLC NULL (cell update)", LLC_NULL)

    def leave(self):
        """Gb has no connection to give up."""

    release = leave

    def transmit(self, content, frame, procedure=None, lost=None):
        ms = self.handset
        event = self.world.truth.event(ms, content, ms.cell.area.node, UP, procedure, ms.tlli)
        event.lost, event.ciphered = lost, self.ciphers(content)
        if frame is not LLC_NULL:
            ms.start_ready()  # 4.7.2.1.1
        if not lost:
            ms.radio.carry("gb", UP, self.reach_bss, event, ms.cell, frame)
        return event

    def reach_bss(self, event, cell, frame):
        node, registers = cell.area.node, isinstance(event.content, REGISTRATIONS)
        event.link = self.route(node, event.tlli, registers)
        path = self.path(event.link, cell, event.tlli)
        flagged = registers and node.must_guess_operator(event.tlli)
        if registers and not (flagged and path.rerouting and path.rerouting.covers(event)):
            path.rerouting = Rerouting(path, event, frame) if flagged else None
        self.reach_sgsn(event, path, frame, gb.REDIRECT_ATTEMPT * flagged)

    def reach_sgsn(self, event, path, frame, elements):
        cell, path.last_heard = path.cell, event
        bssgp = gb.uplink(event.tlli, cell.area.rai, frame, cell.number, elements)
        self.world.truth.cross(event, event.link.frame(UP, bssgp, cell.number))
        if isinstance(event.content, AttachRequest):
            self.llc_peer = None
        if event.lost is not DUPLICATE:
            event.link.sgsn.receive(event, path)

    def signal(self, name, down, bssgp, tlli=None, bvci=SIGNALLING_BVCI, link=None):
        link = link or self.route(self.handset.cell.area.node, self.handset.tlli)
        self.world.truth.cross(self.world.truth.event(self.handset, name, link, down, tlli=tlli), link.frame(down, bssgp, bvci))

    def suspend(self):
        tlli, rai = self.handset.tlli, self.handset.identity.rai
        self.signal("SUSPEND", UP, gb.suspend(tlli, rai), tlli)
        # The acknowledgement has the elements of RESUME, and the other way round.
        self.signal("SUSPEND-ACK", DOWN, SUSPEND_ACK + gb.resume(tlli, rai)[1:], tlli)

    def resume(self):
        tlli, rai = self.handset.tlli, self.handset.identity.rai
        self.signal("RESUME", UP, gb.resume(tlli, rai), tlli)
        self.signal("RESUME-ACK", DOWN, RESUME_ACK + gb.suspend(tlli, rai)[1:], tlli)

    def page(self):
        ms = self.handset
        self.signal("PAGING-PS", DOWN, gb.paging(ms.imsi, ms.cell.area.rai, ms.ptmsi))


class GbPath:
    """An SGSN's way to the MS in one routing area."""

    needs_security = secured = False

    def __init__(self, bearer, link, area):
        self.bearer, self.link, self.area = bearer, link, area
        self.world, self.handset = bearer.world, bearer.handset
        self.cell = self.tlli = self.rerouting = self.last_heard = None
        self.ciphers = self.handset.profile.ciphers

    @property
    def ptmsi(self):
        return self.tlli | PTMSI_BITS

    def send(self, message, procedure=None, knows_imsi=True, spoil=None):
        bearer, radio, sgsn = self.bearer, self.handset.radio, self.link.sgsn
        if bearer.llc_peer is not sgsn:
            bearer.llc_peer, bearer.sent_down = sgsn, 0
            self.transmit("XID reset", XID_RESET)
            radio.carry("gb", DOWN, self.answer_xid, self.tlli)
        shows_imsi = knows_imsi and not isinstance(message, IdentityRequest) and self.world.chance(sgsn.profile.imsi_share)
        elements = b""
        if self.rerouting and isinstance(message, ANSWERS):
            self.rerouting, elements = None, gb.redirection_completed(not isinstance(message, Reject))
        ciphered = bearer.ciphers(message) and spoil != "plain"
        frame = bearer.frame(bytes(message), DOWN, bearer.sent_down, ciphered)
        astray = spoil and spoil != "plain"
        path = self.misaddressed(message, spoil) if astray else self
        event = path.transmit(message, frame, procedure, shows_imsi or spoil == "new tlli", elements)
        event.ciphered = ciphered
        bearer.sent_down += 1
        event.lost = MISADDRESSED if astray else radio.loss(DOWN)
        if event.lost is SHED:
            status = gb.status(PROCESSOR_OVERLOAD, gb.downlink(self.tlli, b"")[:QUOTED_OCTETS])
            bearer.signal("STATUS, processor overload", UP, status, self.tlli, link=self.link)
        elif event.lost:
            radio.maybe_report(event, self.report_loss)
        else:
            radio.carry("gb", DOWN, self.reach_ms, event)

    def misaddressed(self, accept, spoil):
        path = GbPath(self.bearer, self.link, self.area)
        path.cell, path.tlli = (self.cell, accept.ptmsi) if spoil == "new tlli" else (spoil, self.tlli)
        return path

    def transmit(self, content, frame, procedure=None, shows_imsi=False, elements=b""):
        return self.put(content, gb.downlink(self.tlli, frame, self.handset.imsi if shows_imsi else None, extra=elements),
                        procedure)

    def put(self, content, bssgp, procedure):
        event = self.world.truth.event(self.handset, content, self.link, DOWN, procedure, self.tlli)
        self.world.truth.cross(event, self.link.frame(DOWN, bssgp, self.cell.number))
        return event

    def hand_back(self, reject, procedure):
        """The SGSN keeps no LLC state for an MS that it passes on."""
        bearer, rerouting = self.bearer, self.rerouting
        frame = gb.llc(bytes(reject), DOWN, bearer.sent_down if bearer.llc_peer is self.link.sgsn else 0)
        self.rerouting = bearer.llc_peer = None
        bssgp = gb.redirection(self.tlli, frame, rerouting.llc_frame, reject.cause, self.handset.imsi)
        rerouting.on_handed_back(self, self.put(reject, bssgp, procedure))

    @property
    def awaits_rerouting(self):
        """A later request of the MS has not overtaken it."""
        return not self.world.records[self.handset].transaction

    def reroute(self, rerouting, event):
        self.bearer.bindings[self.area.node] = event.tlli, event.link
        path = self.bearer.path(event.link, self.cell, event.tlli)
        path.rerouting = rerouting
        elements = gb.REDIRECT_ATTEMPT + gb.element(IMSI_IEI, gmm.imsi(self.handset.imsi))
        self.bearer.reach_sgsn(event, path, rerouting.llc_frame, elements)

    def is_heard(self, tlli):
        """Back from LTE, the MS no longer listens to the TLLIs that it had before."""
        ms = self.handset
        return ms.listens_in(self.area) and (not ms.mapped or tlli == ms.tlli)

    def answer_xid(self, tlli):
        if self.is_heard(tlli):
            self.bearer.reset_llc()
            self.bearer.transmit("XID response", XID_RESPONSE)

    def reach_ms(self, event):
        if self.is_heard(event.tlli):
            self.handset.receive(event, protected=False)
        else:
            event.lost = ABSENT

    def report_loss(self, event):
        """A discarded frame ends nothing. Lost contact is a lower layer failure, which the MS may not notice."""
        if self.world.chance(0.5):
            self.bearer.signal("LLC-DISCARDED", UP, gb.llc_discarded(event.tlli, self.cell.number), event.tlli, link=event.link)
            return
        self.bearer.signal("RADIO-STATUS", UP, gb.radio_status(event.tlli), event.tlli, self.cell.number, event.link)
        event.link.sgsn.lose(self, LOST_CONNECTION)
        if self.world.chance(0.5) and event.procedure and event.procedure is self.handset.updating.procedure:
            self.handset.lower_layer_failure(LOST_CONNECTION)

    def show_imsi(self):
        """BSSGP has no message for it."""

    def hold(self, linger=None):
        """Gb has no connection to keep or to release."""

    let_go = hold
