"""Surrounds a synthesised core with registers, so that nextpnr times it as a part of a design.

It edits Yosys's JSON netlist, so the core's own cells stay as they are. There each net is a number,
and a constant is a string.
"""

import itertools
from typing import Any

from ._devices import FlipFlop


def register_ports(module: dict[str, Any], flip_flop: FlipFlop) -> None:
    """Put a register on each bit of each port but the clock.

    The input registers are one shift register that a single pin feeds, and the output registers
    drive no pin. So any core fits the package, however wide its ports are.
    """
    ports = module["ports"]
    cells = module["cells"]
    clock = ports.pop("aclk" if "aclk" in ports else "clk")
    connected = _connected_nets(cells)
    new_nets = itertools.count(_highest_net(module) + 1)

    def add_register(source: int, output: int) -> None:
        cells[f"port_register{output}"] = {
            "type": flip_flop.primitive,
            "parameters": {},
            "attributes": {"keep": "1"},
            "port_directions": {
                flip_flop.clock: "input",
                flip_flop.input: "input",
                flip_flop.output: "output",
            },
            "connections": {
                flip_flop.clock: clock["bits"],
                flip_flop.input: [source],
                flip_flop.output: [output],
            },
        }

    serial_pin = next(new_nets)
    module["ports"] = {"clock": clock, "serial": {"direction": "input", "bits": [serial_pin]}}
    chain_end = next(new_nets)
    add_register(serial_pin, chain_end)
    for port in ports.values():
        for net in port["bits"]:
            if net not in connected:
                continue
            if port["direction"] == "input":
                add_register(chain_end, net)
                chain_end = net
            else:
                add_register(net, next(new_nets))


def _connected_nets(cells: dict[str, Any]) -> set[int]:
    nets: set[int] = set()
    for cell in cells.values():
        for bits in cell["connections"].values():
            nets.update(bit for bit in bits if isinstance(bit, int))
    return nets


def _highest_net(module: dict[str, Any]) -> int:
    bits = [bit for wire in module["netnames"].values() for bit in wire["bits"]]
    return max(bit for bit in bits if isinstance(bit, int))
