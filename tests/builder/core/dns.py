"""DNS (RFC 1035, RFC 3403), with the names under which an SGSN looks for the old node (TS 23.003 C.1 and 19.4.2)."""
import socket
import struct

from .. import gmm
from .nodes import NEW_SGSN, RESOLVER

PORT = 53
A, SOA, AAAA, SRV, NAPTR = 1, 6, 28, 33, 35
SERVFAIL, NXDOMAIN, REFUSED = 2, 3, 5
SGSN_SERVICE, MME_SERVICE = "x-3gpp-sgsn:x-gn:x-s16", "x-3gpp-mme:x-gn:x-s3"
QUESTION = b"\xc0\x0c"  # a pointer to its name
TTL = 300


def network(rai):
    return f"mnc{rai.mnc:0>3}.mcc{rai.mcc}"


def gprs_name(rai, nri=None):
    return ("" if nri is None else f"nri{nri:04X}.") + f"rac{rai.rac:04X}.lac{rai.lac:04X}.{network(rai)}.gprs"


def epc_name(rai, nri=None):
    return (("" if nri is None else f"nri-sgsn{nri:04X}.")
            + f"rac{rai.rac:04X}.lac{rai.lac:04X}.rac.epc.{network(rai)}.3gppnetwork.org")


def mme_name(rai):
    """From a mapped RAI, whose LAC is the MME's group and whose RAC is its code."""
    return f"mmec{rai.rac:02X}.mmegi{rai.lac:04X}.mme.epc.{network(rai)}.3gppnetwork.org"


def labels(name):
    return b"".join(gmm.lv(label.encode()) for label in name.split(".")) + b"\0"


def record(owner, kind, value, ttl=TTL):
    return owner + struct.pack(">HHIH", kind, 1, ttl, len(value)) + value


def usual_type(name):
    return A if name.lower().endswith(".gprs") else NAPTR


def query(identity, name, kind):
    return struct.pack(">6H", identity, 0x0100, 1, 0, 0, 0) + labels(name) + struct.pack(">HH", kind, 1)


def host_name(name, host):
    """What a NAPTR or SRV record under `name` calls the node with this address."""
    return f"topoff.gn.node{host.split('.')[3]}.{'.'.join(name.split('.')[-5:])}"


def authority(name, negative_ttl):
    """The zone's SOA, which says how long "no such name" and "no such record" may be cached."""
    zone = name.split(".", 2)[-1]
    timers = struct.pack(">5I", 1, 3600, 600, 86400, negative_ttl)
    return record(labels(zone), SOA, labels("ns." + zone) + labels("admin." + zone) + timers, negative_ttl)


def answer(name, kind, host, flag):
    if kind == NAPTR:
        service = MME_SERVICE if name.lower().startswith("mmec") else SGSN_SERVICE
        return b"\0\x0a\0\x0a" + gmm.lv(flag.encode()) + gmm.lv(service.encode()) + b"\0" + labels(host_name(name, host))
    if kind == SRV:
        return struct.pack(">3H", 10, 10, 2123) + labels(host_name(name, host))
    return socket.inet_pton(socket.AF_INET6, "2001:db8::" + host) if kind == AAAA else socket.inet_aton(host)


def response(identity, name, kind, hosts=(), rcode=0, truncated=False, negative_ttl=None, glue=True, flag="a"):
    """A NAPTR or SRV record names a host, whose A record is among the additional ones if there is `glue`."""
    hosts = () if rcode or truncated else hosts
    answers = [record(QUESTION, kind if kind in (NAPTR, SRV, AAAA) else A, answer(name, kind, host, flag)) for host in hosts]
    zone = [] if negative_ttl is None else [authority(name, negative_ttl)]
    additional = [record(labels(host_name(name, host)), A, socket.inet_aton(host))
                  for host in hosts if glue and kind in (NAPTR, SRV)]
    return (struct.pack(">6H", identity, 0x8180 | truncated << 9 | rcode, 1, len(answers), len(zone), len(additional))
            + query(identity, name, kind)[12:] + b"".join(answers + zone + additional))


class DnsLegs:
    dns_client, resolver = (NEW_SGSN, 40053), (RESOLVER, PORT)
    question = None

    def dns_query(self, name=gprs_name, kind=None, identity=None):
        """`name` is text, or a function of the MS's old RAI."""
        name = name(self.ms.rai) if callable(name) else name
        self.question = (len(self.capture.frames) + 1) % 65536 if identity is None else identity, name, kind or usual_type(name)
        return self.capture.udp(self.dns_client, self.resolver, query(*self.question))

    def dns_response(self, rcode=0, hosts=None, **form):
        """By default it has the old SGSN's address. With `hosts=()` the answer is empty. `form` is for response()."""
        hosts = [self.old_sgsn] if hosts is None else hosts
        return self.capture.udp(self.resolver, self.dns_client, response(*self.question, hosts, rcode, **form))

    def dns_lookup(self, name=gprs_name, kind=None, rcode=0, hosts=None, **form):
        self.dns_query(name, kind)
        return self.dns_response(rcode, hosts, **form)

    def dns_follow(self, kind=A, **values):
        """Looks up the host that the last NAPTR or SRV answer named for the old SGSN."""
        return self.dns_lookup(host_name(self.question[1], self.old_sgsn), kind, **values)
