"""Runs Yosys for a core's size, and nextpnr for its clock rate."""

import json
import logging
import re
import statistics
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

from paraseq import InputError, Spec
from paraseq.support import brief, integers, suggest

from ..emit import verilog
from ..tools import call, command
from ._devices import DEVICES, Device, resource_counts
from ._figures import Figures
from ._port_registers import register_ports

_log = logging.getLogger(__name__)

_PARALLEL_RUNS = 3  # of nextpnr


class _DefaultTarget(str):
    """The type of `synthesize`'s default target, which tells it from a caller's own "ice40".

    The default gives way to the spec's `target` key, and a caller's choice does not.
    """


_ICE40 = _DefaultTarget("ice40")


def with_target(spec: Spec, target: str) -> Spec:
    """Return the spec with the target to synthesise for: the caller's, its own, or else iCE40."""
    if isinstance(target, _DefaultTarget):
        target = spec.core.stated_keys().get("target", "ice40")
    known = [*DEVICES, "generic"]
    if target not in known:
        raise InputError(f"{brief(target)} is unknown; {suggest(str(target), known)}", "target")
    return spec.replace(target=str(target))


def synthesize(spec: Spec, target: str = _ICE40, *, seeds: Sequence[int] = (1, 2, 3)) -> Figures:
    """Measure the size and the clock rate of a core's Verilog, with Yosys and nextpnr.

    It needs those tools on PATH, or else paraseq's `synth` extra.

    Parameters
    ----------
    spec : Spec
        The core to measure.
    target : {"ice40", "ecp5", "xilinx", "generic"}
        The FPGA family, which overrides the spec's `target`. If it is left out, the spec's is
        used, or else "ice40". The source for "generic" is measured on iCE40. For "xilinx" there
        are only counts, and no clock rate.
    seeds : sequence of int
        Place and route once with each seed. The clock rate is the median of those runs.

    Returns
    -------
    Figures
        The counts of LUTs, flip-flops, RAMs and DSP blocks, and the clock rate.

    Examples
    --------
    >>> import paraseq, paraseq_hdl
    >>> spec = paraseq.load("802.11ad-32")
    >>> figures = paraseq_hdl.synthesize(spec, "ice40", seeds=[1])  # doctest: +SKIP
    >>> figures.device, figures.rams, figures.dsps  # doctest: +SKIP
    ('iCE40 HX8K ct256', 0, 0)
    """
    spec = with_target(spec, target)
    family = "ice40" if spec.core.target == "generic" else spec.core.target
    figures = measure(verilog(spec), spec.name, family, seeds)
    if figures.mhz is None:
        return figures
    return replace(figures, samples_per_second=figures.mhz * 1e6 * spec.core.lanes)


def measure(text: str, top: str, target: str, seeds: Sequence[int] = (1, 2, 3)) -> Figures:
    """Return the size and the clock rate of the module `top` in any Verilog text."""
    seeds = tuple(dict.fromkeys(integers(seeds, "seeds")))  # each once
    if not seeds:
        raise InputError("the list is empty; give one seed or more, such as [1]", "seeds")
    device = DEVICES[target]
    # Both tools are looked for now, so that a missing one does not waste a synthesis run.
    yosys = command("yosys", "synth")
    nextpnr = command(f"nextpnr-{target}", "synth") if device.flip_flop else []

    with tempfile.TemporaryDirectory(prefix="paraseq-") as folder:
        work = Path(folder)
        netlist = _synthesised(yosys, work, text, top, device)
        module = netlist["modules"][top]
        yosys_version = " ".join(netlist["creator"].split()[:2])
        figures = Figures(device.name, (yosys_version,), **resource_counts(module["cells"]))
        if device.flip_flop is None:
            return replace(figures, notes=("Counts only: there is no open router for Xilinx.",))

        logic_cells = _logic_cells(nextpnr, work, device)  # before the registers are added
        register_ports(module, device.flip_flop)
        (work / "core.json").write_text(json.dumps(netlist))
        nextpnr_version = f"nextpnr-{target} {_version(nextpnr, work)}"
        with ThreadPoolExecutor(_PARALLEL_RUNS) as pool:
            rates = tuple(pool.map(lambda seed: _routed_mhz(nextpnr, work, device, seed), seeds))

    return replace(
        figures,
        tools=(yosys_version, nextpnr_version),
        logic_cells=logic_cells,
        mhz=statistics.median(rates),
        seeds=seeds,
        mhz_by_seed=rates,
    )


def _synthesised(yosys: Sequence[str], work: Path, text: str, top: str, device: Device) -> Any:
    """Run Yosys, and return the netlist that it leaves in `core.json`."""
    (work / "core.v").write_text(text)
    script = f"read_verilog core.v; {device.synthesis} -top {top}; write_json core.json"
    _log.info("Synthesising (the first run also compiles the tools, for about a minute)")
    call(yosys, work, "-q", "-p", script)
    return json.loads((work / "core.json").read_text())


def _logic_cells(nextpnr: Sequence[str], work: Path, device: Device) -> int | None:
    """Pack `core.json`, and return its number of logic cells if the device has such cells."""
    if not device.logic_cell:
        return None
    flags = ["--json", "core.json", "--pack-only", "--report", "cells.json"]
    call(nextpnr, work, *device.router_flags, *flags)
    report = json.loads((work / "cells.json").read_text())
    return int(report["utilization"][device.logic_cell]["used"])


def _version(nextpnr: Sequence[str], work: Path) -> str:
    after_the_name = call(nextpnr, work, "--version").split("Version")[-1]
    version = re.search(r"\d+\.\d+[.\d]*", after_the_name)
    return version.group() if version else "?"


def _routed_mhz(nextpnr: Sequence[str], work: Path, device: Device, seed: int) -> float:
    """Place and route `core.json`, and return the clock rate that it reaches."""
    _log.info("Placing and routing")
    flags = f"--json core.json --seed {seed} --report {seed}.json --timing-allow-fail --freq 100"
    call(nextpnr, work, *device.router_flags, *flags.split())
    report = json.loads((work / f"{seed}.json").read_text())
    slowest: float = min(clock["achieved"] for clock in report["fmax"].values())
    return round(slowest, 2)
