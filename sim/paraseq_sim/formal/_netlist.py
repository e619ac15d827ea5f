"""Opens up a flattened core for the proof, in Yosys's JSON."""

import copy
from collections.abc import Mapping, Sequence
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
    step = copy.deepcopy(core)
    step["cells"] = {k: cell for k, cell in step["cells"].items() if k not in registers}
    step["ports"] |= {"state": port("input", "Q"), "next": port("output", "D")}
    step["netnames"] = {}

    core["ports"]["state"] = port("output", "Q")
    for name, nets in probes.items():
        if missing := [net for net in nets if net not in core["netnames"]]:
            raise Unprovable(f"it has no register {missing[0]}")
        bits = [bit for net in nets for bit in core["netnames"][net]["bits"]]
        core["ports"][f"probe_{name}"] = {"direction": "output", "bits": bits}
    logic = copy.deepcopy(step)
    if "advance" in probes:
        levels = {"advance": "1", "holding": "0"}
        forced = {core["ports"][f"probe_{k}"]["bits"][0]: level for k, level in levels.items()}
        pins = [bits for cell in step["cells"].values() for bits in cell["connections"].values()]
        for bits in (
            *pins,
            *(p["bits"] for p in step["ports"].values() if p["direction"] == "output"),
        ):
            bits[:] = [forced.get(bit, bit) for bit in bits]
    return {"paraseq__core": core, "paraseq__logic": logic, "paraseq__step": step}
