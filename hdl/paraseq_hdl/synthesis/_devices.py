"""The FPGA that stands for each target, and what its primitives count as."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple


class FlipFlop(NamedTuple):
    """The name of a flip-flop primitive, and those of its pins."""

    primitive: str
    clock: str
    input: str
    output: str


class Device(NamedTuple):
    name: str
    synthesis: str  # the Yosys command
    router_flags: tuple[str, ...] = ()  # for nextpnr
    flip_flop: FlipFlop | None = None  # None if the device has no open router
    logic_cell: str = ""  # its name in nextpnr's report, if the device is made of such cells


DEVICES = {
    "ice40": Device(
        name="iCE40 HX8K ct256",
        synthesis="synth_ice40",
        router_flags=("--hx8k", "--package", "ct256"),
        flip_flop=FlipFlop("SB_DFF", clock="C", input="D", output="Q"),
        logic_cell="ICESTORM_LC",
    ),
    "ecp5": Device(
        name="ECP5 LFE5U-45F-6 CABGA381",
        synthesis="synth_ecp5",
        router_flags=("--45k", "--package", "CABGA381", "--speed", "6"),
        flip_flop=FlipFlop("TRELLIS_FF", clock="CLK", input="DI", output="Q"),
    ),
    "xilinx": Device(name="Xilinx 7 series", synthesis="synth_xilinx -flatten -noiopad -noclkbuf"),
}

# How many of a resource each primitive takes, by a pattern for its name.
# Shift registers, inverters and distributed RAM all use up LUTs.
_MEMORY_LUTS = {
    r"SRLC?(16|32)E|RAM(32|64)X1S": 1,
    r"RAM(32|64)X1D|RAM128X1S": 2,
    r"RAM(32|64)M|RAM128X1D|RAM256X1S": 4,
    r"TRELLIS_DPR16X4": 6,
}
_COSTS = {
    "luts": {r"SB_LUT4|LUT[1-6]|INV": 1, r"CCU2C": 2, **_MEMORY_LUTS},
    "memory_luts": _MEMORY_LUTS,
    "flip_flops": {r"SB_DFF\w*|TRELLIS_FF|FD[RSCP]E(_1)?": 1},
    "rams": {r"SB_RAM40_4K\w*|P?DPW?16KD|RAMB18E1": 1, r"RAMB36E1": 2},
    "dsps": {r"SB_MAC16|MULT18X18D|DSP48E1": 1},
}


def resource_counts(cells: Mapping[str, Any]) -> dict[str, Any]:
    """Return what the cells of a Yosys netlist take, under the field names of `Figures`."""
    counts = dict.fromkeys(_COSTS, 0)
    for cell in cells.values():
        for resource, costs in _COSTS.items():
            for pattern, cost in costs.items():
                if re.fullmatch(pattern, cell["type"]):
                    counts[resource] += cost
    return counts
