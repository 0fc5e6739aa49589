"""The context transfer on Gn, S3 or S16 (TS 23.060 6.9.1.2.2 steps 2 and 4)."""
from builder import gmm
from builder.core import gtp, gtp1, gtp2

from ..links import DATAGRAMS
from ..messages import npdu_numbers
from ..spec import GEA3
from .gateway import gateway_of, tunnel_of

TRIES, TIMEOUT = 3, 3  # N3-REQUESTS and T3-RESPONSE
# For GTPv1 and GTPv2.
CAUSES = {"unknown": (194, 64), "error": (204, 72), "mismatch": (206, 95), "unauthenticated": (208, 92),
          "lacking": (202, 70)}
EUTRAN = 6


class Transfer:
    """`asked` is the node that the DNS named. If it is not the old node, it relays the request."""

    def __init__(self, talk, new, old, asked, identity, contexts, access, tlli=None):
        self.talk, self.new, self.old, self.asked = talk, new, old, asked
        self.identity, self.contexts, self.access, self.tlli = identity, contexts, access, tlli
        self.version = 2 if new.s4 and old.s4 else 1
        self.tunnels = new.new_identity(), old.new_identity()
        self.port = 30000 + self.tunnels[0] % 4 if self.version == 2 else gtp.PORT
        self.sequence = None
        self.unacknowledged = False

    def send(self, source, target, text, kinds, tunnel, body, ports=(gtp.PORT, gtp.PORT)):
        message = gtp.message(self.version, kinds[self.version - 1], tunnel, self.sequence, body)
        self.talk.send(source, target, DATAGRAMS, f"GTPv{self.version} {text}", message, *ports)

    def cause(self, how):
        code = CAUSES[how][self.version - 1] if how in CAUSES else (gtp1, gtp2)[self.version - 1].ACCEPTED
        return code, (gtp1, gtp2)[self.version - 1].cause_ie(code)

    def f_teid(self, node, tunnel):
        mmes = self.talk.core.mmes.values()
        interface = gtp2.S3_MME if node in mmes else gtp2.S3_SGSN if self.new in mmes or self.old in mmes else gtp2.S16_SGSN
        return gtp2.f_teid(interface, tunnel, node.host)

    def request(self, validated):
        ptmsi, rai, signature = self.identity
        imsi, signature = (self.talk.imsi, None) if validated else (None, signature)
        if self.version == 1:
            return gtp1.context_request(rai, signature, self.tunnels[0], self.new.host, self.tlli, not self.tlli and ptmsi, imsi)
        rat = {"gb": gtp2.GERAN, "iu": gtp2.UTRAN, "lte": EUTRAN}[self.access]
        return gtp2.context_request(rai, ptmsi, signature, self.f_teid(self.new, self.tunnels[0]), rat, imsi)

    def response(self, usable):
        talk, ms = self.talk, self.talk.ms
        # Wireshark 4.0 misreads a GTPv2 context that has triplets.
        vectors = talk.world.records[ms].vectors if self.version == 1 or ms.profile.usim else ()
        security = {"vectors": vectors, "imeisv": ms.imeisv, "algorithm": GEA3 * bool(ms.bearers["gb"].key),
                    **ms.authentication.keys}
        mm_context = (gtp1, gtp2)[self.version - 1].mm_context(**security) * usable
        gateway = gateway_of(talk.core, self.version == 2).host
        if self.version == 1:
            contexts = (gtp1.pdp_context(nsapi, *((2, *npdu_numbers(ms, nsapi)) if acknowledged else (3, 255, 255)),
                                         tunnel_of(ms, nsapi), gateway) for nsapi, acknowledged in self.contexts.items())
            return (gtp1.context_response(ms.imsi, self.tunnels[1], mm_context + b"".join(contexts))
                    + gtp1.address_ie(self.old.host))
        connections = b"".join(gtp2.pdn_connection((nsapi,), tunnel_of(ms), gateway) for nsapi in self.contexts)
        return gtp2.context_response(ms.imsi, mm_context + connections, self.f_teid(self.old, self.tunnels[1]),
                                     gtp2.f_teid(gtp2.S4_SGW, tunnel_of(ms), gateway, 1) * bool(connections))

    def try_version_2(self):
        """With an old SGSN that has only version 1."""
        self.version, self.sequence = 2, next(self.new.counter) % 2**16
        self.send(self.new, self.old, "Context Request", (None, gtp2.CONTEXT_REQUEST), 0, self.request(False))
        yield self.talk.hop()
        self.version = 1
        self.send(self.old, self.new, "Version Not Supported", (gtp.VERSION_NOT_SUPPORTED, None), 0, b"")

    def fetch(self, how=None, validated=False):
        if how in ("version", "fallback"):
            yield from self.try_version_2()
            if how == "version":
                return
        self.sequence = next(self.new.counter) % 2**16
        request = "Context Request" + ", MS validated" * validated, (gtp1.CONTEXT_REQUEST, gtp2.CONTEXT_REQUEST), 0
        body = self.request(validated)

        def ask():
            self.send(self.new, self.asked, *request, body, (self.port, gtp.PORT))
            if self.asked is not self.old:
                self.send(self.asked, self.old, *request, body, (self.port, gtp.PORT))

        if (yield from self.talk.insist(how, ask, TRIES, TIMEOUT)):
            code, refusal = self.cause(how)
            if how == "mismatch":  # the new SGSN needs the IMSI to authenticate the MS
                refusal += gtp1.imsi_ie(self.talk.imsi) if self.version == 1 else gtp2.ie(1, gmm.bcd(self.talk.imsi))
            self.unacknowledged = how not in CAUSES
            answer = self.response(how != "unusable") if self.unacknowledged else refusal
            self.send(self.old, self.new, f"Context Response, cause {code}", (gtp1.CONTEXT_RESPONSE, gtp2.CONTEXT_RESPONSE),
                      self.tunnels[0], answer, (gtp.PORT, self.port))
            if how == "unusable":
                yield self.talk.hop()
                self.acknowledge("lacking")

    def acknowledge(self, how=None):
        if self.unacknowledged:
            self.unacknowledged = False
            code, body = self.cause(how)
            self.send(self.new, self.old, f"Context Acknowledge, cause {code}",
                      (gtp1.CONTEXT_ACKNOWLEDGE, gtp2.CONTEXT_ACKNOWLEDGE), self.tunnels[1], body, (self.port, gtp.PORT))
