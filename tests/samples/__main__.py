"""Writes the generated files in captures/ again."""
from harness import CAPTURES

from . import SAMPLES

for name, make in SAMPLES.items():
    (CAPTURES / name).write_bytes(make().pcap())
