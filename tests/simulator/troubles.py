"""What can go wrong in an update, by the step of `steps` at which it strikes. An update meets at most one."""
from collections import defaultdict
from enum import Enum
from typing import NamedTuple

from builder import iu

from . import spec
from .origins import LOSSES, LOST_CONNECTION, OVERLOADED_BSS, SILENT_SGSN, Origin
from .radio import FADED

LASTING_SHARE = 0.5  # of passing troubles, that meet the next attempt too
BARRED_SHARE = 0.03  # in a shared RAN, where the subscriber's own operator will not have it either
UNASKED = "unasked"  # as a `how`: the SGSN knows that the step would fail, and skips it
UTRAN_GENERATED, MAINTENANCE, NO_RESOURCE = 15, 113, 114  # RANAP's causes


class End(Enum):
    """What the SGSN does in the end."""

    ACCEPT, RA_ONLY, REJECT, AUTHENTICATION_REJECT, RELEASE, SILENCE = range(6)


ACCEPT, RA_ONLY, REJECT, AUTHENTICATION_REJECT, RELEASE, SILENCE = End


class Trouble(NamedTuple):
    step: str | None
    percent: float  # of the updates that have the step
    party: str | None
    kind: str
    how: object  # what the step is told
    end: End
    cause: int | None = None
    needs: str | None = None  # one of `facts_of`
    also: tuple = ()

    @property
    def origin(self):
        return Origin(self.party, self.kind, self.also)

    @property
    def fatal(self):
        return self.end not in (ACCEPT, RA_ONLY)

    @property
    def prompt(self):
        """It brings a plain answer at once, and so cannot blur the proof of a planted fault."""
        return self.end in (REJECT, RA_ONLY) and self.how != "silent" and self.step not in ("authenticate", "secure")

    @property
    def calls_for_rerouting(self):
        """Annex N ii: a network failure only if the HLR answered with an error."""
        return (self.end is REJECT and self.cause in spec.REROUTING_CAUSES
                and (self.cause != spec.NETWORK_FAILURE or self.how == "error"))


NONE = Trouble(None, 0, None, "", None, ACCEPT)
DROPPED = Trouble("recall", 1.4, "sgsn", "has dropped the context", None, REJECT, spec.IMPLICITLY_DETACHED)
UNKNOWN = Trouble("fetch", 0.6, "old_sgsn", "does not know the MS", "unknown", REJECT, 9)
CONTEXT_GONE = DROPPED, UNKNOWN  # the same fact, as the SGSN itself and as another one meet it
SILENT_GATEWAY = Trouble("update_gateway", 0.5, "gateway", "silence", "silent", ACCEPT)
BARRED = [
    Trouble("validate", 0.3, "sgsn", "area restriction", None, REJECT, 13),
    Trouble("validate", 0.45, "sgsn", "area restriction", None, REJECT, 15),
    Trouble("locate", 0.7, "hlr", "system failure", "error", REJECT, 17),
]
TROUBLES = [
    Trouble("admit", 0.9, "sgsn", "congestion", None, REJECT, spec.CONGESTION),
    Trouble("admit", 0.6, "sgsn", "congestion", None, REJECT, spec.NEW_CELL),
    Trouble("admit", 0.08, "sgsn", "refuses a flawless Request", None, REJECT, 96),
    Trouble("admit", 0.15, "sgsn", "refuses a flawless Request", None, REJECT, 100),
    Trouble("admit", 0.2, "sgsn", "refuses a flawless Request", None, REJECT, 111),
    DROPPED,
    Trouble("look_up", 1, "dns", "NXDOMAIN", "unknown", REJECT, 9),
    Trouble("look_up", 0.8, "dns", "SERVFAIL", "error", REJECT, 17),
    Trouble("look_up", 0.8, "dns", "silence", "silent", REJECT, 9),
    Trouble("look_up", 1, "dns", "NXDOMAIN for the NAPTR record's host", "no host", REJECT, 9, needs="s4"),
    Trouble("look_up", 0.4, "dns", "truncation, and no TCP", "truncated", REJECT, 9),
    Trouble("look_up", 2, "dns", "answers the second query", "late", ACCEPT),
    UNKNOWN,
    Trouble("fetch", 0.2, "old_sgsn", "system failure", "error", REJECT, 17),
    Trouble("fetch", 0.4, "old_sgsn", "silence", "silent", REJECT, 9),
    Trouble("fetch", 0.15, "old_sgsn", "a context without its MM Context", "unusable", REJECT, 17),
    Trouble("fetch", 0.8, "old_sgsn", "Version Not Supported", "version", REJECT, 9, needs="older peer", also=("sgsn",)),
    Trouble("fetch", 1.5, "old_sgsn", "older GTP version", "fallback", ACCEPT, needs="older peer"),
    Trouble("fetch", 1, "old_sgsn", "answers the second request", "late", ACCEPT),
    Trouble("get_vectors", 0.3, "hlr", "unknown subscriber", "unknown", REJECT, 8),
    Trouble("get_vectors", 0.6, "hlr", "system failure", "error", REJECT, 17),
    Trouble("get_vectors", 0.3, "hlr", "undeliverable", "returned", REJECT, 17),
    Trouble("get_vectors", 0.4, "hlr", "silence", "silent", REJECT, 17),
    Trouble("get_vectors", 0.5, "hlr", "no vectors", "empty", REJECT, 17),
    Trouble("get_vectors", 5, "hlr", "older MAP version", "fallback", ACCEPT),
    Trouble("authenticate", 0.35, "ms", "wrong response", "wrong", AUTHENTICATION_REJECT),
    Trouble("authenticate", 0.15, "ms", "wrong response", "wrong", REJECT, 3),
    Trouble("authenticate", 0.25, "sgsn", "refuses the right response", "right", AUTHENTICATION_REJECT),
    Trouble("authenticate", 0.4, "hlr", "MAC failure", "mac", AUTHENTICATION_REJECT, needs="usim"),
    Trouble("authenticate", 0.4, "hlr", "resynchronisation fails", "synch twice", AUTHENTICATION_REJECT, needs="usim"),
    Trouble("authenticate", 3, "hlr", "resynchronisation", "synch", ACCEPT, needs="usim"),
    Trouble("authenticate", 0.5, *LOSSES[FADED][:2], "deaf", ACCEPT),
    Trouble("authenticate", 0.25, *LOSSES[FADED][:2], "mute", ACCEPT),
    Trouble("check_imei", 1.2, "hlr", "blacklisted IMEI", "black", REJECT, 6),
    Trouble("check_imei", 2, "hlr", "greylisted IMEI", "grey", ACCEPT),
    Trouble("secure", 0.3, "ran", "Security Mode Reject", iu.SECURITY_CONFLICT, RELEASE, needs="unsecured"),
    Trouble("secure", 0.15, "ran", "Security Mode Reject", iu.ALGORITHMS_NOT_SUPPORTED, RELEASE, needs="unsecured"),
    Trouble("secure", 0.15, "ran", "Security Mode Reject", iu.ALGORITHMS_NOT_SUPPORTED, REJECT, 17, needs="unsecured"),
    Trouble("secure", 0.2, "ran", "no answer to the Security Mode Command", "silent", RELEASE, needs="unsecured"),
    Trouble("secure", 0.2, *LOST_CONNECTION[:2], "lost", RELEASE, needs="unsecured"),
    Trouble("screen", 0.6, "sgsn", "congestion", None, REJECT, spec.CONGESTION),
    *(Trouble("disturb", 0.12, "ran", "the RNC releases the connection", cause, RELEASE, needs="iu")
      for cause in (UTRAN_GENERATED, MAINTENANCE, NO_RESOURCE)),
    Trouble("disturb", 0.2, *OVERLOADED_BSS[:2], "shed", ACCEPT, needs="gb"),
    Trouble("update_gateway", 0.6, "gateway", "silence", "silent", SILENCE),
    SILENT_GATEWAY,
    Trouble("locate", 0.1, "hlr", "unknown subscriber", "unknown", REJECT, 8),
    Trouble("locate", 0.15, "hlr", "no GPRS subscription", "no gprs", REJECT, 7),
    Trouble("locate", 0.2, "hlr", "roaming not allowed", "roaming", REJECT, 11),
    Trouble("locate", 0.1, "hlr", "operator's barring", "barred", REJECT, 14),
    Trouble("locate", 0.25, "hlr", "access restriction", "restricted", REJECT, 15, needs="restrictions"),
    Trouble("locate", 0.3, "hlr", "abort", "abort", REJECT, 17),
    Trouble("locate", 0.3, "hlr", "undeliverable", "returned", REJECT, 17),
    Trouble("locate", 0.3, "hlr", "silence", "silent", REJECT, 17),
    Trouble("locate", 0.1, "hlr", "silence", "silent", SILENCE),
    Trouble("locate", 0.5, "hlr", "slowness", "late", ACCEPT),
    *BARRED,
    Trouble("validate", 0.08, "sgsn", "area restriction", None, REJECT, 12),
    Trouble("validate", 0.1, *SILENT_SGSN[:2], None, SILENCE),
    Trouble("update_vlr", 2.5, "vlr", "silence", "silent", RA_ONLY, 16),
    Trouble("update_vlr", 3, "vlr", "reject", spec.NETWORK_FAILURE, RA_ONLY, spec.NETWORK_FAILURE),
    Trouble("update_vlr", 0.7, "vlr", "reject", spec.CONGESTION, RA_ONLY, spec.CONGESTION),
    Trouble("update_vlr", 0.7, "vlr", "reject", spec.IMSI_UNKNOWN, RA_ONLY, spec.IMSI_UNKNOWN),
    Trouble("ask_scf", 6, "scf", "release", "release", REJECT, 7),
    Trouble("ask_scf", 2, "scf", "error, and the default is to continue", "error", ACCEPT),
]
BY_STEP = defaultdict(list)
for each in TROUBLES:
    BY_STEP[each.step].append(each)
PERCENTS = {step: sum(each.percent for each in troubles) for step, troubles in BY_STEP.items()}


def stranger(cause):
    """Another operator's subscriber in a shared RAN. That is no failure, as long as its own operator has it."""
    return Trouble("screen", 0, "sgsn", "another operator's subscriber", None, REJECT, cause)


def context_gone(kind, party=None, also=()):
    """CONTEXT_GONE for a known reason. Where the party is no SGSN, the old one's refusal is as true a cause."""
    return (DROPPED._replace(kind=kind, party=party or "sgsn", also=also),
            UNKNOWN._replace(kind=kind, party=party or "old_sgsn", also=also + ("old_sgsn",) * bool(party)))


def facts_of(path, source):
    sgsn = path.link.sgsn
    return {None, path.link.access, path.handset.profile.usim and "usim",
            path.needs_security and not path.secured and "unsecured", sgsn.s4 and "s4",
            sgsn.s4 and source and not source.node.s4 and source.asked is source.node and "older peer",
            bool(sgsn.profile.home.RESTRICTIONS) and "restrictions"}


def choose(world, record, steps, path, source):
    ms, facts = path.handset, facts_of(path, source)

    def fits(trouble):
        return trouble.step in steps and trouble.needs in facts

    for trouble in filter(fits, record.refusals):
        return trouble
    last, record.trouble = record.trouble, NONE
    if not path.link.tapped:
        return NONE
    if not ms.in_fault and (struck := world.blackouts.strike(steps, path, source, fits)):
        return struck
    if fits(last) and world.chance(LASTING_SHARE):
        trouble = last
    elif path.rerouting and world.chance(BARRED_SHARE):
        trouble = world.random.choice(BARRED)
    else:
        trouble = draw(world, steps)
    if not fits(trouble) or ms.in_fault and not trouble.prompt:
        return NONE
    if trouble.end is not ACCEPT and trouble.cause not in spec.AREA_FORBIDDING_CAUSES:
        record.trouble = trouble
    return trouble


def draw(world, steps):
    for step in steps:
        if step in PERCENTS and world.chance(PERCENTS[step] / 100):
            return world.pick({trouble: trouble.percent for trouble in BY_STEP[step]})
    return NONE


def refusals_after(trouble, before):
    """The troubles that stay until the next attach. They matter if the MS misses the refusal, or ignores it."""
    if trouble in before:
        return before
    if trouble in CONTEXT_GONE:
        return CONTEXT_GONE
    if trouble.how == UNASKED:
        return ()
    deregisters = trouble.end is AUTHENTICATION_REJECT or trouble.end is REJECT and trouble.cause in spec.DEREGISTERING_CAUSES
    return (trouble,) * deregisters
