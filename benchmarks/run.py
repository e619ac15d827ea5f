"""Measures each figure beside its baseline, and writes the tables of docs/benchmarks.md.

python benchmarks/run.py [table ...]
"""

import os
import platform
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import hardware
import software

PAGE = Path(__file__).resolve().parents[1] / "docs" / "benchmarks.md"


def machine() -> Iterator[str]:
    python = f"Python {platform.python_version()}"
    yield f"Times are from {os.cpu_count()} {platform.machine()} cores, {platform.system()} and {python}."


TABLES = {
    "cores": hardware.cores,
    "standards": hardware.standards,
    "length": lambda: hardware.against_length(PAGE.with_name("cells.png")),
    "machine": machine,
    "model": software.model,
    "commands": software.commands,
    "capture": software.capture,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(TABLES):
        sys.exit(f"no table {', '.join(unknown)}; use {', '.join(TABLES)}")
    for name in sys.argv[1:] or TABLES:
        lines = []
        for line in TABLES[name]():
            print(line, flush=True)
            lines.append(line)
        head, tail = re.split(rf"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", PAGE.read_text())
        PAGE.write_text(head + "\n".join(lines) + "\n\n" + tail)
        print()
