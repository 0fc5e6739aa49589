"""The NAS messages, as values that the state machines read and that can encode themselves."""
from dataclasses import dataclass, fields

from builder import Quintuplet, Rai, gmm

from .identities import Identity

CELL_NOTIFICATION = b"\x8c"
NO_TMSI = b"\x90"
CS_VOICE_ONLY = gmm.tlv(0x5D, b"\0")
EXTENDED_TIMERS = b"\xc1"
EDRX = gmm.tlv(0x6E, b"\x02")
FOLLOW_ON = POWER_OFF = 8
REATTACH_REQUIRED, REATTACH_NOT_REQUIRED = 1, 2
GPRS_ONLY, GPRS_AND_IMSI = 1, 3  # as attach type, attach result and detach type
# The builder's radio capabilities, with UMTS FDD and one of several multislot classes.
RADIO_CAPABILITIES = {
    multislot: gmm.bits(gmm.radio_entry(1, f"100 1 1010000 1 0 0 0  1 0 1 {multislot:05b} 1 0 0 0 0  0 0 1 1 0 0"))
    for multislot in range(4, 13)}


def minutes(count):
    """A GPRS Timer (10.5.7.3)."""
    return None if count is None else 0x20 | count


def seconds(count):
    """A GPRS Timer, in units of 2 s if it is below a minute."""
    return count // 2 if count < 60 else minutes(count // 60)


def identity_elements(s1, additional, periodic=False):
    """From the UE network capability to the P-TMSI type (9.4.14.10 to 9.4.14.17), which an attach has in the same order."""
    if not s1:
        return gmm.NATIVE
    return (gmm.UE_CAPABILITY * (not periodic) + gmm.optional(additional, lambda native: gmm.additional_identity(*native[:2]))
            + CS_VOICE_ONLY + (gmm.MAPPED if additional else gmm.NATIVE))


def npdu_numbers(ms, nsapi):
    """The SGSN's Send and Receive N-PDU Number. They stand still, since user data flows only in unacknowledged mode."""
    return (37 * ms.number + 11 * nsapi) % 256, (91 * ms.number + 53 * nsapi) % 256


def network_capability(s1):
    return gmm.S1_CAPABILITY if s1 else gmm.NETWORK_CAPABILITY


class Message:
    __slots__ = ()

    def __str__(self):
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        return " ".join([type(self).__name__, *(
            f"{name}={value:x}" if name in ("ptmsi", "signature", "tmsi") else f"{name}={value}"
            for name, value in values if value is not None and value is not False)])


@dataclass(slots=True)
class Request(Message):
    kind: int
    old_rai: Rai
    signature: int | None
    ptmsi: int | None
    nsapis: tuple
    multislot: int
    drx: int | None
    low_priority: int | None
    edrx: bool
    follow_on: bool
    s1: bool
    additional: Identity | None  # the native identity, beside a mapped one
    has_tmsi: bool = False

    @property
    def from_lte(self):
        return self.additional is not None

    @property
    def combined(self):
        return self.kind in (gmm.COMBINED, gmm.COMBINED_ATTACH)

    @property
    def attaches_imsi(self):
        return self.kind == gmm.COMBINED_ATTACH

    def __bytes__(self):
        early = gmm.optional(self.drx, lambda cycle: bytes([0x27, cycle, 0])) + NO_TMSI * (self.combined and not self.has_tmsi)
        extra = (identity_elements(self.s1, self.additional, self.kind == gmm.PERIODIC)
                 + gmm.optional(self.low_priority, lambda bit: bytes([0xD0 | bit])) + EXTENDED_TIMERS + EDRX * self.edrx)
        return gmm.request(self.kind | FOLLOW_ON * self.follow_on, self.old_rai, self.signature, self.ptmsi,
                           network_capability(self.s1), self.nsapis, radio=RADIO_CAPABILITIES[self.multislot], early=early,
                           extra=extra)


@dataclass(slots=True)
class Accept(Message):
    rai: Rai
    result: int
    t3312: int  # in seconds
    t3302: int | None  # in minutes, like T3346
    signature: int | None
    ptmsi: int | None
    nsapis: tuple
    npdus: dict | None
    cause: int | None
    edrx: bool
    cell_notification: bool
    standby: bool = False
    tmsi: int | None = None

    @property
    def needs_complete(self):
        return self.ptmsi is not None or self.npdus is not None or self.tmsi is not None

    def __bytes__(self):
        extra = CELL_NOTIFICATION * self.cell_notification + gmm.pdp_status(self.nsapis) + EDRX * self.edrx
        return gmm.accept(self.rai, self.result, seconds(self.t3312), self.standby, self.signature, self.ptmsi,
                          self.tmsi and gmm.tmsi(self.tmsi), self.npdus, cause=self.cause, t3302=minutes(self.t3302),
                          extra=extra)


@dataclass(slots=True)
class Complete(Message):
    npdus: dict | None

    def __bytes__(self):
        return gmm.complete(self.npdus)


@dataclass(slots=True)
class Reject(Message):
    cause: int
    t3302: int | None = None
    t3346: int | None = None

    def __bytes__(self):
        return gmm.reject(self.cause, minutes(self.t3302), minutes(self.t3346))


@dataclass(slots=True)
class AttachRequest(Message):
    kind: int
    imsi: str | None
    ptmsi: int | None
    signature: int | None
    old_rai: Rai
    multislot: int
    s1: bool
    additional: Identity | None
    has_tmsi: bool = False

    @property
    def attaches_imsi(self):
        return self.kind == GPRS_AND_IMSI

    def __bytes__(self):
        extra = (gmm.signature_ie(self.signature) + NO_TMSI * (self.attaches_imsi and not self.has_tmsi)
                 + identity_elements(self.s1, self.additional) + EXTENDED_TIMERS)
        octets = gmm.attach_request(gmm.imsi(self.imsi) if self.imsi else gmm.tmsi(self.ptmsi), self.kind, self.old_rai,
                                    RADIO_CAPABILITIES[self.multislot], extra)
        # The builder has one capability for all attaches, as their first element.
        return octets.replace(gmm.lv(gmm.NETWORK_CAPABILITY), gmm.lv(network_capability(self.s1)), 1)


@dataclass(slots=True)
class AttachAccept(Message):
    rai: Rai
    result: int
    t3312: int
    signature: int | None
    ptmsi: int
    cell_notification: bool

    def __bytes__(self):
        return (gmm.attach_accept(self.rai, self.ptmsi, self.signature, self.result, seconds(self.t3312))
                + CELL_NOTIFICATION * self.cell_notification)


@dataclass(slots=True)
class AttachReject(Message):
    cause: int

    def __bytes__(self):
        return bytes([8, 4, self.cause])


@dataclass(slots=True)
class DetachRequest(Message):
    kind: int
    power_off: bool
    ptmsi: int
    signature: int | None

    def __bytes__(self):
        return (gmm.detach_request(self.kind | POWER_OFF * self.power_off) + gmm.ptmsi_ie(self.ptmsi)
                + gmm.optional(self.signature, lambda value: gmm.tlv(0x19, value.to_bytes(3, "big"))))


@dataclass(slots=True)
class IdentityResponse(Message):
    imsi: str

    def __bytes__(self):
        return gmm.identity_response(gmm.imsi(self.imsi))


@dataclass(slots=True)
class AuthenticationRequest(Message):
    vector: tuple
    reference: int
    asks_imeisv: bool
    flaw: str | None  # what the MS will make of it
    algorithm: int = 0

    def __str__(self):
        return f"AuthenticationRequest RAND={self.vector.rand[:4].hex()}..."

    def __bytes__(self):
        autn = self.vector.autn if isinstance(self.vector, Quintuplet) else None
        return gmm.authentication_request(self.algorithm, self.vector.rand, 0, autn, self.asks_imeisv, self.reference)


@dataclass(slots=True)
class AuthenticationResponse(Message):
    challenge: AuthenticationRequest
    res: bytes
    imeisv: str | None

    def __str__(self):
        return "AuthenticationResponse" + ", wrong" * (self.res != self.challenge.vector[1])

    def __bytes__(self):
        return gmm.authentication_response(self.res, self.imeisv, self.challenge.reference)


@dataclass(slots=True)
class AuthenticationFailure(Message):
    challenge: AuthenticationRequest
    cause: int

    @property
    def auts(self):
        return self.challenge.vector.rand[::-1][:14]

    def __str__(self):
        return f"AuthenticationFailure cause={self.cause}"

    def __bytes__(self):
        return gmm.authentication_failure(self.cause, self.auts)


@dataclass(slots=True)
class ServiceRequest(Message):
    ptmsi: int

    def __bytes__(self):
        return gmm.service_request(self.ptmsi)


@dataclass(slots=True)
class ServiceReject(Message):
    cause: int
    t3346: int | None = None

    def __bytes__(self):
        return gmm.service_reject(self.cause, minutes(self.t3346))


@dataclass(slots=True)
class NetworkDetach(Message):
    cause: int | None  # with none, the MS is to attach again

    def __bytes__(self):
        return gmm.detach_request(REATTACH_NOT_REQUIRED if self.cause else REATTACH_REQUIRED, self.cause)


@dataclass(slots=True)
class Status(Message):
    cause: int

    def __bytes__(self):
        return bytes([8, 0x20, self.cause])


@dataclass(slots=True)
class ActivateRequest(Message):
    nsapi: int

    def __bytes__(self):
        return gmm.activate_request(self.nsapi)


@dataclass(slots=True)
class ActivateAccept(Message):
    nsapi: int
    acknowledged: bool

    def __bytes__(self):
        return gmm.activate_accept(self.nsapi, 2 if self.acknowledged else 3)


def constant(name, octets):
    """The class of a message that never varies."""
    return dataclass(type(name, (Message,), {"__bytes__": lambda self: octets}))


AttachComplete = constant("AttachComplete", gmm.ATTACH_COMPLETE)
AuthenticationReject = constant("AuthenticationReject", gmm.AUTHENTICATION_REJECT)
IdentityRequest = constant("IdentityRequest", gmm.IDENTITY_REQUEST)
DetachAccept = constant("DetachAccept", b"\x08\x06\x00")
NetworkDetachAccept = constant("NetworkDetachAccept", b"\x08\x06")

RAU_MESSAGES = Request, Accept, Complete, Reject
CHALLENGE_REPLIES = AuthenticationResponse, AuthenticationFailure
REGISTRATIONS = Request, AttachRequest
# 4.7.1.2
NEVER_CIPHERED = (*REGISTRATIONS, *CHALLENGE_REPLIES, AttachReject, AuthenticationRequest, AuthenticationReject, IdentityRequest,
                  IdentityResponse, Reject)
ANSWERS = Accept, Reject, AttachAccept, AttachReject
