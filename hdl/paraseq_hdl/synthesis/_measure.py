"""Size and clock rate, from Yosys and nextpnr."""

import json
import re
import statistics
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from paraseq import InputError, Spec
from paraseq.support import brief, integers, suggest

from ..emit import verilog
from ..tools import call, command
from ._figures import Figures


class Target(NamedTuple):
    device: str
    synthesis: str
    router: str = ""  # nextpnr's flags
    pins: int = 0
    logic_cell: str = ""  # in nextpnr's report


TARGETS = {
    "ice40": Target(
        "iCE40 HX8K ct256", "synth_ice40", "--hx8k --package ct256", 206, "ICESTORM_LC"
    ),
    "ecp5": Target(
        "ECP5 LFE5U-45F-6 CABGA381", "synth_ecp5", "--45k --package CABGA381 --speed 6", 203
    ),
    "xilinx": Target("Xilinx 7 series", "synth_xilinx -flatten -noiopad -noclkbuf"),
}
# What each primitive takes. Shift registers, inverters and distributed RAM all use up LUTs.
_COSTS = {
    "luts": {
        r"SB_LUT4|LUT[1-6]|INV|SRLC?(16|32)E|RAM(32|64)X1S": 1,
        r"CCU2C|RAM(32|64)X1D|RAM128X1S": 2,
        r"RAM(32|64)M|RAM128X1D|RAM256X1S": 4,
        r"TRELLIS_DPR16X4": 6,
    },
    "flip_flops": {r"SB_DFF\w*|TRELLIS_FF|FD[RSCP]E(_1)?": 1},
    "rams": {r"SB_RAM40_4K\w*|P?DPW?16KD|RAMB18E1": 1, r"RAMB36E1": 2},
    "dsps": {r"SB_MAC16|MULT18X18D|DSP48E1": 1},
}


def synthesize(spec: Spec, target: str = "ice40", *, seeds: Sequence[int] = (1, 2, 3)) -> Figures:
    """Measure the Verilog that `build` emits for `spec`, on "ice40", "ecp5" or "xilinx"."""
    figures = measure(verilog(spec), spec.name, target, seeds)
    rate = figures.mhz and figures.mhz * 1e6 * spec.core.lanes
    return replace(figures, samples_per_second=rate)


def measure(text: str, top: str, target: str, seeds: Sequence[int] = (1, 2, 3)) -> Figures:
    if target not in TARGETS:
        raise InputError(f"{brief(target)} is unknown; {suggest(str(target), TARGETS)}", "target")
    if not (seeds := integers(seeds, "seeds")):
        raise InputError("give one seed or more", "seeds")
    chip, yosys = TARGETS[target], command("yosys", "synth")
    nextpnr = command(f"nextpnr-{target}", "synth") if chip.router else []
    with tempfile.TemporaryDirectory(prefix="paraseq-") as folder:
        work = Path(folder)
        (work / "core.v").write_text(text)
        script = f"read_verilog core.v; {chip.synthesis} -top {top}; write_json core.json"
        call(yosys, work, "-q", "-p", script)
        netlist = json.loads((work / "core.json").read_text())
        module = netlist["modules"][top]
        tool = " ".join(netlist["creator"].split()[:2])
        figures = Figures(chip.device, (tool,), **_counts(module["cells"]))  # type: ignore[arg-type]
        if not nextpnr:
            return replace(figures, notes=("Counts only: there is no open router for Xilinx.",))

        notes = _unpin(module["ports"], chip.pins)
        (work / "core.json").write_text(json.dumps(netlist))
        version = re.search(
            r"\d+\.\d+[.\d]*", call(nextpnr, work, "--version").split("Version")[-1]
        )
        figures = replace(
            figures, tools=(tool, f"nextpnr-{target} {version[0] if version else '?'}")
        )

        def route(seed: int) -> Any:
            flags = f"--json core.json --seed {seed} --report {seed}.json --timing-allow-fail"
            call(nextpnr, work, *chip.router.split(), *flags.split(), "--freq", "100")
            return json.loads((work / f"{seed}.json").read_text())

        with ThreadPoolExecutor(3) as pool:
            reports = list(pool.map(route, seeds := tuple(dict.fromkeys(seeds))))
    rates = tuple(round(min(c["achieved"] for c in r["fmax"].values()), 2) for r in reports)
    cells = reports[0]["utilization"][chip.logic_cell]["used"] if chip.logic_cell else None
    median = statistics.median(rates)
    return replace(
        figures, logic_cells=cells, mhz=median, seeds=seeds, mhz_by_seed=rates, notes=notes
    )


def _counts(cells: Mapping[str, Any]) -> dict[str, int]:
    types = [cell["type"] for cell in cells.values()]
    return {
        resource: sum(n for t in types for pattern, n in costs.items() if re.fullmatch(pattern, t))
        for resource, costs in _COSTS.items()
    }


def _unpin(ports: dict[str, Any], pins: int) -> tuple[str, ...]:
    """Drop the widest ports until the rest fit. The netlist is final, so their logic stays."""
    dropped = []
    while sum(len(port["bits"]) for port in ports.values()) > pins:
        dropped.append(max(ports, key=lambda name: len(ports[name]["bits"])))
        del ports[dropped[-1]]
    note = f"The package has too few pins, so these got none: {', '.join(dropped)}."
    return (note,) if dropped else ()
