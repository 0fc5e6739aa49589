"""An MS and its network, which keep to the specification unless a test tells them otherwise."""
from . import gmm


class Mobile:
    """Each method sends one message and returns its frame number. A carrier supplies up() and down()."""

    sends_ptmsi = False

    def __init__(self, capture, number=1, cell=gmm.RA1, ptmsi=None):
        self.capture = capture
        self.number = number
        self.imsi = f"00101{number:010d}"
        self.imeisv = f"00440000{number:06d}01"
        self.cell = self.rai = cell
        self.ptmsi = ptmsi or 0xC0000000 | number << 8
        self.signature = None
        self.last_request = None
        self.shared = False  # the RAN may reroute a Request

    def up(self, message):
        raise NotImplementedError

    def down(self, message):
        raise NotImplementedError

    def begin(self, attaching=False):
        """A procedure starts."""

    def adopt(self, rai, ptmsi, signature):
        self.rai, self.ptmsi, self.signature = rai, ptmsi or self.ptmsi, signature

    def take_over(self, other):
        """The same MS, now on this carrier."""
        self.imsi, self.rai, self.ptmsi, self.signature = other.imsi, other.rai, other.ptmsi, other.signature
        self.imeisv = other.imeisv
        return self

    def move(self, cell, after=30):
        self.capture.wait(after)
        self.cell = cell
        return self

    def attach_request(self, **values):
        self.begin(attaching=True)
        return self.up(gmm.attach_request(gmm.imsi(self.imsi), **values))

    def attach_accept(self, signature=0x111111, ptmsi=None, **values):
        frame = self.down(gmm.attach_accept(self.cell, ptmsi or self.ptmsi, signature, **values))
        self.adopt(self.cell, ptmsi, signature)
        return frame

    def attach(self, kind=1, **values):
        self.attach_request(kind=kind)
        self.attach_accept(result=3 if kind == 3 else 1, **values)
        self.up(gmm.ATTACH_COMPLETE)
        return self

    def activate(self, nsapi, reliability_class):
        self.up(gmm.activate_request(nsapi))
        self.down(gmm.activate_accept(nsapi, reliability_class))

    def request(self, kind=gmm.RA, **values):
        values = {"old_rai": self.rai, "signature": self.signature, "ptmsi": self.ptmsi if self.sends_ptmsi else None,
                  **values}
        self.last_request = gmm.request(kind, **values)
        self.begin()
        return self.up(self.last_request)

    def repeat(self, after=15):
        self.capture.wait(after)
        return self.up(self.last_request)

    def accept(self, heard=True, **values):
        values = {"rai": self.cell, **values}
        frame = self.down(gmm.accept(**values))
        if heard:
            self.adopt(values["rai"], values.get("ptmsi"), values.get("signature"))
        return frame

    def complete(self, **values):
        return self.up(gmm.complete(**values))

    def reject(self, cause, **values):
        return self.down(gmm.reject(cause, **values))

    def challenge(self, **values):
        return self.down(gmm.authentication_request(**values))

    def respond(self, with_imeisv=False, **values):
        return self.up(gmm.authentication_response(imeisv=self.imeisv if with_imeisv else None, **values))

    def authenticate(self, vector, gsm=False, **values):
        """The vector's challenge, and the right answer: its XRES, or its SRES if it is a triplet or with `gsm`."""
        self.challenge(rand=vector.rand, autn=getattr(vector, "autn", None), **values)
        return self.respond(res=vector.sres if gsm else vector[1])

    def refuse_challenge(self, cause, **values):
        return self.up(gmm.authentication_failure(cause, **values))

    def reject_authentication(self):
        return self.down(gmm.AUTHENTICATION_REJECT)

    def identify(self, kind=gmm.IMSI):
        """The Identity Request and its Response. An IMEI is sent with a spare digit of 0."""
        self.down(gmm.identity_request(kind))
        identity = {gmm.IMSI: gmm.imsi(self.imsi), gmm.IMEI: gmm.imei(self.imeisv[:14] + "0"), gmm.IMEISV: gmm.imei(self.imeisv)}
        return self.up(gmm.identity_response(identity[kind]))

    def come_from_lte(self, guti, kind=gmm.RA, **values):
        """The Request of an MS whose TIN is "GUTI"."""
        native = gmm.additional_identity(self.ptmsi, self.rai)
        self.rai, self.ptmsi, self.signature = guti.rai, guti.ptmsi, guti.signature(0x1234)
        return self.request(kind, **{"capability": gmm.S1_CAPABILITY, "extra": gmm.UE_CAPABILITY + native + gmm.MAPPED, **values})

    def update(self, kind=gmm.RA, **values):
        """A whole update that gives a new P-TMSI and signature."""
        self.request(kind)
        self.accept(**{"ptmsi": self.ptmsi + 1, "signature": (self.signature or 0) + 1, **values})
        self.complete()
        return self
