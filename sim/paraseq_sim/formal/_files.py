"""The files of one proof. `prove` runs the very ones that `--keep` leaves for a reviewer."""

import json
from collections.abc import Mapping
from pathlib import Path

from paraseq import InputError
from paraseq_hdl.cores import core_ports, make_core
from paraseq_hdl.tools import render

from ..folders import Built
from ..runner import StrPath
from . import _netlist
from .claim import Frame, claim_text, flip_flops, formula_text
from .lemmas import insides_of, lemmas_text

# Each query is solved afresh by Yices's newer SAT solver, which is several times faster on adders.
_SOLVER = "-s yices --unroll --noincr --logic QF_BV --noprogress"
# The wrapper hides Yices's stderr, which would confuse smtbmc.
YICES_WRAPPER = '#!/bin/sh\nexec "$YICES" --delegate=y2sat "$@" 2> /dev/null\n'
_MOST_LATENCY = 100  # more than any core's, and little enough for the claim's counters of 8 bits


def solver_steps(latency: int) -> dict[str, str]:
    """Return the arguments of smtbmc for each step of the proof."""
    steps = {
        "base case": "-t 4 --dump-vcd trace.vcd",
        "induction step": "-i -t 1 --dump-vcd trace.vcd",
        "cover": f"-c -t {latency + 4}",
    }
    return {step: f"{_SOLVER} {flags} proof.smt2" for step, flags in steps.items()}


def proof_files(built: Built) -> dict[str, bytes]:
    """Return the content of each file that the proof needs, by name."""
    spec = built.spec
    frame = Frame(spec)
    core = insides_of(frame, built.latency, built.format)
    if core.depth < 1 or built.latency > _MOST_LATENCY:
        raise InputError(
            f"the manifest gives {spec.name} a latency of {built.latency}, which it cannot have; "
            "build it again"
        )

    ports = {"aclk": ("input", 1), "aresetn": ("input", 1)}
    for port in core_ports(make_core(spec)):
        ports[port.name] = (port.direction, port.width)
    job = {
        "top": spec.name,
        "ports": ports,
        "flip_flops": flip_flops(frame),
        "probes": core.probes,
        "optional_probes": core.optional_probes,
    }
    texts = {
        "claim.v": claim_text(frame, built.latency),
        "formula.v": formula_text(frame, core.adds_phase_last),
        "lemmas.v": lemmas_text(frame, core, ports),
        "job.json": json.dumps(job, indent=1) + "\n",
        "open_core.py": Path(_netlist.__file__).read_text(encoding="utf-8"),
    }
    steps = solver_steps(built.latency)
    for name in ("proof.v", "flatten.ys", "prepare.ys", "prove.sh", "README.md"):
        texts[name] = render(
            __package__, name, frame=frame, ports=ports, steps=steps, yices_wrapper=YICES_WRAPPER
        )
    files = {name: text.encode() for name, text in texts.items()}
    files["core.v"] = built.sources["verilog"].read_bytes()
    return files


def keep_files(files: Mapping[str, bytes], folder: StrPath) -> None:
    """Write the files into `folder`. It must be new or empty, since `prove.sh` writes there too."""
    if folder == "":
        raise InputError("the name is empty; name a folder", "keep")
    path = Path(folder)
    try:
        if path.exists() and not path.is_dir():
            raise InputError(f"{path} is a file; name a new or empty folder", "keep")
        path.mkdir(parents=True, exist_ok=True)
        if any(path.iterdir()):
            raise InputError(f"{path} already holds files; name a new or empty folder", "keep")
        for name, content in files.items():
            with (path / name).open("xb") as file:
                file.write(content)
    except OSError as error:
        raise InputError(f"cannot write to {path}: {error.strerror}", "keep") from None
