"""Measures each figure beside its baseline, and writes the tables of docs/reference/benchmarks.md.

python benchmarks/run.py [table ...]
"""

import os
import platform
import sys
from collections.abc import Iterator
from pathlib import Path

import captures
import detection
import hardware
import software

DOCS = Path(__file__).resolve().parents[1] / "docs"
PAGE = DOCS / "reference" / "benchmarks.md"
IMAGES = DOCS / "images"


def machine() -> Iterator[str]:
    cores = f"{os.cpu_count()} {platform.machine()} cores"
    yield f"Times are from {cores}, {platform.system()} and Python {platform.python_version()}."


TABLES = {
    "cores": hardware.cores,
    "families": hardware.families,
    "standards": hardware.standards,
    "length": lambda: hardware.against_length(IMAGES / "cells.png"),
    "detector": detection.size,
    "found": lambda: detection.against_snr(IMAGES / "detections.png"),
    "false": lambda: detection.in_noise(IMAGES / "false-detections.png"),
    "machine": machine,
    "model": software.model,
    "correlate": software.correlate,
    "commands": software.commands,
    "large": software.large_jobs,
    "capture": software.capture,
    "analog": captures.rates,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(TABLES):
        sys.exit(f"no table {', '.join(unknown)}; use {', '.join(TABLES)}")
    for name in sys.argv[1:] or TABLES:
        lines = []
        for line in TABLES[name]():
            print(line, flush=True)
            lines.append(line)
        head, start, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
        PAGE.write_text(head + start + "\n".join(lines) + "\n\n" + rest[rest.index("<!-- end") :])
        print()
