"""The MS's side of authentication (4.7.7)."""
from builder import Quintuplet, gmm

from . import messages, spec
from .clock import Timer
from .spec import State

FAILURES = {"mac": (gmm.MAC_FAILURE, spec.T3318), "synch": (gmm.SYNCH_FAILURE, spec.T3320)}
INVALID_SIM = spec.Deregistration(keeps_identity=False, attach_after=spec.T3247_RANGE)


class Authentication:
    def __init__(self, ms):
        self.ms, self.world = ms, ms.world
        self.timer = Timer(ms.world.clock)  # T3318 or T3320, during which T3330 rests
        self.keys = {}

    def on_challenge(self, event, _):
        ms, challenge = self.ms, event.content
        if challenge.flaw in FAILURES:
            cause, seconds = FAILURES[challenge.flaw]
            ms.send(messages.AuthenticationFailure(challenge, cause), event.procedure)
            if ms.state is State.UPDATING:
                ms.updating.t3330.stop()
                self.timer.start(seconds, self.distrust_network)
            return
        vector = challenge.vector
        self.keys = {"ck_ik": vector.ck + vector.ik} if isinstance(vector, Quintuplet) else {"kc": vector.kc}
        if challenge.algorithm:
            ms.bearers["gb"].key = vector.kc
        res = bytes(octet ^ 0x5A for octet in vector[1]) if challenge.flaw == "wrong" else vector[1]
        ms.send(messages.AuthenticationResponse(challenge, res, ms.imeisv if challenge.asks_imeisv else None), event.procedure)
        if self.timer.running:
            self.timer.stop()
            ms.updating.start_t3330()

    def distrust_network(self):
        """4.7.7.6.1. It bars the cell, and finds another in the same area."""
        ms = self.ms
        ms.remark("deems that the network has failed the authentication")
        ms.bearer.release()
        ms.updating.start_t3330()
        ms.enter(self.world.random.choice([cell for cell in ms.cell.area.cells if cell != ms.cell]))

    def on_reject(self, event, _):
        """4.7.7.5"""
        if self.ms.state in spec.REGISTERED_STATES:
            self.ms.remark("takes its SIM for invalid")
            self.ms.updating.stop(event.procedure.refusal)
            self.ms.registration.deregister(INVALID_SIM)
