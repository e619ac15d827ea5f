"""The flags of `verify --rtl`."""

from enum import StrEnum
from pathlib import Path
from typing import Any

from typer.core import TyperCommand

from ._groups import flag, flag_group


class Then(StrEnum):
    repeat = "repeat"
    stop = "stop"


class EachFlagOnce(TyperCommand):
    """Of a flag that is given twice only the last would count, and less would be checked."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given = self.make_parser(ctx).parse_args(list(args))[2]
        for parameter in given:
            if given.count(parameter) > 1 and not parameter.multiple:
                ctx.fail(f"{parameter.opts[0]} is given twice, and is not repeatable.")
        return super().parse_args(ctx, args)


def _port(text: str, kind: Any = str) -> Any:
    return flag(kind, f"No AXI ports: {text}", metavar="PORT")


with_design_flags = flag_group(
    "design",
    {
        "rtl": flag(list[Path], "Your Verilog or VHDL. Repeat for each file.", metavar="FILE"),
        "top": flag(str, "Its top module or entity."),
        "include": flag(list[Path], "A folder of include files. Repeatable.", metavar="DIR"),
        "define": flag(list[str], "A Verilog macro. Repeatable.", metavar="NAME[=VALUE]"),
        "parameter": flag(list[str], "A parameter or generic. Repeatable.", metavar="NAME=VALUE"),
        "tie": flag(list[str], "Hold another input. Repeatable.", metavar="PORT=N"),
    },
)
with_port_flags = flag_group(
    "ports",
    {
        "data": _port("its outputs, lowest bits first. Repeatable.", list[str]),
        "sample": _port("a correlator's inputs. Repeatable.", list[str]),
        "clock": _port("its clock. Default: clk."),
        "reset": _port("its reset. Default: rst."),
        "reset_low": flag(bool, "No AXI ports: the reset is active low.", "--reset-low"),
        "enable": _port("its clock enable or strobe, if it has one."),
        "valid": _port("its valid output, if it has one."),
        "start": _port("the input whose pulse starts a frame, if it has one."),
        "latency": flag(int, "No AXI ports and no valid: clocks before the first beat."),
        "then": flag(Then, "No AXI ports: what must follow the frame."),
        "amplitude": flag(int, "No AXI ports: the I/Q peak. Each value may be off by one."),
        "col": flag(int, "No AXI ports: the col that it plays, or a correlator's only one."),
    },
)
