"""A BSS or an RNC, and its choice among the SGSNs that it has links to (TS 23.236 4.4)."""
from .identities import NULL_NRI, PTMSI_BITS, nri_of


class RanNode:
    def __init__(self, world, name, number, kind, sgsns, market_shares):
        self.world, self.name, self.number, self.access = world, name, number, kind.access
        self.links = [kind(self, sgsn) for sgsn in sgsns]
        self.by_nri = {link.sgsn.nri: link for link in self.links}
        self.tapped = all(link.tapped for link in self.links)
        self.shared = len({sgsn.profile.operator for sgsn in sgsns}) > 1
        self.pooled = len(sgsns) > 1 and not self.shared
        self.weights = {link: market_shares[link.sgsn.profile.operator] for link in self.links}
        self.connections = 0
        self.live = {}  # its open connections, as keys

    def serves(self, sgsn):
        return sgsn.nri in self.by_nri

    def owner(self, identity):
        """The link to the SGSN that a P-TMSI or a TLLI names, if there is one."""
        return self.by_nri.get(nri_of(identity))

    def select(self, identity):
        if self.pooled and nri_of(identity) == NULL_NRI:
            # A real node is told by O&M which member is being emptied.
            emptied = self.world.identities.issuers[identity | PTMSI_BITS]
            return self.world.random.choice([link for link in self.links if link.sgsn is not emptied])
        return self.owner(identity) or self.world.pick(self.weights)

    def must_guess_operator(self, identity):
        return self.shared and not self.owner(identity)

    def new_references(self):
        """The RNC's and the SGSN's local references. Those of different RNCs collide, as in a real network."""
        self.connections += 1
        return [(base + self.connections % 2**16).to_bytes(3, "little") for base in (1, 0x800000 | self.number << 16)]
