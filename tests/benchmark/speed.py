"""CPU time and memory against stock tshark. Run it through scripts/benchmark; it is no test."""
import argparse
import itertools
import multiprocessing
import os
import re
import subprocess
import tempfile
from pathlib import Path

from benchmark import neighbours, traffic
from benchmark.traffic import write_frames
from harness import BUILD, UNPRIVILEGED, Tshark
from simulator import simulate
from simulator.settings import SETTINGS

EXPORT = ["-Y", "gsm_a.dtap.msg_gmm_type", "-T", "fields", "-e", "frame.time_epoch", "-e", "gsm_a.rr.tlli",
          "-e", "gsm_a.dtap.msg_gmm_type", "-e", "gsm_a.gm.gmm.cause"]


def signalling_on_iu(count, subscribers=None):
    return (frame for _, frames in traffic.inter_sgsn_on_iu(count, subscribers) for frame in frames)


def on_a_mirror_port(count):
    return neighbours.among(signalling_on_iu(count), neighbours.mirrored_tcp(), 0.94)


def among_others(count):
    return neighbours.among(signalling_on_iu(count), neighbours.others_signalling(), 0.9)


def write_simulation(path, count):
    path.write_bytes(simulate(SETTINGS["perfect"], count).tap.pcap())
    path.chmod(0o644)


# A name, the procedures at scale 1, and what makes the frames.
REPORTS = [("Gb, 94 % user data", 6_400, traffic.gb_with_user_data),
           ("Iu and Gn, 94 % GTP-U", 1_400, traffic.iu_with_user_data),
           ("The same Iu and Gn, no GTP-U", 1_400, signalling_on_iu),
           ("Gb signalling, a subscriber each", 100_000, traffic.many_subscribers),
           ("Gb signalling, one subscriber", 100_000, traffic.one_subscriber),
           ("Iu and Gn signalling", 20_000, signalling_on_iu),
           ("A mirror port, 94 % TCP and TLS", 2_000, on_a_mirror_port),
           ("90 % others' signalling", 2_000, among_others)]
SIMULATED, SMALL_CAPTURES, RING_FILES, FRAMES_OF_A_FILE = 50_000, 60, 2_000, 48
STREAMS = [("Gb, one subscriber", 50_000, traffic.one_subscriber),
           ("Iu and Gn, 1000 subscribers", 10_000, lambda count: signalling_on_iu(count, 1000))]
VIEWS = [("Packet list", 40_000, traffic.many_subscribers, []), ("-V", 40_000, traffic.many_subscribers, ["-V"]),
         ("UDP, no GMM", 300_000, traffic.plain_udp, []), ("HTTP, no GMM", 120_000, traffic.http, [])]
CALLGRIND = ["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null"]
COUNTED_FRAMES = 12_000


def measure(arguments, **options):
    """CPU seconds with those of its children, the peak megabytes of the largest, and the lines printed."""
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(arguments, stdout=output, stderr=subprocess.DEVNULL, **options) as process:
            _, status, usage = os.wait4(process.pid, 0)
        assert status == 0, arguments
        output.seek(0)
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, sum(1 for _ in output)


def least(runs, *jobs):
    """For each job, the cheapest of several runs in turn."""
    return [min(results) for results in zip(*([job() for job in jobs] for _ in range(runs)))]


class Benchmark:
    def __init__(self, folder, runs, scale):
        self.runs, self.scale, self.path = runs, scale, folder / "capture"
        self.ours, self.stock = Tshark(folder / "ours"), Tshark(folder / "stock", plugin=None)

    def tshark(self, runner, *options):
        return lambda: measure(["tshark", "-nr", self.path, *options], env=runner.environment, **UNPRIVILEGED)

    def command(self, *arguments):
        return lambda: measure([BUILD / "gmm-rau", *arguments], env=self.stock.environment)

    def report(self, path=None):
        return self.command("report", "--json", path or self.path)()

    def watch(self):
        with self.path.open("rb") as stream:
            return measure([BUILD / "gmm-rau", "watch", "--json", "-"], stdin=stream, env=self.stock.environment)

    def reports(self):
        write_frames(self.path, [])
        _, empty, _ = self.report()
        for name, count, frames in REPORTS:
            count *= self.scale
            size = write_frames(self.path, frames(count)).stat().st_size / 2**20
            (ours, peak, records), (stock, _, _) = least(self.runs, self.report, self.tshark(self.stock, *EXPORT))
            assert records == count
            yield (f"{name:33} {count:7} procedures, {size:4.0f} MB: {ours:5.2f} s, stock {stock:6.2f} s: {ours / stock:.2f}x; "
                   f"{peak - empty:5.1f} MB above an empty run, {(peak - empty) * 2**20 / count:4.0f} bytes a procedure")

    def simulation(self):
        # Apart, since a child's peak memory starts from its parent's.
        simulating = multiprocessing.Process(target=write_simulation, args=(self.path, SIMULATED * self.scale))
        simulating.start()
        simulating.join()
        (ours, peak, records), (stock, _, _), (extract, extracts_peak, _) = least(
            self.runs, self.report, self.tshark(self.stock, *EXPORT),
            self.command("extract", "--failed", "--force", "-w", self.path.with_name("extract"), self.path))
        yield f"{'The simulator':33} {records:7} procedures: {ours:5.2f} s, stock {stock:6.2f} s: {ours / stock:.2f}x"
        yield (f"{'extract --failed':33} {extract:5.2f} s: {extract / ours:.2f}x the report's time, "
               f"{extracts_peak / peak:.2f}x its memory")

    def cut(self, count, name, is_ring):
        """A folder of so many files, and their frames in one. Captures that are no ring all begin at one time."""
        folder = Path(tempfile.mkdtemp(dir=self.path.parent))
        frames = list(itertools.islice(signalling_on_iu(count * FRAMES_OF_A_FILE), count * FRAMES_OF_A_FILE))
        for number in range(count):
            first = number * FRAMES_OF_A_FILE
            write_frames(folder / name.format(number), frames[first:first + FRAMES_OF_A_FILE], first=first * is_ring)
        write_frames(self.path, frames)
        return folder

    def files(self):
        count = SMALL_CAPTURES * self.scale
        folder = self.cut(count, "{} km.pcap", is_ring=False)
        (many, _, _), (one, _, _) = least(self.runs, lambda: self.report(folder), lambda: self.report(folder / "0 km.pcap"))
        yield f"{count:5} small captures {many:5.2f} s, one of them {one:5.2f} s: {many / one:.2f}x"
        count = RING_FILES * self.scale
        folder = self.cut(count, "ring_{:05}_20260101000000.pcap", is_ring=True)
        (ring, _, records), (whole, _, due) = least(self.runs, lambda: self.report(folder), self.report)
        assert records == due
        yield f"{count:5} files of a ring {ring:5.2f} s, the same frames in one {whole:5.2f} s: {ring / whole:.2f}x"

    def streams(self):
        for name, count, frames in STREAMS:
            peaks = []
            for procedures in (count * self.scale, 10 * count * self.scale):
                write_frames(self.path, frames(procedures))
                _, peak, records = self.watch()
                assert records == procedures
                peaks.append(peak)
            yield (f"watch: {name:28} {count * self.scale} procedures {peaks[0]:.0f} MB, ten times as many {peaks[1]:.0f} MB: "
                   f"{peaks[1] / peaks[0]:.2f}x")

    def views(self):
        for name, count, frames, options in VIEWS:
            write_frames(self.path, frames(count * self.scale))
            # With the protocol disabled none of the plugin runs, but Wireshark 4.0 still builds the tree that it asked for.
            (ours, _, _), (stock, _, _), (tree, _, _) = least(
                self.runs, self.tshark(self.ours, *options), self.tshark(self.stock, *options),
                self.tshark(self.ours, *options, "--disable-protocol", "gmm_rau"))
            yield f"{name:33} {ours:5.2f} s, stock {stock:5.2f} s: {ours / stock:.2f}x; the tree alone {tree / stock:.2f}x"

    def instructions(self):
        """As the views, but repeatable on a busy machine."""
        def count(runner, options):
            result = runner.call("-nr", self.path, *options, wrapper=CALLGRIND)
            return int(re.search(rb"Collected : (\d+)", result.stderr)[1])

        def counts(options):
            return count(self.ours, options), count(self.stock, options)

        write_frames(self.path, [])
        starts = counts([])
        yield f"{'Start-up':33} {starts[0] / 1e6:.0f} million instructions, stock {starts[1] / 1e6:.0f} million"
        for name, size, frames, options in VIEWS:
            write_frames(self.path, itertools.islice(frames(size), COUNTED_FRAMES))
            ours, stock = ((total - start) / COUNTED_FRAMES for total, start in zip(counts(options), starts))
            yield f"{name:33} {ours:6.0f} a frame, stock {stock:6.0f}: {ours / stock:.2f}x"


def main():
    parts = ["reports", "simulation", "files", "streams", "views", "instructions"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="one part of it; docs/performance.md describes each")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--scale", type=int, default=1, help="make the captures so many times as long")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        benchmark = Benchmark(Path(folder), arguments.runs, arguments.scale)
        for part in [arguments.only] if arguments.only else parts:
            for line in getattr(benchmark, part)():
                print(line, flush=True)


if __name__ == "__main__":
    main()
