"""The flags of `verify --rtl`."""

import functools
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from ._groups import FlagGroup, Flags, flag


class Then(StrEnum):
    repeat = "repeat"
    stop = "stop"


class Encoding(StrEnum):
    twos = "twos"
    offset = "offset"
    pulser = "pulser"


_design = functools.partial(flag, heading="Your design")
_clocking = functools.partial(flag, heading="Its clock and reset")
_port = functools.partial(
    flag,
    heading="Its ports, unless they are paraseq's. PORT may be bus[15:0], taps(3) or o.re",
    metavar="PORT",
)
_values = functools.partial(flag, heading="The values on those ports")


def _design_flags() -> dict[str, Any]:
    return {
        "rtl": _design(
            list[Path],
            "A Verilog or VHDL file, or a .f file list. Repeatable. Default: none, for a built "
            "folder.",
            metavar="FILE",
        ),
        "top": _design(str, "Its top module or entity. No default.", metavar="NAME"),
        "library": _design(
            list[str],
            "A VHDL file for a library other than work. Repeatable. Default: none.",
            metavar="NAME=FILE",
        ),
        "include": _design(
            list[Path],
            "A folder of include files. Repeatable. Default: the sources' folders.",
            metavar="DIR",
        ),
        "define": _design(
            list[str], "A Verilog macro. Repeatable. Default: none.", metavar="NAME[=VALUE]"
        ),
        "parameter": _design(
            list[str],
            "A parameter or generic. Repeatable. Default: the design's own values.",
            metavar="NAME=VALUE",
        ),
        "tie": _design(
            list[str], "Hold an input at a constant. Repeatable. Default: none.", metavar="PORT=N"
        ),
    }


def _clocking_flags() -> dict[str, Any]:
    return {
        "clock": _clocking(
            list[str],
            "A clock input; all get the same clock. Repeatable. Default: clk with --data, else "
            "aclk.",
            metavar="PORT",
        ),
        "reset": _clocking(
            str, "The reset. Default: rst with --data, else aresetn.", metavar="PORT"
        ),
        "reset_low": _clocking(
            bool, "The reset is active low. Default: only aresetn is.", "--reset-low"
        ),
        "reset_clocks": _clocking(
            int,
            "It needs a reset of N clocks, and gets no input for N more. Default: a reset of 4 "
            "with --data, else of 1, and no wait.",
            metavar="N",
        ),
        "no_reset": _clocking(
            bool, "It starts from its initial values. Default: it has a reset.", "--no-reset"
        ),
        "warm_up": _clocking(
            int,
            "Do not compare a correlator's first N beats after a reset. Default: 0.",
            metavar="N",
        ),
    }


def _port_flags() -> dict[str, Any]:
    return {
        "data": _port(
            list[str], "An output that holds values. Repeatable. Default: paraseq's AXI ports."
        ),
        "valid": _port(str, "High with each beat of the data. Default: none; see --latency."),
        "ready": _port(str, "The output stream's ready; it needs --valid. Default: none."),
        "last": _port(str, "High on each frame's last beat. Default: none."),
        "enable": _port(str, "A clock enable, or the input's valid. Default: none."),
        "start": _port(
            str, "An input whose pulse starts a generator's frame. Default: the reset does."
        ),
        "sample": _port(list[str], "An input of a correlator's samples. Repeatable. No default."),
        "sample_ready": _port(
            str, "The input stream's ready, with --enable as its valid. Default: none."
        ),
        "latency": _values(
            int, "With no --valid, the clocks before the first beat. Default: 0.", metavar="N"
        ),
        "then": _values(Then, "What must follow a generator's frame. Default: it is not checked."),
        "data_order": _values(
            str,
            "The order of the values in the --data ports, fastest axis first. The axes are iq, qi "
            "or i; col; and lane or lane-reversed. Default: iq,col,lane, and for a generator "
            "iq,lane.",
            metavar="AXES",
        ),
        "sample_order": _values(
            str, "As --data-order, for the --sample ports. Default: iq,lane.", metavar="AXES"
        ),
        "encoding": _values(
            Encoding, "Two's complement, offset binary, or a pulser's two pins. Default: twos."
        ),
        "amplitude": _values(
            int,
            "A generator's I/Q peak; each value may be off by one. Default: full scale, exactly.",
            metavar="A",
        ),
        "gain": _values(
            str, "A correlator gives G times the sums, such as 1/64. Default: 1.", metavar="G"
        ),
        "tolerance": _values(
            str, "How far a correlator's values may be off. Default: 0.", metavar="UNITS"
        ),
        "saturate": _values(
            bool, "It clips to its ports' range. Default: it must not.", "--saturate"
        ),
    }


DesignFlags = Annotated[Flags, FlagGroup(_design_flags)]
ClockingFlags = Annotated[Flags, FlagGroup(_clocking_flags)]
PortFlags = Annotated[Flags, FlagGroup(_port_flags)]
