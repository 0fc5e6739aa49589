"""CPU time and memory against stock tshark. Run it through scripts/benchmark; it is no test."""
import argparse
import os
import subprocess
import tempfile
from pathlib import Path

from builder import RA1, RA2, Capture, gmm
from builder.capture import ethernet, ipv4, pcap_header, pcap_record, udp
from builder.gb import downlink, llc, ns, uplink
from harness import UNPRIVILEGED, Tshark

# A multi-band handset with LTE: three full entries, the size of those in real traces.
BODY = ("100 1 1010000 1 0 0 0  1 0 1 01100 1 0 0 1 01100 1 0  1 10 0 1 1 0 0  0 1 0 0  1 00 0 0000  0 01 1 0 0 0 "
        "0 0 0 0 0 1 00 00  1 0 01 1")
SHORT_BODY = "001 0 1 0 0 0  0  1 10 0 1 1 0 0  0 1 0 0  1 00 0 0000  0 01 1 0 0 0  0 0 0 0 0 1 00 00  1 0 01 1"
RADIO = gmm.bits(gmm.radio_entry(1, BODY, True) + gmm.radio_entry(3, SHORT_BODY, True) + gmm.radio_entry(7, SHORT_BODY))
INTERLEAVED = 100
EXPORT = ["-T", "fields", "-e", "frame.time_epoch", "-e", "gsm_a.rr.tlli", "-e", "gsm_a.dtap.msg_gmm_type",
          "-e", "gsm_a.gm.gmm.cause"]
RECORDS = ["-q", "-z", "gmm_rau,json"]


def update(number, subscriber, turn):
    """The three frames of the subscriber's next update."""
    old, new = (RA1, RA2) if turn % 2 == 0 else (RA2, RA1)
    ptmsi = 0xC0000000 | subscriber + turn
    allocated = ptmsi | 0x20000000 if subscriber else ptmsi + 1
    request = gmm.request(old_rai=old, signature=number, capability=b"\xe5\xe0\x34", pdp=[5], radio=RADIO,
                          early="1705270a00", extra="5804e060c0405d0100")
    accept = gmm.accept(new, signature=number + 1, ptmsi=allocated, ready=0x16, t3302=0x2C, pdp=[5])
    foreign = ptmsi & ~0x40000000
    pdus = [uplink(foreign, new, llc(request, False, 2 * turn)), downlink(foreign, llc(accept, True, turn)),
            uplink(allocated, new, llc(gmm.complete(), False, 2 * turn + 1))]
    ends = ["192.0.2.1", "192.0.2.2"]
    return [ethernet(ipv4(*ends[::-1 if step == 1 else 1], 17, udp(2157, 2157, ns(pdu)))) for step, pdu in enumerate(pdus)]


def write_frames(path, frames):
    with open(path, "wb") as file:
        file.write(pcap_header(Capture().link))
        for number, frame in enumerate(frames):
            file.write(pcap_record(number / 1000, frame))
    path.chmod(0o644)
    return path


def many_subscribers(count):
    for first in range(1, count + 1, INTERLEAVED):
        for step in zip(*(update(number, number, 0) for number in range(first, first + INTERLEAVED))):
            yield from step


def one_subscriber(count):
    for number in range(count):
        yield from update(number, 0, number)


def plain_udp(count):
    for number in range(count):
        yield ethernet(ipv4("192.0.2.1", "192.0.2.2", 17, udp(40000 + number % 50, 40100, os.urandom(100))))


def http(count):
    texts = [b"GET /index.html HTTP/1.1\r\nHost: example.org\r\nAccept: */*\r\n\r\n",
             b"HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 6\r\n\r\nhello\n"]
    for number in range(count):
        side, turn = number % 2, number // 2
        ports = [(40000, 80), (80, 40000)][side]
        segment = (b"".join(port.to_bytes(2, "big") for port in ports) + (1 + turn * len(texts[side])).to_bytes(4, "big")
                   + (1 + (turn + side) * len(texts[1 - side])).to_bytes(4, "big") + b"\x50\x18\xff\xff" + bytes(4))
        yield ethernet(ipv4(*["192.0.2.1", "192.0.2.2"][::-1 if side else 1], 6, segment + texts[side]))


def measure(runner, path, options):
    """CPU seconds and peak kilobytes."""
    with subprocess.Popen(["tshark", "-nr", path, *options], stdout=subprocess.DEVNULL, env=runner.environment,
                          **UNPRIVILEGED) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def least_times(path, jobs, runs):
    """For each (runner, options), the least CPU time of several runs in turn."""
    rounds = [[measure(runner, path, options)[0] for runner, options in jobs] for _ in range(runs)]
    return [min(times) for times in zip(*rounds)]


def speed(runners, folder, runs):
    updates = write_frames(folder / "updates", many_subscribers(40_000))
    assert runners[0].run(None, "-nr", updates, *RECORDS).count('"accepted"') == 40_000
    rows = [("JSON records against the field export", updates, RECORDS, EXPORT), ("Packet list", updates, [], []),
            ("-V", updates, ["-V"], ["-V"]), ("UDP, no GMM", write_frames(folder / "udp", plain_udp(300_000)), [], []),
            ("HTTP, no GMM", write_frames(folder / "http", http(120_000)), [], [])]
    for name, path, options, stock_options in rows:
        # With the protocol disabled none of the plugin runs, but Wireshark 4.0 still builds the tree that it asked for.
        ours, stock, tree = least_times(path, [(runners[0], options), (runners[1], stock_options),
                                               (runners[0], [*options, "--disable-protocol", "gmm_rau"])], runs)
        print(f"{name:38} {ours:5.2f} s, stock {stock:5.2f} s: {ours / stock:.2f}x; the tree alone {tree / stock:.2f}x",
              flush=True)


def growth(runners, folder):
    for name, frames in (("one subscriber", one_subscriber), ("a subscriber each", many_subscribers)):
        for count in (100_000, 1_000_000):
            path = write_frames(folder / "growth", frames(count))
            (ours, peak), (_, stock_peak) = measure(runners[0], path, RECORDS), measure(runners[1], path, [])
            print(f"{count:9} procedures, {name:18} {1e6 * ours / count:5.1f} us and "
                  f"{1024 * (peak - stock_peak) / count:4.0f} bytes above stock for each", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--growth", action="store_true", help="measure up to a million procedures instead")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as stock:
        runners = Tshark(Path(ours)), Tshark(Path(stock), plugin=None)
        if arguments.growth:
            growth(runners, Path(ours))
        else:
            speed(runners, Path(ours), arguments.runs)


if __name__ == "__main__":
    main()
