"""Opens up a flattened core for the proof, in Yosys's JSON.

It runs as a script, so that a time-out can end it: a large core's netlist takes long to read.
It needs only Python, since `prove --keep` leaves a copy for reviewers.
"""

import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

Module = dict[str, Any]
UNPROVABLE = 4  # the script's exit code


class Unprovable(Exception):
    """The Verilog lacks the structure that the induction relies on."""


def opened(core: Module, probes: Mapping[str, Sequence[Any]]) -> dict[str, Module]:
    """Return three modules: the core with its registers as outputs, and two of its logic alone.

    `opened_core` gains the outputs `state` and `probes`; no logic of it changes. The other two are
    for the lemmas: `core_logic` maps the input `state` to the output `next`, and `core_step` does
    so as if the skid buffer were empty.
    """
    _check_cells(core)
    for net in core["netnames"].values():
        net["attributes"].pop("init", None)  # the proof holds from any state at power-up

    state = _register_bits(core, "Q")
    next_state = _register_bits(core, "D")
    probed = [bit for bits in probes.values() for bit in bits]

    opened_ports = core["ports"] | {
        "state": {"direction": "output", "bits": state},
        "probes": {"direction": "output", "bits": probed},
    }
    logic_ports = core["ports"] | {
        "state": {"direction": "input", "bits": state},
        "next": {"direction": "output", "bits": next_state},
        "probes": {"direction": "output", "bits": probed},
    }
    gates = {name: cell for name, cell in core["cells"].items() if cell["type"] != "$dff"}
    logic = core | {"cells": gates, "ports": logic_ports, "netnames": {}}

    empty_buffer = {}
    if "advance" in probes:
        empty_buffer = {probes["advance"][0]: "1", probes["holding"][0]: "0"}
    return {
        "opened_core": core | {"ports": opened_ports},
        "core_logic": logic,
        "core_step": _forced(logic, empty_buffer),
    }


def _check_cells(core: Module) -> None:
    """Refuse a core that holds anything but logic and flip-flops on the rising edge of aclk."""
    clock = core["ports"]["aclk"]["bits"]
    for cell in core["cells"].values():
        has_state = "Q" in cell["connections"] or cell["type"].startswith("$mem")
        is_on_rising_edge = (
            cell["type"] == "$dff"
            and cell["connections"]["CLK"] == clock
            and int(cell["parameters"]["CLK_POLARITY"], 2) != 0
        )
        if has_state and not is_on_rising_edge:
            raise Unprovable("it holds a latch, or a register that is not on aclk's rising edge")
        if cell["type"] in ("$check", "$assume", "$assert", "$cover"):
            raise Unprovable("it holds assertions or assumptions of its own")


def _register_bits(core: Module, pin: str) -> list[Any]:
    """Return the bits on the pin "D" or "Q" of every register."""
    registers = [cell for cell in core["cells"].values() if cell["type"] == "$dff"]
    return [bit for cell in registers for bit in cell["connections"][pin]]


def _forced(module: Module, levels: Mapping[int, str]) -> Module:
    """Return a copy of the module in which each bit in `levels` is replaced by its constant."""

    def replaced(bits: Sequence[Any]) -> list[Any]:
        return [levels.get(bit, bit) for bit in bits]

    cells = {}
    for name, cell in module["cells"].items():
        connections = {pin: replaced(bits) for pin, bits in cell["connections"].items()}
        cells[name] = cell | {"connections": connections}
    ports = dict(module["ports"])
    for name, port in module["ports"].items():
        if port["direction"] == "output":
            ports[name] = port | {"bits": replaced(port["bits"])}
    return module | {"cells": cells, "ports": ports}


def _check_flip_flops(core: Module, ports: Mapping[str, Sequence[int]]) -> None:
    """Require these bits of these ports to be registers or constants, since logic could glitch."""
    steady = {"0", "1", *_register_bits(core, "Q")}
    for port, indices in ports.items():
        for k in indices:
            if core["ports"][port]["bits"][k] not in steady:
                raise Unprovable(f"{port}[{k}] does not come straight from a flip-flop")


def _bits_of(core: Module, nets: Sequence[str]) -> list[Any]:
    if missing := [net for net in nets if net not in core["netnames"]]:
        raise Unprovable(f"it has no register {missing[0]}")
    return [bit for net in nets for bit in core["netnames"][net]["bits"]]


def _declarations(probes: Mapping[str, Sequence[Any]], state_bits: int) -> str:
    """Return `probes.v`: the widths of `state` and `probes`, and a macro for each probe."""
    lines = []
    wires = []
    low = 0
    for name, bits in probes.items():
        lines.append(f"`define AT_{name} {low} +: {len(bits)}")
        wires.append(f"wire [{len(bits) - 1}:0] probe_{name} = probes[`AT_{name}];")
        low += len(bits)
    lines.append(" \\\n  ".join(["`define PROBES", *wires]))
    lines.append(f"localparam STATE_BITS = {state_bits}, PROBE_BITS = {low};\n")
    return "\n".join(lines)


def main() -> None:
    """Read `flat.json` and `job.json`, and write `opened.json` and `probes.v`."""
    job = json.loads(Path("job.json").read_text())
    core = json.loads(Path("flat.json").read_text())["modules"][job["top"]]
    ports = {name: [port["direction"], len(port["bits"])] for name, port in core["ports"].items()}
    if ports != job["ports"]:
        raise Unprovable("its ports are not those of the spec")
    _check_flip_flops(core, job["flip_flops"])

    probes = {}
    for name, nets in job["probes"].items():
        is_required = name not in job["optional_probes"]
        if is_required or nets[0] in core["netnames"]:
            probes[name] = _bits_of(core, nets)
    Path("opened.json").write_text(json.dumps({"modules": opened(core, probes)}))
    Path("probes.v").write_text(_declarations(probes, len(_register_bits(core, "Q"))))


if __name__ == "__main__":
    try:
        main()
    except Unprovable as error:
        print(error)
        sys.exit(UNPROVABLE)
