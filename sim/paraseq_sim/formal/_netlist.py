"""Opens up a flattened core for the proof, in Yosys's JSON.

It runs as a script, so that a time-out can end it: a large core's netlist takes long to read.
"""

import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

Module = dict[str, Any]


class Unprovable(Exception):
    """The Verilog has left the shape that the induction is about."""


def opened(core: Module, probes: Mapping[str, Sequence[str]]) -> dict[str, Module]:
    """The core with its registers as outputs, and its logic alone.

    `paraseq__core` gains a port `state`, and one for each probe; no logic of it changes.
    `paraseq__logic` maps the input `state` to the output `next`, and `paraseq__step` does so as if
    the skid buffer were empty.
    """
    registers = {k: cell for k, cell in core["cells"].items() if cell["type"] == "$dff"}
    clock = core["ports"]["aclk"]["bits"]
    for cell in core["cells"].values():
        stores = "Q" in cell["connections"] or cell["type"].startswith("$mem")
        if stores and not (
            cell["type"] == "$dff"
            and cell["connections"]["CLK"] == clock
            and int(cell["parameters"]["CLK_POLARITY"], 2)
        ):
            raise Unprovable("it holds a latch, or a register that is not on aclk's rising edge")
        if cell["type"] in ("$check", "$assume", "$assert", "$cover"):
            raise Unprovable("it holds assertions or assumptions of its own")

    def port(direction: str, pin: str) -> dict[str, Any]:
        wires = [bit for cell in registers.values() for bit in cell["connections"][pin]]
        return {"direction": direction, "bits": wires}

    for net in core["netnames"].values():
        net["attributes"].pop("init", None)  # the proof holds from any state at power-up
    logic = core | {
        "cells": {k: cell for k, cell in core["cells"].items() if k not in registers},
        "ports": core["ports"] | {"state": port("input", "Q"), "next": port("output", "D")},
        "netnames": {},
    }

    core["ports"]["state"] = port("output", "Q")
    for name, nets in probes.items():
        if missing := [net for net in nets if net not in core["netnames"]]:
            raise Unprovable(f"it has no register {missing[0]}")
        bits = [bit for net in nets for bit in core["netnames"][net]["bits"]]
        for module in (core, logic):
            module["ports"][f"probe_{name}"] = {"direction": "output", "bits": bits}
    levels = {"advance": "1", "holding": "0"} if "advance" in probes else {}
    step = _forced(logic, {core["ports"][f"probe_{k}"]["bits"][0]: v for k, v in levels.items()})
    return {"paraseq__core": core, "paraseq__logic": logic, "paraseq__step": step}


def _forced(module: Module, levels: Mapping[int, str]) -> Module:
    """A copy in which all that reads these bits reads constants."""

    def read(bits: Sequence[Any]) -> list[Any]:
        return [levels.get(bit, bit) for bit in bits]

    cells = {
        name: cell | {"connections": {pin: read(bits) for pin, bits in cell["connections"].items()}}
        for name, cell in module["cells"].items()
    }
    ports = {
        name: port | {"bits": read(port["bits"])} if port["direction"] == "output" else port
        for name, port in module["ports"].items()
    }
    return module | {"cells": cells, "ports": ports}


def main(top: str) -> dict[str, Any]:
    """From `flat.json` and `job.json` to `opened.json`. It gives the widths of the ports."""
    job = json.loads(Path("job.json").read_text())
    flat = json.loads(Path("flat.json").read_text())["modules"][top]
    if {k: [p["direction"], len(p["bits"])] for k, p in flat["ports"].items()} != job["ports"]:
        raise Unprovable("its ports are not those of the spec")
    modules = opened(flat, job["probes"])
    Path("opened.json").write_text(json.dumps({"modules": modules}))
    return {name: len(port["bits"]) for name, port in flat["ports"].items()}


if __name__ == "__main__":
    try:
        print(json.dumps({"widths": main(sys.argv[1])}))
    except Unprovable as error:
        print(json.dumps({"unprovable": str(error)}))
