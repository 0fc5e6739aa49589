"""An SGSN's dealings with the HLR and the EIR, whichever protocol it speaks."""
from builder.core import Quintuplet, Triplet, gsm_map

TIMEOUT, DELAY = (15, 30), (3, 12)  # the first is MAP's medium timer
DIALOGUE = 0.3
NO_GAN_EVERY = 10  # subscribers, whose restriction bars neither Gb nor Iu
STATUSES = {"black": gsm_map.BLACK, "grey": gsm_map.GREY}


class Home:
    """A protocol supplies `ask_for_vectors`, `ask_to_locate`, `ask_about_imei`, `cancel` and `purge`, and the answers."""

    RESTRICTIONS = {}  # the bit that bars each access, if the protocol has them

    def __init__(self, talk, sgsn):
        self.talk, self.sgsn, self.world, self.imsi = talk, sgsn, talk.world, talk.imsi
        self.occupy(0)

    def occupy(self, seconds):
        """No outage begins in the middle of a dialogue."""
        self.sgsn.home_busy_until = max(self.sgsn.home_busy_until, self.world.clock.now + seconds + DIALOGUE)
        return seconds

    def refuse(self, how, cause):
        """Answers the last request. `cause` is GMM's."""
        raise NotImplementedError

    def fall_back(self):
        """Only MAP has versions."""
        return ()

    def wait(self, how, cause):
        """Returns whether the request is to be granted."""
        span = {"silent": TIMEOUT, "late": DELAY}.get(how)
        yield self.occupy(self.world.between(span)) if span else self.talk.hop()
        if how in (None, "late", "fallback", "restricted"):
            return True
        if how != "silent":
            self.refuse(how, cause)
        return False

    def get_vectors(self, how, cause, **resynchronisation):
        vectors = new_vectors(self.talk.ms)
        self.ask_for_vectors(len(vectors), **resynchronisation)
        if how == "fallback" and not self.talk.ms.profile.usim:
            yield from self.fall_back()
        if not (yield from self.wait(how, cause)):
            return []
        self.give_vectors(vectors)
        return vectors

    def locate(self, how, cause, access):
        """TS 23.060 6.9.1.2.2 steps 7 to 10."""
        self.ask_to_locate(access)
        if (yield from self.wait(how, cause)):
            relocate(self.talk, self.sgsn)
            barred = access if how == "restricted" else "gan" if self.talk.ms.number % NO_GAN_EVERY == 0 else None
            yield from self.confirm_location(self.RESTRICTIONS.get(barred))

    def check_imei(self, how):
        self.ask_about_imei(self.talk.ms.imeisv)
        yield self.talk.hop()
        self.give_status(STATUSES.get(how, gsm_map.WHITE))


def new_vectors(ms):
    octets = ms.world.random.randbytes
    if ms.profile.usim:
        return [Quintuplet(*map(octets, (16, 8, 16, 16, 16))) for _ in range(2)]
    return [Triplet(*map(octets, (16, 4, 8))) for _ in range(3)]


def relocate(talk, node):
    """The HLR cancels the SGSN that it knew before."""
    record = talk.world.records[talk.ms]
    previous, record.located = record.located, node
    if previous and previous is not node and not talk.world.outages.at_home(previous):
        talk.world.clock.play(previous.home(talk).cancel())
