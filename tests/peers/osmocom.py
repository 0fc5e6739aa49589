"""Debian's osmo-sgsn and osmo-hlr on loopback, and a scripted BSS and MS that record what they exchange.

Run this module to record the two osmo-sgsn files in captures/ again.
"""
import contextlib
import ctypes
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from builder import RA1, RA2, Capture, Gb, gmm
from builder.gb import cipher, element, ns, with_fcs

KI = bytes(range(16))
BVCIS = {RA1: 2, RA2: 3}
PATIENCE = 20

SGSN_CONFIGURATION = """\
line vty
 bind {host}
ctrl
 bind {host}
sgsn
 gtp local-ip {host}
 timer t3312 2
 timer t3314 2
{policy}
ns
 bind udp local
  listen {host} 23000
  accept-ipaccess
"""
OPEN_POLICY = " auth-policy accept-all"
CIPHERING_POLICY = " gsup remote-ip {host}\n gsup remote-port 4222\n auth-policy remote\n encryption gea 3"
HLR_CONFIGURATION = "line vty\n bind {host}\nctrl\n bind {host}\nhlr\n gsup\n  bind ip {host}\n"


def own_loopback_address():
    """One that neither the packages' own services nor a parallel test uses."""
    return f"127.77.{os.getpid() // 250 % 256}.{os.getpid() % 250 + 1}"


@contextlib.contextmanager
def running(program, configuration, host, vty_port):
    """Yields a connection to the program's VTY."""
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "w+") as log:
        Path(folder, "cfg").write_text(configuration.format(host=host))
        with subprocess.Popen([program, "-c", "cfg"], cwd=folder, stdout=log, stderr=log) as process:
            try:
                for _ in range(PATIENCE * 10):
                    assert process.poll() is None, Path(log.name).read_text()
                    with contextlib.suppress(ConnectionRefusedError), socket.create_connection((host, vty_port)) as vty:
                        vty.settimeout(PATIENCE)
                        yield vty
                        return
                    time.sleep(0.1)
                raise TimeoutError(f"{program} did not start")
            finally:
                process.kill()


def tell(vty, commands, awaited):
    """Repeats the commands until the VTY's answer has the awaited text."""
    for _ in range(PATIENCE * 5):
        vty.sendall(commands.encode())
        time.sleep(0.2)
        if awaited.encode() in vty.recv(65536):
            return
    raise TimeoutError(commands)


class LiveMobile(Gb):
    def __init__(self, host):
        super().__init__(Capture(), bss="127.0.0.1", sgsn="127.0.0.2", port=23000)
        self.started = time.monotonic()
        self.link = socket.socket(type=socket.SOCK_DGRAM)
        self.link.bind((host, 0))
        self.link.connect((host, 23000))
        self.link.settimeout(PATIENCE)

    def record(self, ends, payload):
        self.capture.at(time.monotonic() - self.started)
        return self.capture.udp(*ends, payload)

    def transmit(self, payload):
        self.link.send(payload)
        return self.record((self.bss, self.sgsn), payload)

    def send(self, bssgp, down):
        return self.transmit(ns(bssgp, BVCIS[self.cell]))

    def receive(self, start):
        """The next NS PDU that starts with those octets."""
        while True:
            payload = self.link.recv(2048)
            self.record((self.sgsn, self.bss), payload)
            if payload == b"\x0a":  # NS-ALIVE
                self.transmit(b"\x0b")
            if payload.startswith(start):
                return payload

    def bring_up(self):
        self.transmit(b"\x02" + element(0, b"\1") + element(1, b"\0\1") + element(4, b"\0\1"))
        self.receive(b"\x0a")
        self.transmit(b"\x06")
        self.receive(b"\x07")
        for cell, bvci in [(None, 0), *BVCIS.items()]:
            self.transmit(ns(b"\x22" + element(4, bytes([0, bvci])) + element(7, b"\x08")
                             + gmm.optional(cell, lambda rai: element(8, bytes(rai) + b"\0\7")), 0))
            self.receive(b"\0\0\0\0\x23")

    def next_llc_frame(self):
        rest = self.receive(ns(b"\0", BVCIS[self.cell]))[12:]
        while True:
            header = 2 if rest[1] & 0x80 else 3
            end = header + (rest[1] & 0x7F if header == 2 else int.from_bytes(rest[1:3], "big"))
            if rest[0] == 0x0E:
                return rest[header:end]
            rest = rest[end:]

    def next_message(self):
        frame = self.next_llc_frame()
        if frame[1] & 0xEF == 0xEB:  # XID, which resets LLC and may give an IOV-UI
            self.sequences = [0, 0]
            self.iov_ui = int.from_bytes(frame.partition(b"\x84\x10")[2][:4], "big")
            self.up_frame(with_fcs(b"\x41\xfb"))
            return self.next_message()
        if frame[2] & 2:
            frame = cipher(frame, self.key, int.from_bytes(frame[1:3], "big") >> 2 & 511, self.iov_ui, True)
        return frame[3:-3]

    def authenticate(self, request):
        response, kc = ctypes.create_string_buffer(4), ctypes.create_string_buffer(8)
        ctypes.CDLL("libosmogsm.so").comp128(KI, request[5:21], response, kc)
        self.key = kc.raw
        self.up(b"\x08\x13" + bytes([request[3] >> 4, 0x22]) + response.raw + gmm.tlv(0x23, gmm.bcd("3" + "0" * 16)))

    def await_answer(self):
        """Plays the MS's part until an Accept or a Reject, and confirms a new P-TMSI."""
        while (message := self.next_message())[1] not in (2, 4, 9, 11):
            if message[1] == 0x15:
                imei = gmm.bcd("a" + "000000000000000")
                self.up(gmm.identity_response(gmm.imsi(self.imsi) if message[2] & 7 == 1 else imei))
            elif message[1] == 0x12:
                self.authenticate(message)
        _, allocates, rest = message.partition(b"\x18\x05\xf4")
        if allocates:
            self.adopt(self.cell, int.from_bytes(rest[:4], "big"), None)
            self.up(gmm.ATTACH_COMPLETE if message[1] == 2 else gmm.complete())

    def live(self):
        """An attach, then a periodic, a normal and a stranger's update."""
        with self.link:
            self.bring_up()
            self.attach_request()
            self.await_answer()
            time.sleep(4)  # the READY timer and T3312
            self.request(gmm.PERIODIC)
            self.await_answer()
            self.cell = RA2
            self.request()
            self.await_answer()
            self.adopt(RA1, 0xC0ABCDEF, None)
            self.sequences = [0, 0]
            self.request()
            self.await_answer()
        return self


def exchange(ciphered):
    host = own_loopback_address()
    ms = LiveMobile(host)
    with contextlib.ExitStack() as stack:
        if ciphered:
            hlr = stack.enter_context(running("osmo-hlr", HLR_CONFIGURATION, host, 4258))
            subscriber = f"subscriber imsi {ms.imsi}"
            tell(hlr, f"enable\n{subscriber} create\n{subscriber} update aud2g comp128v1 ki {KI.hex()}\n{subscriber} show\n",
                 "COMP128v1")
        policy = CIPHERING_POLICY if ciphered else OPEN_POLICY
        stack.enter_context(running("osmo-sgsn", SGSN_CONFIGURATION.replace("{policy}", policy), host, 4245))
        if ciphered:
            tell(hlr, "show gsup-connections\n", " from ")
        return ms.live()


if __name__ == "__main__":
    captures = Path(__file__).resolve().parents[2] / "captures"
    (captures / "osmo-sgsn.pcap").write_bytes(exchange(ciphered=False).capture.pcap())
    mobile = exchange(ciphered=True)
    (captures / "osmo-sgsn-gea3.pcap").write_bytes(mobile.capture.pcap())
    (captures / "osmo-sgsn-gea3.keys").write_text(f"# A test key for osmo-sgsn-gea3.pcap.\n{mobile.imsi},{mobile.key.hex()}\n")
