"""The search for the old node in the DNS (TS 23.003 C.1 and 19.4.2)."""
from builder.capture import tcp_syn
from builder.core import dns

from ..identities import NULL_NRI, nri_of
from ..links import DATAGRAMS, TCP
from ..radio import DOWN

TRIES, TIMEOUT = 3, 2
SYN_TIMEOUTS = 1, 2
PORTS = 49152, 65536
NEGATIVE_TTL = 60
NO_GLUE_SHARE = AAAA_SHARE = 0.25
RCODES = {"unknown": dns.NXDOMAIN, "error": dns.SERVFAIL}


def resolve(world, sgsn, rai, ptmsi, old):
    """The name that the SGSN asks for, and the node that it stands for.

    Without the NRI, a pool's area leads to its first member. A non-broadcast RAI needs none, and a shared RAN's always does.
    """
    area = world.topology.areas.get(rai)
    if old in world.core.mmes.values():
        return (dns.mme_name if sgsn.s4 else dns.gprs_name)(rai), old
    name = dns.epc_name if sgsn.s4 else dns.gprs_name
    if not area or len(area.node.links) == 1 or nri_of(ptmsi) == NULL_NRI:
        return name(rai), old
    if area.node.pooled and not sgsn.profile.resolves_nri:
        return name(rai), area.node.links[0].sgsn
    return name(rai, old.nri), old


def is_cached(world, sgsn, name):
    return world.clock.now < sgsn.names.get(name, 0)


def is_known_to_fail(world, sgsn, name):
    return world.clock.now < sgsn.missing_names.get(name, 0) and not is_cached(world, sgsn, name)


def exchange(talk, how, name, kind, hosts, rcode=0, **form):
    """Returns whether it is answered."""
    sgsn, resolver = talk.sgsn, talk.core.dns
    question = talk.world.random.getrandbits(16), name, kind
    port = talk.world.random.randrange(*PORTS)

    def ask():
        talk.send(sgsn, resolver, DATAGRAMS, f"DNS query {name}, type {kind}", dns.query(*question), port, dns.PORT)

    answered = yield from talk.insist(how, ask, TRIES, TIMEOUT)
    if answered:
        talk.send(resolver, sgsn, DATAGRAMS, f"DNS response, rcode {rcode}, {form}",
                  dns.response(*question, hosts, rcode, **form), dns.PORT, port)
    return answered


def try_tcp(talk):
    """A firewall drops it."""
    link, random = talk.core.link(talk.sgsn, talk.core.dns, DATAGRAMS), talk.world.random
    syn = link.ip(DOWN, TCP, tcp_syn(random.randrange(*PORTS), dns.PORT, random.getrandbits(32)))
    for seconds in SYN_TIMEOUTS:
        talk.put(link, DOWN, "TCP SYN to the resolver", syn)
        yield seconds


def look_up(talk, how, name, node):
    """A NAPTR record may come without its host's address. No node has an IPv6 address, which some lookups ask for too."""
    world, kind, rcode = talk.world, dns.usual_type(name), RCODES.get(how, 0)
    follows = kind == dns.NAPTR and (how == "no host" or world.chance(NO_GLUE_SHARE))
    caching = {"negative_ttl": NEGATIVE_TTL} if world.setting.brief_outages else {}
    form = {"unknown": caching, "truncated": {"truncated": True}}.get(how, {"glue": not follows})
    answered = yield from exchange(talk, how, name, kind, [node.host], rcode, **form)
    if how == "unknown" and caching:
        talk.sgsn.missing_names[name] = world.clock.now + NEGATIVE_TTL
    if how == "truncated":
        yield from try_tcp(talk)
    elif answered and not rcode:
        host = dns.host_name(name, node.host) if follows else name
        if follows:  # with no SOA, its failure is not cached
            yield from exchange(talk, None, host, dns.A, [node.host], dns.NXDOMAIN * (how == "no host"))
        if how != "no host":
            talk.sgsn.names[name] = world.clock.now + dns.TTL
            if (follows or kind == dns.A) and world.chance(AAAA_SHARE):
                yield from exchange(talk, None, host, dns.AAAA, [], negative_ttl=NEGATIVE_TTL)
